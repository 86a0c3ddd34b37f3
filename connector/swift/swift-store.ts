import * as z from 'zod/mini';
import { forEachAtOnce } from '../concurrency.js';
import { StocatorError, unless } from '../errors.js';
import { encodePath, rangeHeader, unquote } from '../http/network.js';
import {
  PAGE_SIZE,
  type Cancellable,
  type Download,
  type GetOptions,
  type ListOptions,
  type ObjectInfo,
  type Page,
  type Payload,
  type PutOptions,
  type Store,
  type Upload,
} from '../store/store.js';
import type { Account, SwiftRequest } from './account.js';
import { headersOf, infoOf } from './headers.js';
import { deleteSegments, segmentsOf, startSegmentedUpload } from './segments.js';

const DELETES_AT_ONCE = 8;

const text = z.optional(z.string());
const listing = z.array(
  z.object({
    name: text,
    subdir: text,
    bytes: z.optional(z.number()),
    hash: text,
    slo_etag: text,
    last_modified: text,
    content_type: text,
  }),
);

/** OpenStack Swift. Its containers are the store's buckets. */
export class SwiftStore implements Store {
  constructor(readonly account: Account) {}

  async listBuckets({ signal }: Cancellable): Promise<string[]> {
    const names: string[] = [];
    for (;;) {
      const page = await this.listing(
        { query: { marker: names.at(-1) }, operation: 'list the containers', signal },
        PAGE_SIZE,
      );
      names.push(...page.flatMap(({ name }) => name ?? []));
      if (page.length < PAGE_SIZE) return names;
    }
  }

  async headBucket(container: string, { signal }: Cancellable): Promise<void> {
    await this.account.ask({
      method: 'HEAD',
      container,
      operation: `look up the container ${container}`,
      signal,
    });
  }

  async createBucket(container: string, { signal }: Cancellable): Promise<void> {
    await this.account.ask({
      method: 'PUT',
      container,
      operation: `create the container ${container}`,
      signal,
    });
  }

  async list(
    container: string,
    { prefix, shallow, cursor, limit = PAGE_SIZE, signal }: ListOptions,
  ): Promise<Page> {
    const query = { prefix, delimiter: shallow ? '/' : undefined, marker: cursor };
    const rows = await this.listing(
      { container, query, operation: `list ${container}/${prefix}`, signal },
      limit,
    );
    const last = rows.length >= limit ? rows.at(-1) : undefined;
    return {
      objects: rows.flatMap(
        ({ name, bytes = 0, hash, slo_etag, last_modified = '1970-01-01T00:00:00', content_type }) =>
          name === undefined
            ? []
            : {
                key: name,
                size: bytes,
                modified: new Date(last_modified.replace(/Z?$/, 'Z')),
                etag: unquote(slo_etag ?? hash),
                contentType: content_type,
                segmented: slo_etag !== undefined,
                ...(bytes === 0 && { mayBeLarger: true }),
              },
      ),
      folders: rows.flatMap(({ subdir }) => (subdir === undefined || subdir === cursor ? [] : subdir)),
      next: last?.name ?? last?.subdir,
    };
  }

  async head(container: string, key: string, { signal }: Cancellable): Promise<ObjectInfo | undefined> {
    const response = await this.account.ask({
      method: 'HEAD',
      container,
      key,
      operation: `look up ${container}/${key}`,
      signal,
      accept: [404],
    });
    return response.status === 404 ? undefined : infoOf(key, response);
  }

  async get(container: string, key: string, { start, end, ifMatch, signal }: GetOptions): Promise<Download> {
    const operation = `read ${container}/${key}`;
    const headers = { range: rangeHeader(start, end), 'if-match': ifMatch && `"${ifMatch}"` };
    const response = await this.account.send({ method: 'GET', container, key, headers, operation, signal });
    if (start && response.status !== 206)
      throw new StocatorError('unsupported', operation, 'the server ignored the range.');
    return { info: infoOf(key, response), body: response.chunks() };
  }

  async put(
    container: string,
    key: string,
    payload: Payload,
    options: PutOptions,
  ): Promise<string | undefined> {
    const replaced = await this.replacedSegments(container, key, options);
    const headers = {
      ...headersOf(options),
      etag: payload.md5.toString('hex'),
      'content-length': String(payload.size),
    };
    const response = await this.account.ask({
      method: 'PUT',
      container,
      key,
      headers,
      body: () => payload.open(),
      operation: `write ${container}/${key}`,
      signal: options.signal,
    });
    await deleteSegments(this.account, replaced, {});
    return unquote(response.headers.etag);
  }

  async startUpload(container: string, key: string, options: PutOptions): Promise<Upload> {
    const replaced = await this.replacedSegments(container, key, options);
    const upload = await startSegmentedUpload(this.account, container, key, options);
    const complete = async (call: Cancellable) => {
      await upload.complete(call);
      await deleteSegments(this.account, replaced, {});
    };
    return { ...upload, complete };
  }

  async copy(container: string, from: ObjectInfo, key: string, { signal }: Cancellable): Promise<void> {
    const headers = { 'x-copy-from': encodePath(`/${container}/${from.key}`), 'content-length': '0' };
    await this.account.ask({
      method: 'PUT',
      container,
      key,
      headers,
      operation: `copy ${container}/${from.key}`,
      signal,
    });
  }

  delete(
    container: string,
    objects: Pick<ObjectInfo, 'key' | 'segmented'>[],
    { signal }: Cancellable,
  ): Promise<void> {
    return forEachAtOnce(objects, DELETES_AT_ONCE, async ({ key, segmented }) => {
      const segments = segmented === false ? [] : await this.replacedSegments(container, key, { signal });
      await this.account.ask({
        method: 'DELETE',
        container,
        key,
        operation: `delete ${container}/${key}`,
        signal,
        accept: [404],
      });
      await deleteSegments(this.account, segments, {});
    });
  }

  close(): Promise<void> {
    return this.account.http.close();
  }

  /** The segments that go when an object does. A manifest may also name objects in their own right, which stay. */
  private async replacedSegments(
    container: string,
    key: string,
    options: PutOptions,
  ): Promise<{ name: string }[]> {
    if (options.isNew || options.ifAbsent) return [];
    const segments = await unless(segmentsOf(this.account, container, key, options), 'forbidden');
    return (segments ?? []).filter(({ name }) => /^\/[^/]*[_+]segments\//.test(name));
  }

  private async listing(
    request: Omit<SwiftRequest, 'method'>,
    limit: number,
  ): Promise<z.infer<typeof listing>> {
    const response = await this.account.send({
      ...request,
      method: 'GET',
      query: { ...request.query, format: 'json', limit: String(limit) },
    });
    const rows = listing.safeParse(
      (await response.json()) ?? (response.status === 204 ? [] : undefined),
    ).data;
    if (!rows)
      throw new StocatorError('protocol', request.operation, 'the answer is not that of a Swift server.', {
        status: response.status,
      });
    return rows;
  }
}
