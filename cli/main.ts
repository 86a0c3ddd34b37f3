import module from 'node:module';
import { Command, CommanderError } from 'commander';
import { addClusterCommands } from './cluster-commands.js';
import manifest from '../package.json' with { type: 'json' };
import { addConfigurationCommands } from './configuration-commands.js';
import { addDataCommands } from './data-commands.js';
import { printError, UsageError } from './terminal.js';

// From Node 22 on, this saves compiling a command's code at each start.
(module as { enableCompileCache?: () => unknown }).enableCompileCache?.();

const program = new Command('stocator')
  .description('Tells you what Spark will do with your Stocator configuration and your data.')
  .version(manifest.version)
  .exitOverride();

addConfigurationCommands(program);
addDataCommands(program);
addClusterCommands(program);

// A reader that has seen enough, such as `head`, is no error.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : 1));

program.parseAsync().catch((error: Error & { kind?: string }) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
    return;
  }
  printError(error.message);
  process.exitCode = error instanceof UsageError ? 2 : error.kind === 'cancelled' ? 130 : 1;
});
