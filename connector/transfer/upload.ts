import { lookup } from 'mrmime';
import { StocatorError, unless } from '../errors.js';
import type { FileSystem } from '../file-system/file-system.js';
import { folderPrefix } from '../file-system/keys.js';
import { forEachCommitLast } from '../file-system/moving.js';
import { counter, type Tally } from '../file-system/tally.js';
import { walkLocal } from './local-files.js';
import { writeUnlessKept, type TransferOptions } from './options.js';

/** Uploads a local file as `path`, or what a local folder holds into `path`. */
export async function upload(
  source: string,
  fs: FileSystem,
  path: string,
  options: TransferOptions = {},
): Promise<Tally> {
  const { signal } = options;
  const target = fs.keyOf(path);
  const { done, onBytes, onObject } = counter(options);
  let isNew: Promise<boolean> | undefined;

  async function* entries() {
    for await (const entry of walkLocal(source))
      yield { ...entry, key: entry.relative ? folderPrefix(target) + entry.relative : target };
  }
  // One look at the folder saves Swift a look at each object. A user who may only write gets neither.
  const isAbsent = async () => (await unless(fs.exists(target, { signal }), 'forbidden')) === false;

  await forEachCommitLast(
    entries(),
    fs.settings.transfers,
    async ({ path: file, relative, key, isEmptyFolder }) => {
      if (isEmptyFolder) return fs.mkdirs(key, { signal });
      if (key === folderPrefix(key))
        throw new StocatorError('invalid', `write ${fs.uriOf(key)}`, 'that names a folder.');
      const attributes = {
        contentType: lookup(file),
        isNew: relative !== '' && (await (isNew ??= isAbsent())),
      };
      if (
        await writeUnlessKept(fs, key, options, (overwrite) =>
          fs.put(key, { file }, { ...attributes, overwrite, onBytes, signal }),
        )
      )
        onObject();
    },
  );
  return done;
}
