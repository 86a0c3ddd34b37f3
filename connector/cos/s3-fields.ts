import type { HeadObjectCommandOutput } from '@aws-sdk/client-s3';
import { totalLength, unquote } from '../http/network.js';
import type { ObjectInfo, Payload, PutOptions } from '../store/store.js';

/** The SDK takes any XML, even a web page, for an empty answer. */
export function expectS3<T extends object>(answer: T, ...fields: (keyof T)[]): T {
  if (fields.some((field) => answer[field] !== undefined)) return answer;
  throw Object.assign(new Error('not S3'), { $metadata: { httpStatusCode: 200 } });
}

export function infoOf(key: string, answer: HeadObjectCommandOutput & { ContentRange?: string }): ObjectInfo {
  const {
    ContentLength,
    ContentRange,
    LastModified = new Date(0),
    ETag,
    ContentType,
    Metadata = {},
  } = answer;
  return {
    key,
    size: totalLength(ContentRange, ContentLength),
    modified: LastModified,
    etag: unquote(ETag),
    contentType: ContentType,
    metadata: Metadata,
  };
}

export function contentOf(payload: Payload) {
  return { Body: payload.open(), ContentLength: payload.size, ContentMD5: payload.md5.toString('base64') };
}

export function attributesOf({ contentType = 'application/octet-stream', metadata }: PutOptions) {
  return { ContentType: contentType, Metadata: metadata };
}

/** The ETag goes without quotes, as the jar sends it: Ceph takes them for a part of it. */
export function conditionsOf({ ifAbsent, ifMatch }: PutOptions) {
  return { IfNoneMatch: ifAbsent ? '*' : undefined, IfMatch: ifMatch };
}
