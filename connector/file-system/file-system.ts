import { Readable } from 'node:stream';
import { LRUCache } from 'lru-cache';
import { Commits } from '../datasets/commits.js';
import { parseTemporaryPath, requireOutput } from '../datasets/temporary-paths.js';
import { judge, type JudgedPage } from '../datasets/view.js';
import { isKind, StocatorError, unless } from '../errors.js';
import { readOnly } from '../store/read-only.js';
import { withRetries } from '../store/retry.js';
import type { Cancellable, Download, GetOptions, ObjectInfo, Page, Store } from '../store/store.js';
import { DIRECTORY_TYPE, folderPrefix, MARKER, withoutSlash } from './keys.js';
import { globPath, listPath, type ListOptions } from './listing.js';
import { deleteObjects, move, objectsOf } from './moving.js';
import { resumableGet } from './reading.js';
import { DEFAULT_SETTINGS, type FileSystemSettings } from './settings.js';
import type { FileStatus } from './status.js';
import type { BulkOptions, Tally } from './tally.js';
import { withTrueSizes } from './true-sizes.js';
import { writeContent, type Content } from './writing.js';

export interface CreateOptions extends Cancellable {
  /** True by default. With false, an existing object is a `conflict`. */
  overwrite?: boolean;
  /** Replace only the object that has this ETag. */
  ifMatch?: string;
  contentType?: string;
  metadata?: Record<string, string>;
  /** You know that nothing is there, which saves Swift a request. */
  isNew?: boolean;
  /** Hears of each further run of bytes. */
  onBytes?: (bytes: number) => void;
}

interface PageOptions extends Cancellable {
  shallow?: boolean;
  /** One request a page, at the price that Swift's dynamic large objects seem empty. */
  asListed?: boolean;
}

/** As long as the jar keeps a status. */
const STATUS_LIFETIME = 30_000;
/** A server may cut a larger body off before its refusal can be read. */
const LARGE_BODY = 256 * 1024;

/** Stocator's file system over one bucket or container. A path is a key, or a URI under `root`. */
export class FileSystem {
  /** `bareStore`, with retries. */
  readonly store: Store;
  readonly settings: FileSystemSettings;
  private readonly cache?: LRUCache<string, ObjectInfo>;
  private bucketCheck?: Promise<void>;

  /** `root` is the bucket's URI, such as `cos://data.lake/`. */
  constructor(
    readonly bareStore: Store,
    readonly bucket: string,
    readonly root: string,
    settings: Partial<FileSystemSettings> = {},
  ) {
    this.settings = { ...DEFAULT_SETTINGS, ...settings };
    const retrying = withRetries(bareStore, this.settings.retry);
    this.store = this.settings.readOnly ? readOnly(retrying) : retrying;
    const max = this.settings.statusCacheSize;
    if (max > 0) this.cache = new LRUCache({ maxSize: max, sizeCalculation: () => 1, ttl: STATUS_LIFETIME });
  }

  async status(path: string, options: Cancellable = {}): Promise<FileStatus> {
    const key = this.temporary(path)?.finalKey ?? this.keyOf(path);
    const object = key === folderPrefix(key) ? undefined : await this.headOrExplain(key, options);
    if (object && object.size > 0) return this.fileStatus(object);
    if (object?.contentType === DIRECTORY_TYPE) return this.directoryStatus(key);
    const below = await this.store.list(this.bucket, {
      prefix: folderPrefix(key),
      limit: 1,
      signal: options.signal,
    });
    if (key === '' || below.objects.length > 0) return this.directoryStatus(key);
    if (object) return this.fileStatus(object);
    throw this.notFound('look up', key);
  }

  async exists(path: string, options: Cancellable = {}): Promise<boolean> {
    if (this.temporary(path)?.finalKey) return false;
    this.cache?.delete(this.keyOf(path));
    return (await unless(this.status(path, options), 'not-found', 'bucket-not-found')) !== undefined;
  }

  /** A folder's content, or a file itself, page by page: committed jobs only, and one attempt per part. */
  list(path = '', options: ListOptions = {}): AsyncIterable<FileStatus> {
    return listPath(this, this.keyOf(path), {
      ...options,
      recursive: options.recursive ?? this.settings.flatListing,
    });
  }

