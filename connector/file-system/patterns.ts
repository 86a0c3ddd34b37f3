import { isGlob } from '../../schemas/glob.js';
import { mapAhead } from '../concurrency.js';
import { isKind, StocatorError } from '../errors.js';
import type { FileSystem } from './file-system.js';
import { isHiddenFromSpark, withoutSlash } from './keys.js';
import type { ListOptions } from './listing.js';
import type { FileStatus } from './status.js';

/** Whether a path is meant as a glob. An object or folder whose name really has those characters comes first. */
export async function isPattern(fs: FileSystem, key: string, options: ListOptions): Promise<boolean> {
  return isGlob(key) && !(await fs.exists(key, options));
}

/** As `hadoop fs -ls`: a folder's content, or the files that a glob matches and the content of the folders. */
export async function* listMatches(
  fs: FileSystem,
  key: string,
  options: ListOptions,
): AsyncGenerator<FileStatus> {
  if (!(await isPattern(fs, key, options))) {
    yield* fs.list(key, options);
    return;
  }
  let matches = 0;
  for await (const match of fs.glob(key, options)) {
    matches++;
    if (match.type === 'file') yield match;
    else yield* listFolder(fs, match.key, options);
  }
  if (matches === 0) throw new StocatorError('not-found', `list ${fs.uriOf(key)}`, 'nothing matches.');
}

/** A dataset that has only its marker so far is an empty folder. */
async function* listFolder(fs: FileSystem, key: string, options: ListOptions): AsyncGenerator<FileStatus> {
  try {
    yield* fs.list(`${key}/`, options);
  } catch (error) {
    if (!isKind(error, 'not-found')) throw error;
  }
}

/** The files whose content a reader of this path or glob gets. Below a folder, Spark skips `_` and `.` names. */
export async function* dataFiles(
  fs: FileSystem,
  key: string,
  options: ListOptions,
): AsyncGenerator<FileStatus> {
  const depth = key === '' ? 0 : withoutSlash(key).split('/').length;
  let [found, uncommitted] = [false, false];
  const onHidden: ListOptions['onHidden'] = ({ role, commit }) =>
    (uncommitted ||= role === 'part' && !commit);
  for await (const status of listMatches(fs, key, { ...options, recursive: true, onHidden })) {
    if (status.type !== 'file' || status.key.split('/').slice(depth).some(isHiddenFromSpark)) continue;
    found = true;
    yield status;
  }
  if (uncommitted && !found) {
    throw new StocatorError(
      'not-found',
      `read ${fs.uriOf(key)}`,
      'it has no _SUCCESS: its job failed or is still running.',
    );
  }
}

const PREFETCHED_SIZE = 1024 * 1024;
const PREFETCHED_FILES = 8;

/** Those files' bytes, one after the other. Small ones are fetched ahead. */
export async function* concatenate(
  fs: FileSystem,
  key: string,
  options: ListOptions,
): AsyncGenerator<Buffer> {
  const { signal } = options;
  const fetch = async ({ key: file, size }: FileStatus) =>
    size <= PREFETCHED_SIZE ? [await fs.read(file, { signal })] : fs.open(file, { signal });
  for await (const chunks of mapAhead(dataFiles(fs, key, options), PREFETCHED_FILES, fetch))
    yield* chunks as AsyncIterable<Buffer>;
}
