import type { FileSystem } from '../file-system/file-system.js';
import { copyObject, forEachCommitLast, objectsOf, relocation } from '../file-system/moving.js';
import { counter, type Tally } from '../file-system/tally.js';
import { writeUnlessKept, type TransferOptions } from './options.js';

/** Copies an object as `target`, or every object of a folder as it is into `target`, within a store or to another. */
export async function copy(
  from: FileSystem,
  source: string,
  to: FileSystem,
  target: string,
  options: TransferOptions = {},
): Promise<Tally> {
  const { signal } = options;
  const key = from.keyOf(source);
  const newKeyOf = relocation('copy', from, key, to, to.keyOf(target));
  const { done, onBytes, onObject } = counter(options);
  let found = false;
  await forEachCommitLast(objectsOf(from, key, options), to.settings.transfers, async (object) => {
    found = true;
    const newKey = newKeyOf(object.key);
    // A bucket's root has no marker.
    if (newKey === '') return;
    if (
      await writeUnlessKept(to, newKey, options, (overwrite) =>
        copyObject(from, object, to, newKey, { overwrite, onBytes, signal }),
      )
    )
      onObject();
  });
  if (!found && key !== '') throw from.notFound('copy', key);
  return done;
}