  /** The files and folders that match `*`, `?`, `[a-z]` and `{a,b}`, in the same view as `list`. */
  glob(pattern: string, options: Omit<ListOptions, 'recursive'> = {}): AsyncIterable<FileStatus> {
    return globPath(this, this.keyOf(pattern), options);
  }

  /** An object's bytes, or a range of them. A cut download resumes if the object is unchanged. */
  open(path: string, options: GetOptions = {}): Readable {
    const chunks = async function* (fs: FileSystem) {
      if (options.end === undefined || options.end > (options.start ?? 0))
        yield* (await fs.get(fs.keyOf(path), options)).body;
    };
    return Readable.from(chunks(this), { objectMode: false });
  }

  async read(path: string, options: GetOptions = {}): Promise<Buffer> {
    return Buffer.concat(await this.open(path, options).toArray());
  }

  /** Writes an object whole or not at all, and gives its key. A file in a task attempt's folder gets its final name. */
  async create(path: string, content: Content, options: CreateOptions = {}): Promise<string> {
    const temporary = this.temporary(path);
    const key = temporary?.finalKey ?? this.keyOf(path);
    if (temporary) requireOutput(temporary, `write ${this.uriOf(key)}`);
    if (key === folderPrefix(key))
      throw new StocatorError('invalid', `write ${this.uriOf(key)}`, 'that names a folder.');
    await this.put(key, content, options);
    return key;
  }

  /** A job's temporary folder becomes the dataset's marker, and an attempt's folder needs nothing. */
  async mkdirs(path: string, options: Cancellable = {}): Promise<void> {
    const key = withoutSlash(this.keyOf(path));
    const operation = `create the folder ${this.uriOf(key)}`;
    const temporary = this.temporary(path);
    if (temporary) {
      requireOutput(temporary, operation);
      if (temporary.depth <= 2)
        await this.put(temporary.depth === 2 ? temporary.output : `${temporary.output}/`, '', {
          ...options,
          ...MARKER,
        });
    } else if (key === '') {
      await this.store
        .headBucket(this.bucket, options)
        .catch((error: unknown) => this.createBucketAfter(error, options, true));
    } else if ((await this.head(key, options, 'fresh'))?.size) {
      throw new StocatorError('conflict', operation, 'a file of that name exists.');
    } else await this.put(`${key}/`, '', { ...options, contentType: DIRECTORY_TYPE, isNew: true });
  }

  /** Copies, confirms and then deletes. A committer's rename of a temporary path has nothing left to do. */
  async rename(from: string, to: string, options: BulkOptions = {}): Promise<Tally> {
    const key = this.keyOf(from);
    if (await this.exists(from, options)) return move(this, key, this, this.keyOf(to), options);
    if (this.temporary(from)) return { objects: 0, bytes: 0 };
    throw this.notFound('move', key);
  }

  /** A folder with anything in it needs `recursive`. A missing path is no error, and gives a tally of nothing. */
  async delete(path: string, options: BulkOptions & { recursive?: boolean } = {}): Promise<Tally> {
    const key = this.keyOf(path);
    const operation = `delete ${this.uriOf(key)}`;
    if (key === '')
      throw new StocatorError('invalid', operation, "a bucket's root is never deleted. Name what is in it.");
    if (options.recursive) return deleteObjects(this, objectsOf(this, key, options), options);
    const own: ObjectInfo[] = [];
    for await (const object of objectsOf(this, key, options)) {
      if (withoutSlash(object.key) !== withoutSlash(key))
        throw new StocatorError(
          'invalid',
          operation,
          'it is a folder that is not empty. Delete it recursively.',
        );
      own.push(object);
    }
    return deleteObjects(this, own, options);
  }

  close(): Promise<void> {
    return this.store.close();
  }

  keyOf(path: string): string {
    if (`${path}/` === this.root) return '';
    return path.startsWith(this.root) ? path.slice(this.root.length) : path;
  }

  uriOf(key: string): string {
    return this.root + key;
  }

  // What follows works on keys as they are, for the modules that build on the file system.

  async head(key: string, options: Cancellable, freshness?: 'fresh'): Promise<ObjectInfo | undefined> {
    const object =
      (freshness ? undefined : this.cache?.get(key)) ?? (await this.store.head(this.bucket, key, options));
    if (object !== this.cache?.peek(key)) this.cache?.set(key, object);
    return object;
  }

  get(key: string, options: GetOptions): Promise<Download> {
    return resumableGet(this.store, this.bucket, key, options, this.settings.retry);
  }

