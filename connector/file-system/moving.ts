import { forEachAtOnce } from '../concurrency.js';
import { StocatorError } from '../errors.js';
import { MAX_SINGLE_PUT, PAGE_SIZE, type Cancellable, type ObjectInfo } from '../store/store.js';
import type { CreateOptions, FileSystem } from './file-system.js';
import { folderPrefix, nameOf, SUCCESS, withoutSlash } from './keys.js';
import { counter, type BulkOptions, type Tally } from './tally.js';

/** The objects that a path stands for: a file alone, or a folder's marker and all that is below it. */
export async function* objectsOf(
  fs: FileSystem,
  key: string,
  options: Cancellable,
): AsyncGenerator<ObjectInfo> {
  const own = withoutSlash(key) === '' ? undefined : await fs.head(withoutSlash(key), options, 'fresh');
  const isFile = own !== undefined && own.size > 0;
  if (own && !(isFile && key.endsWith('/'))) yield own;
  if (isFile && !key.endsWith('/')) return;
  for await (const page of fs.pages(folderPrefix(key), options)) yield* page.objects;
}

type Deletable = Pick<ObjectInfo, 'key' | 'size' | 'segmented'>;

export async function deleteObjects(
  fs: FileSystem,
  objects: Iterable<Deletable> | AsyncIterable<Deletable>,
  options: BulkOptions,
): Promise<Tally> {
  const { done, onObject } = counter(options);
  let batch: Deletable[] = [];
  async function flush(): Promise<void> {
    fs.forget();
    await fs.store.delete(fs.bucket, batch, options);
    for (const { size } of batch) onObject(size);
    batch = [];
  }
  for await (const object of objects) if (batch.push(object) === PAGE_SIZE) await flush();
  if (batch.length > 0) await flush();
  return done;
}

/** Hands over each `_SUCCESS` after everything else, so that no reader sees half a dataset as committed. */
export async function forEachCommitLast<T extends { key: string }>(
  items: Iterable<T> | AsyncIterable<T>,
  limit: number,
  work: (item: T) => Promise<unknown>,
): Promise<void> {
  const commits: T[] = [];
  await forEachAtOnce(items, limit, async (item) =>
    nameOf(item.key) === SUCCESS ? commits.push(item) : work(item),
  );
  await forEachAtOnce(commits, limit, work);
}

/** Copies one object with its content type and metadata, on the server where that is possible. */
export async function copyObject(
  from: FileSystem,
  object: ObjectInfo,
  to: FileSystem,
  key: string,
  options: CreateOptions,
): Promise<void> {
  const existing = await to.head(key, options, 'fresh');
  if (existing && options.overwrite === false)
    throw new StocatorError('conflict', `write ${to.uriOf(key)}`, 'it exists already.');
  // A copy on the server takes no condition, and would orphan the segments of what it replaces.
  const needsCondition = options.overwrite === false && to.settings.atomicWrite;
  if (from.root === to.root && object.size <= MAX_SINGLE_PUT && !existing?.segmented && !needsCondition) {
    to.forget();
    await to.store.copy(to.bucket, object, key, options);
    options.onBytes?.(object.size);
  } else {
    const { info, body } = await from.get(object.key, options);
    await to.put(key, body, {
      ...options,
      overwrite: !needsCondition,
      isNew: !existing,
      contentType: info.contentType,
      metadata: info.metadata,
    });
  }
}

/** Gives the new key of each object at or below `source`. */
export function relocation(
  verb: string,
  from: FileSystem,
  source: string,
  to: FileSystem,
  target: string,
): (key: string) => string {
  const [oldPrefix, newPrefix] = [folderPrefix(source), folderPrefix(target)];
  if (from.root === to.root && newPrefix.startsWith(oldPrefix))
    throw new StocatorError('invalid', `${verb} ${from.uriOf(source)}`, 'it cannot go into itself.');
  return (key) =>
    key.startsWith(oldPrefix) ? newPrefix + key.slice(oldPrefix.length) : withoutSlash(target);
}

/**
 * Copies everything, confirms each copy, and only then deletes. It keeps the list of what it copied,
 * so that an object which arrives meanwhile stays.
 */
export async function move(
  from: FileSystem,
  source: string,
  to: FileSystem,
  target: string,
  options: BulkOptions,
): Promise<Tally> {
  const operation = `move ${from.uriOf(source)}`;
  if (withoutSlash(source) === '' || withoutSlash(target) === '')
    throw new StocatorError('invalid', operation, "a bucket's root cannot be moved, nor replaced.");
  const newKeyOf = relocation('move', from, source, to, target);
  if (await to.exists(withoutSlash(target), options))
    throw new StocatorError('conflict', operation, `${to.uriOf(target)} exists already.`);

  const copied: ObjectInfo[] = [];
  const { done, onBytes, onObject } = counter(options);
  await forEachCommitLast(objectsOf(from, source, options), from.settings.transfers, async (object) => {
    const key = newKeyOf(object.key);
    await copyObject(from, object, to, key, { overwrite: false, onBytes, signal: options.signal });
    const [original, copy] = await Promise.all([
      from.head(object.key, options, 'fresh'),
      to.head(key, options, 'fresh'),
    ]);
    if (!original || original.etag !== object.etag || copy?.size !== original.size) {
      throw new StocatorError(
        'conflict',
        operation,
        `the copy of ${object.key} does not match it, so nothing was deleted.`,
      );
    }
    copied.push(object);
    onObject();
  });
  // Reversed, `_SUCCESS` goes first.
  await deleteObjects(from, copied.reverse(), { signal: options.signal });
  return done;
}
