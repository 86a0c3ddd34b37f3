import { readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { locally, StocatorError } from '../errors.js';

export interface LocalEntry {
  path: string;
  /** From the top of the walk, with slashes. Empty for a file that is itself the top. */
  relative: string;
  isEmptyFolder: boolean;
}

/** A file, or the files and empty folders below a folder, by name. Links are followed. */
export async function* walkLocal(
  path: string,
  relative = '',
  above: string[] = [],
): AsyncGenerator<LocalEntry, void, void> {
  const operation = `read ${path}`;
  const stats = await locally(operation, stat(path));
  if (stats.isFile()) return yield { path, relative, isEmptyFolder: false };
  if (!stats.isDirectory()) throw new StocatorError('local', operation, 'it is neither a file nor a folder.');
  const real = await locally(operation, realpath(path));
  if (above.includes(real))
    throw new StocatorError('local', operation, 'it links to a folder that holds it.');
  const entries = await locally(operation, readdir(path, { withFileTypes: true }));
  if (entries.length === 0) yield { path, relative, isEmptyFolder: true };
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const child = {
      path: join(path, entry.name),
      relative: relative ? `${relative}/${entry.name}` : entry.name,
    };
    if (entry.isFile()) yield { ...child, isEmptyFolder: false };
    else yield* walkLocal(child.path, child.relative, [...above, real]);
  }
}

const STAND_INS = new Map([
  ['', '%2F'],
  ['.', '%2E'],
  ['..', '%2E%2E'],
]);
const FORBIDDEN =
  process.platform === 'win32' ? /[\p{Cc}\\:*?"<>|]|[. ]$|(?<=^(?:con|prn|aux|nul|com\d|lpt\d))\./giu : /\0/g;

/** One name of a key as a file's name. What would lead elsewhere gets a stand-in, which no other name gets. */
export function localName(name: string): string {
  if (/^%+(2F|2E|2E%2E)$/.test(name)) return `%${name}`;
  return (
    STAND_INS.get(name) ??
    name.replace(
      FORBIDDEN,
      (character) => `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
    )
  );
}
