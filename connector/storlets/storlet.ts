import { unless } from '../errors.js';
import type { Cancellable, ObjectInfo } from '../store/store.js';
import type { Account } from '../swift/account.js';

/** Why storlets cannot run, with what to do about it; or whether this one selects and filters. */
export type Availability = { fault: string; fix: string } | { fault?: undefined; isCsv: boolean };

export async function checkStorlet(
  account: Account,
  name: string,
  { signal }: Cancellable,
): Promise<Availability> {
  const operation = `look up the storlet ${name}`;
  const features: { storlet_handler?: { storlet_container?: string } } | undefined = await account.features({
    signal,
  });
  if (features && !features.storlet_handler)
    return { fault: 'the server has no Storlets middleware', fix: "Have it added to Swift's pipelines." };
  const own = await unless(account.ask({ method: 'HEAD', operation, signal }), 'forbidden');
  if (own && !/^(true|1|yes|on)$/i.test(own.headers['x-account-meta-storlet-enabled'] ?? '')) {
    return {
      fault: 'the account is not enabled for storlets',
      fix: 'POST X-Account-Meta-Storlet-Enabled: True to it.',
    };
  }
  const container = features?.storlet_handler?.storlet_container ?? 'storlet';
  const { status, headers } = await account.ask({
    method: 'HEAD',
    container,
    key: name,
    operation,
    signal,
    accept: [403, 404],
  });
  if (status >= 400)
    return {
      fault: `the storlet ${name} is missing from the container ${container}, or may not be read, which Swift reports as a 401`,
      fix: 'Deploy it, or correct spark.storlets.storlet.name.',
    };
  return { isCsv: headers['x-object-meta-storlet-main']?.endsWith('CSVStorlet') === true };
}

export interface Invocation extends Cancellable {
  storlet: string;
  /** Whole records, from `start` up to and without `end`. */
  start: number;
  end: number;
  maxRecordLength: number;
  columns?: number[];
  clauses?: string[];
}

/** The storlet's output, or undefined if it did not run. A refusal is never repeated: Swift would shun the object server for it. */
export async function invoke(
  account: Account,
  container: string,
  object: ObjectInfo,
  invocation: Invocation,
  onProxy = object.segmented,
): Promise<Buffer | undefined> {
  const { storlet, start, end, maxRecordLength, columns = [], clauses = [], signal } = invocation;
  // The samples miscount CRLF and non-ASCII text. So the range alone cuts, and `end` is out of their reach.
  const parameters = {
    start,
    end: start + 3 * (end - start),
    max_record_line: maxRecordLength,
    first_partition: true,
    selected_columns: columns.join(),
    where_clause: clauses.join(' '),
  };
  const headers = {
    ...Object.fromEntries(
      Object.entries(parameters).map(([name, value], index) => [
        `x-storlet-parameter-${index + 1}`,
        `${name}:${encodeURI(String(value).toWellFormed())}`,
      ]),
    ),
    'x-run-storlet': storlet,
    'x-storlet-range': `bytes=${start}-${end - 1}`,
    // On an object server, a large object's range is ignored.
    'x-storlet-run-on-proxy': onProxy ? '' : undefined,
    'if-match': object.etag && `"${object.etag}"`,
  };
  const response = await account.send({
    method: 'GET',
    container,
    key: object.key,
    headers,
    operation: `run ${storlet} on ${container}/${object.key}`,
    signal,
    accept: [400, 500, 503],
  });
  // An answer with a length is the object itself, which nothing has processed.
  if (response.status === 200 && response.headers['content-length'] === undefined) {
    const chunks: Buffer[] = [];
    for await (const chunk of response.chunks()) chunks.push(chunk);
    return Buffer.concat(chunks);
  }
  await response.discard();
  return response.status === 200 && !onProxy
    ? invoke(account, container, object, invocation, true)
    : undefined;
}
