import { forEachAtOnce } from '../concurrency.js';
import { StocatorError } from '../errors.js';
import { MAX_SINGLE_PUT, PAGE_SIZE, type Cancellable, type ObjectInfo } from '../store/store.js';
import type { FileSystem } from './file-system.js';
import { folderPrefix, nameOf, SUCCESS, withoutSlash } from './keys.js';

export interface Tally {
  objects: number;
  bytes: number;
}

export interface BulkOptions extends Cancellable {
  /** Hears the totals so far. */
  onProgress?: (done: Tally) => void;
}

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

export async function deleteObjects(
  fs: FileSystem,
  objects: Iterable<ObjectInfo> | AsyncIterable<ObjectInfo>,
  options: BulkOptions,
): Promise<Tally> {
  const done: Tally = { objects: 0, bytes: 0 };
  let batch: ObjectInfo[] = [];
  async function flush(): Promise<void> {
    fs.forget();
    await fs.store.delete(fs.bucket, batch, options);
    for (const object of batch) add(done, object, options);
    batch = [];
  }
  for await (const object of objects) if (batch.push(object) === PAGE_SIZE) await flush();
  if (batch.length > 0) await flush();
  return done;
}

export function add(tally: Tally, { size }: { size: number }, { onProgress }: BulkOptions): void {
  tally.objects++;
  tally.bytes += size;
  onProgress?.(tally);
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
  options: Cancellable,
): Promise<void> {
  if (
    from.root === to.root &&
    object.size <= MAX_SINGLE_PUT &&
    !(await to.head(key, options, 'fresh'))?.segmented
  ) {
    to.forget();
    await to.store.copy(to.bucket, object, key, options);
  } else {
    const { info, body } = await from.get(object.key, options);
    await to.put(key, body, { ...options, contentType: info.contentType, metadata: info.metadata });
  }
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
  const [oldBase, newBase] = [withoutSlash(source), withoutSlash(target)];
  if (oldBase === '' || newBase === '')
    throw new StocatorError('invalid', operation, "a bucket's root cannot be moved, nor replaced.");
  if (from.root === to.root && `${newBase}/`.startsWith(`${oldBase}/`))
    throw new StocatorError('invalid', operation, 'it cannot go into itself.');
  if (await to.exists(newBase, options))
    throw new StocatorError('conflict', operation, `${to.uriOf(target)} exists already.`);

  const copied: ObjectInfo[] = [];
  const done: Tally = { objects: 0, bytes: 0 };
  await forEachCommitLast(objectsOf(from, source, options), from.settings.transfers, async (object) => {
    const key = newBase + object.key.slice(oldBase.length);
    await copyObject(from, object, to, key, options);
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
    add(done, object, options);
  });
  // Reversed, `_SUCCESS` goes first.
  await deleteObjects(from, copied.reverse(), { signal: options.signal });
  return done;
}
