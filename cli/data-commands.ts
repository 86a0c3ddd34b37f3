import type { Command } from 'commander';
import { configured, lazily } from './options.js';

export function addDataCommands(program: Command): void {
  configured(program, 'ls <uri>', 'list a folder or a glob as Spark should see it')
    .option('-R, --recursive', 'list everything below it')
    .option('--raw', 'show every object: markers, empty files and all attempts too')
    .action(lazily(async () => (await import('./commands/ls.js')).run));

  configured(program, 'cat <uris...>', "print objects, or a dataset's parts", ['text']).action(
    lazily(async () => (await import('./commands/cat.js')).run),
  );
}
