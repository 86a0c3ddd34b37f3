import { randomUUID } from 'node:crypto';
import * as z from 'zod/mini';
import { forEachAtOnce } from '../concurrency.js';
import { isKind, StocatorError } from '../errors.js';
import { unquote } from '../http/network.js';
import type { Cancellable, PutOptions, Upload } from '../store/store.js';
import type { Account } from './account.js';
import { headersOf } from './headers.js';

/** Swift's default limit on one manifest. More segments go into manifests of manifests. */
const MANIFEST_SEGMENTS = 1000;
const DELETES_AT_ONCE = 8;

interface Segment {
  path: string;
  etag?: string;
  size_bytes: number;
}

const storedManifest = z.array(z.object({ name: z.string(), sub_slo: z.optional(z.boolean()) }));

/** A static large object. Its segments lie in `<container>_segments`, where Spark's listings do not meet them. */
export async function startSegmentedUpload(
  account: Account,
  container: string,
  key: string,
  options: PutOptions,
): Promise<Upload> {
  const operation = `write ${container}/${key}`;
  const home = `${container}_segments`;
  const id = randomUUID();
  const segments: Segment[] = [];
  const started = new Set<string>();
  // Without the middleware, Swift would store the manifest's text as the object.
  const features = await account.features(options);
  if (features && !('slo' in features)) {
    throw new StocatorError(
      'unsupported',
      operation,
      'the server has no static large objects. Set nonstreaming.upload to true.',
    );
  }
  await account.ask({ method: 'HEAD', container, operation, signal: options.signal });
  await account.ask({ method: 'PUT', container: home, operation, signal: options.signal });

  const putManifest = (
    target: { container: string; key: string },
    parts: Segment[],
    headers: Record<string, string | undefined>,
    signal?: AbortSignal,
  ) =>
    account.ask({
      ...target,
      method: 'PUT',
      query: { 'multipart-manifest': 'put' },
      headers,
      body: () => JSON.stringify(parts),
      operation,
      signal,
    });

  async function group(parts: Segment[], signal?: AbortSignal): Promise<Segment[]> {
    const groups: Segment[] = [];
    for (let start = 0; start < parts.length; start += MANIFEST_SEGMENTS) {
      const members = parts.slice(start, start + MANIFEST_SEGMENTS);
      const name = `${id}/manifest-${start}`;
      started.add(name);
      const { headers } = await putManifest({ container: home, key: name }, members, {}, signal);
      groups.push({
        path: `/${home}/${name}`,
        etag: unquote(headers.etag),
        size_bytes: members.reduce((sum, part) => sum + part.size_bytes, 0),
      });
    }
    return groups;
  }

  const isOurs = async () =>
    (await segmentsOf(account, container, key, {})).some(({ name }) => name.includes(id));

  return {
    async putPart(number, payload, { signal }) {
      const name = `${id}/${String(number).padStart(8, '0')}`;
      const etag = payload.md5.toString('hex');
      started.add(name);
      await account.ask({
        method: 'PUT',
        container: home,
        key: name,
        headers: { etag, 'content-length': String(payload.size) },
        body: () => payload.open(),
        operation,
        signal,
      });
      segments[number - 1] = { path: `/${home}/${name}`, etag, size_bytes: payload.size };
    },
    async complete({ signal }) {
      const parts = segments.length > MANIFEST_SEGMENTS ? await group(segments, signal) : segments;
      await putManifest({ container, key }, parts, headersOf(options), signal).catch(
        async (error: unknown) => {
          // An earlier try may have succeeded and only its answer been lost.
          if (!isKind(error, 'conflict') || !(await isOurs())) throw error;
        },
      );
    },
    async abort() {
      // The manifest may have landed although its request failed. Its segments are then the object.
      if (await isOurs()) return;
      await deleteSegments(
        account,
        [...started].map((name) => ({ name: `/${home}/${name}` })),
        {},
      );
    },
  };
}

/** The segments of a static large object, nested manifests and theirs included. None for any other object. */
export async function segmentsOf(
  account: Account,
  container: string,
  key: string,
  { signal }: Cancellable,
): Promise<{ name: string }[]> {
  const request = { container, key, operation: `look up ${container}/${key}`, signal, accept: [404] };
  const { headers } = await account.ask({ ...request, method: 'HEAD' });
  if (headers['x-static-large-object']?.toLowerCase() !== 'true') return [];
  const response = await account.send({ ...request, method: 'GET', query: { 'multipart-manifest': 'get' } });
  const segments = storedManifest.safeParse(await response.json()).data ?? [];
  const all = [...segments];
  for (const { name } of segments.filter(({ sub_slo }) => sub_slo))
    all.push(...(await segmentsOf(account, ...split(name), { signal })));
  return all;
}

export function deleteSegments(
  account: Account,
  segments: { name: string }[],
  { signal }: Cancellable,
): Promise<void> {
  return forEachAtOnce(segments, DELETES_AT_ONCE, ({ name }) => {
    const [container, key] = split(name);
    return account.ask({
      method: 'DELETE',
      container,
      key,
      operation: `delete the segment ${name}`,
      signal,
      accept: [404],
    });
  });
}

function split(path: string): [container: string, key: string] {
  const [, container = '', ...rest] = path.split('/');
  return [container, rest.join('/')];
}
