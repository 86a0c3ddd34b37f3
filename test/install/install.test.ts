import { execSync } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { folderWith } from '../support/command.js';

const PROGRAM = `import { openFileSystem, StocatorError, type FileStatus } from 'stocator-tools/connector';

// @ts-expect-error A size is a number, which only real types can tell.
export const size: FileStatus['size'] = 'large';
await openFileSystem('no URI', { conf: {} }).catch((error) => console.log(error instanceof StocatorError && error.kind));
`;
const run = (line, cwd) => execSync(line, { cwd, encoding: 'utf8', stdio: 'pipe' });

function packed() {
  const folder = folderWith();
  return join(folder, run(`npm pack --silent --pack-destination "${folder}"`).trim().split('\n').at(-1));
}

it.each([
  ['npm pack', packed],
  ['a git URL', () => `git+${pathToFileURL(process.cwd())}`],
])('installs from %s, with the command and the typed library', (_, source) => {
  const folder = folderWith({ 'package.json': '{"type": "module"}', 'main.ts': PROGRAM });
  run(`npm install --no-audit --no-fund "${source()}"`, folder);
  expect(
    run(`npx --no-install stocator check "${resolve('examples/workspace/production')}"`, folder),
  ).toContain('No findings');
  run(
    `node "${resolve('node_modules/typescript/bin/tsc')}" --strict --module nodenext --target es2022 main.ts`,
    folder,
  );
  expect(run('node main.js', folder)).toBe('invalid\n');
});

it('makes a .vsix of under 3 MB', () => {
  run('npm run package');
  expect(statSync('stocator-tools.vsix').size).toBeLessThan(3e6);
  expect(readFileSync('stocator-tools.vsix').includes('extension/media/icon.png')).toBe(true);
});
