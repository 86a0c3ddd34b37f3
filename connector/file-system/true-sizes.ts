import { forEachAtOnce } from '../concurrency.js';
import { parseAttempt } from '../datasets/attempts.js';
import { unless } from '../errors.js';
import type { Cancellable, ObjectInfo } from '../store/store.js';
import type { FileSystem } from './file-system.js';
import { DIRECTORY_TYPE, nameOf, SUCCESS } from './keys.js';

/** Asks for the size of each file that may only seem empty, as the jar does. What a job wrote costs no request. */
export async function withTrueSizes(
  fs: FileSystem,
  listed: ObjectInfo[],
  options: Cancellable,
): Promise<ObjectInfo[]> {
  const doubtful = listed.filter(
    ({ key, contentType, mayBeLarger }) =>
      mayBeLarger &&
      contentType !== DIRECTORY_TYPE &&
      !key.endsWith('/') &&
      nameOf(key) !== SUCCESS &&
      !parseAttempt(key),
  );
  const found = new Map<ObjectInfo, ObjectInfo | undefined>();
  await forEachAtOnce(doubtful, fs.settings.transfers, async (object) =>
    found.set(object, await unless(fs.head(object.key, options, 'fresh'), 'forbidden')),
  );
  return listed.map((object) => found.get(object) ?? object);
}