  async *pages(prefix: string, { shallow, asListed, signal }: PageOptions): AsyncGenerator<Page> {
    let cursor: string | undefined;
    do {
      const page = await this.store.list(this.bucket, { prefix, shallow, cursor, signal });
      yield asListed ? page : { ...page, objects: await withTrueSizes(this, page.objects, { signal }) };
      cursor = page.next;
    } while (cursor !== undefined);
  }

  judged(prefix: string, options: PageOptions & { skipCommits?: boolean }): AsyncGenerator<JudgedPage> {
    const head = async (key: string) =>
      options.skipCommits ? undefined : unless(this.head(key, options, 'fresh'), 'forbidden');
    return judge(
      this.pages(prefix, options),
      new Commits(prefix, head, this.settings.nestedDatasetsStandAlone),
    );
  }

  async put(key: string, content: Content, options: CreateOptions): Promise<void> {
    const { overwrite = true, ifMatch, onBytes = () => {}, ...rest } = options;
    const check = async () => {
      if (overwrite && ifMatch === undefined) return;
      const existing = await this.head(key, options, 'fresh');
      if (overwrite ? existing?.etag === ifMatch : !existing) return;
      throw new StocatorError(
        'conflict',
        `write ${this.uriOf(key)}`,
        overwrite ? 'it was changed by someone else.' : 'it exists already.',
      );
    };
    const write = (condition: { ifAbsent?: boolean; ifMatch?: string }) =>
      writeContent(content, {
        store: this.store,
        bucket: this.bucket,
        key,
        settings: this.settings,
        options: { ...rest, ...condition },
        onBytes,
        inBucket: (size, step) => this.inBucket(size, step, options),
        beforeCompleting: check,
      });
    await check();
    try {
      await write({ ifAbsent: !overwrite && this.settings.atomicWrite, ifMatch });
    } catch (error) {
      if (isKind(error, 'unsupported') && error.status === 501 && !overwrite) {
        throw new StocatorError(
          'unsupported',
          error.operation,
          'the server cannot refuse an overwrite, which atomic.write asks of it.',
          { status: 501 },
        );
      }
      // Where the server cannot check an ETag, the check above is all that there is.
      const canRepeat = typeof content === 'string' || content instanceof Uint8Array;
      if (!isKind(error, 'unsupported') || ifMatch === undefined || !canRepeat) throw error;
      await write({});
    } finally {
      this.cache?.delete(key);
    }
  }

  /** Drops every cached status. */
  forget(): void {
    this.cache?.clear();
  }

  fileStatus(object: ObjectInfo): FileStatus {
    return { path: this.uriOf(object.key), type: 'file', ...object };
  }

  directoryStatus(folder: string): FileStatus {
    const key = withoutSlash(folder);
    return { path: this.uriOf(key), key, type: 'directory', size: 0 };
  }

  notFound(verb: string, key: string): StocatorError {
    return new StocatorError('not-found', `${verb} ${this.uriOf(key)}`, 'there is no such file or folder.');
  }

  private temporary(path: string) {
    return parseTemporaryPath(this.keyOf(path), this.settings.temporaryLayouts);
  }

  /** A refused HEAD has no body. A listing tells a wrong key from a lack of rights. */
  private async headOrExplain(key: string, options: Cancellable): Promise<ObjectInfo | undefined> {
    try {
      return await this.head(key, options);
    } catch (error) {
      if (isKind(error, 'forbidden', 'protocol'))
        await unless(this.store.headBucket(this.bucket, options), 'forbidden');
      throw error;
    }
  }

  private async inBucket<T>(size: number, step: () => Promise<T>, options: Cancellable): Promise<T> {
    const create = (error: unknown) => this.createBucketAfter(error, options, this.settings.createBucket);
    if (size > LARGE_BODY) {
      this.bucketCheck ??= unless(this.store.headBucket(this.bucket, options), 'forbidden').catch(create);
      await this.bucketCheck.catch((error: unknown) => {
        this.bucketCheck = undefined;
        throw error;
      });
    }
    return step().catch((error: unknown) => create(error).then(step));
  }

  private async createBucketAfter(error: unknown, options: Cancellable, mayCreate: boolean): Promise<void> {
    if (!isKind(error, 'bucket-not-found') || !mayCreate) throw error;
    await this.store.createBucket(this.bucket, options);
  }
}
