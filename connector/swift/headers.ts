import type { Response } from '../http/http.js';
import { totalLength, unquote } from '../http/network.js';
import type { ObjectInfo, PutOptions } from '../store/store.js';

const META = 'x-object-meta-';

export function infoOf(key: string, { headers }: Response): ObjectInfo {
  const metadata = Object.entries(headers).flatMap(([name, value = '']) =>
    name.startsWith(META)
      ? [[name.slice(META.length), Buffer.from(value, 'latin1').toString()] as const]
      : [],
  );
  return {
    key,
    size: totalLength(headers['content-range'], headers['content-length']),
    modified: new Date(headers['last-modified'] ?? 0),
    etag: unquote(headers.etag),
    contentType: headers['content-type'],
    metadata: Object.fromEntries(metadata),
    segmented: headers['x-static-large-object']?.toLowerCase() === 'true',
  };
}

/** Swift has no If-Match on PUT. */
export function headersOf({
  contentType = 'application/octet-stream',
  metadata = {},
  ifAbsent,
}: PutOptions): Record<string, string | undefined> {
  const named = Object.entries(metadata).map(
    ([name, value]) => [META + name, Buffer.from(value).toString('latin1')] as const,
  );
  return {
    ...Object.fromEntries(named),
    'content-type': contentType,
    'if-none-match': ifAbsent ? '*' : undefined,
  };
}
