import { createHmac } from 'node:crypto';

export interface SignableRequest {
  method: string;
  /** With the bucket in front, also where the host names it. */
  path: string;
  query?: Record<string, string | string[] | null>;
  headers: Record<string, string>;
}

const SUBRESOURCES = ['acl', 'delete', 'location', 'partNumber', 'policy', 'uploadId', 'uploads'];

/** S3's signature version 2, which the AWS SDK no longer has. */
export function signatureV2(
  { method, path, query = {}, headers }: SignableRequest,
  secretKey: string,
): string {
  const lowerCased = new Map(
    Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value.trim()]),
  );
  const amazonHeaders = [...lowerCased.keys()].filter((name) => name.startsWith('x-amz-')).sort();
  const subresources = SUBRESOURCES.filter((name) => name in query).map((name) =>
    query[name] ? `${name}=${String(query[name])}` : name,
  );
  const lines = [
    method,
    ...['content-md5', 'content-type', 'date'].map((name) => lowerCased.get(name) ?? ''),
    ...amazonHeaders.map((name) => `${name}:${lowerCased.get(name)}`),
    subresources.length > 0 ? `${path}?${subresources.join('&')}` : path,
  ];
  return createHmac('sha1', secretKey).update(lines.join('\n')).digest('base64');
}
