import { createHash } from 'node:crypto';
import * as s3 from '@aws-sdk/client-s3';
import type { CosConnection } from '../../schemas/services/connection.js';
import { isKind, StocatorError, throwIfCancelled, unless } from '../errors.js';
import type { Http } from '../http/http.js';
import { encodePath, rangeHeader, totalLength, unquote } from '../http/network.js';
import type { Renewing } from '../http/renewing.js';
import { retry, type RetryPolicy } from '../store/retry.js';
import {
  MAX_PARTS,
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
import { iamTokens, type IamToken } from './iam.js';
import { createS3Client } from './s3-client.js';
import { s3Error } from './s3-errors.js';

type Send<T> = (client: s3.S3Client, options: { abortSignal?: AbortSignal }) => Promise<T>;

/** IBM Cloud Object Storage, and any other S3 server. */
export class CosStore implements Store {
  private readonly client: s3.S3Client;
  private readonly tokens?: Renewing<IamToken>;
  private readonly purged = new Set<string>();
  /** When an upload was started whose answer never came, by bucket and key. */
  private readonly unanswered = new Map<string, number>();

  constructor(
    private readonly connection: CosConnection,
    private readonly http: Http,
    private readonly policy: RetryPolicy,
  ) {
    this.tokens = iamTokens(connection, http, policy);
    this.client = createS3Client(connection, http, this.tokens);
  }

  async listBuckets({ signal }: Cancellable): Promise<string[]> {
    const answer = await this.call('list the buckets', signal, async (client, options) =>
      expectS3(await client.send(new s3.ListBucketsCommand({}), options), 'Buckets', 'Owner'),
    );
    return (answer.Buckets ?? []).flatMap(({ Name }) => Name ?? []);
  }

  /** A HEAD's answer has no body, and so could not say what is wrong. */
  async headBucket(bucket: string, { signal }: Cancellable): Promise<void> {
    await this.list(bucket, { prefix: '', limit: 1, signal });
  }

  async createBucket(Bucket: string, { signal }: Cancellable): Promise<void> {
    const LocationConstraint = this.connection.settings['region.name'] as
      s3.BucketLocationConstraint | undefined;
    const input = { Bucket, CreateBucketConfiguration: LocationConstraint && { LocationConstraint } };
    const command = new s3.CreateBucketCommand({ ...input });
    // The SDK would add the signing region, which is no location of the server's.
    command.middlewareStack.add((next) => (args) => next({ ...args, input }), {
      step: 'serialize',
      priority: 'high',
    });
    await this.call(`create the bucket ${Bucket}`, signal, (client, options) =>
      client.send(command, options),
    ).catch((error: unknown) => {
      if ((error as StocatorError).code !== 'BucketAlreadyOwnedByYou') throw error;
    });
  }

  async list(
    Bucket: string,
    { prefix, shallow, cursor, limit = PAGE_SIZE, signal }: ListOptions,
  ): Promise<Page> {
    const input = {
      Bucket,
      Prefix: prefix,
      Delimiter: shallow ? '/' : undefined,
      ContinuationToken: cursor,
      MaxKeys: limit,
      EncodingType: 'url' as const,
    };
    const page = await this.call(`list ${Bucket}/${prefix}`, signal, async (client, options) =>
      expectS3(
        await client.send(new s3.ListObjectsV2Command(input), options),
        'Name',
        'IsTruncated',
        'Contents',
      ),
    );
    const decode = (name = '') =>
      page.EncodingType === 'url' ? decodeURIComponent(name.replaceAll('+', ' ')) : name;
    if (page.IsTruncated && !page.NextContinuationToken) {
      throw new StocatorError(
        'unsupported',
        `list ${Bucket}/${prefix}`,
        'the server does not page with ListObjectsV2.',
      );
    }
    return {
      objects: (page.Contents ?? []).map(({ Key, Size = 0, LastModified = new Date(0), ETag }) => ({
        key: decode(Key),
        size: Size,
        modified: LastModified,
        etag: unquote(ETag),
      })),
      folders: (page.CommonPrefixes ?? []).map(({ Prefix }) => decode(Prefix)),
      next: page.IsTruncated ? page.NextContinuationToken : undefined,
    };
  }

  async head(Bucket: string, Key: string, { signal }: Cancellable): Promise<ObjectInfo | undefined> {
    const heading = this.call(`look up ${Bucket}/${Key}`, signal, (client, options) =>
      client.send(new s3.HeadObjectCommand({ Bucket, Key }), options),
    );
    const answer = await unless(heading, 'not-found');
    return answer && infoOf(Key, answer);
  }

  async get(Bucket: string, Key: string, { start, end, ifMatch, signal }: GetOptions): Promise<Download> {
    const input = { Bucket, Key, Range: rangeHeader(start, end), IfMatch: ifMatch && `"${ifMatch}"` };
    const operation = `read ${Bucket}/${Key}`;
    const answer = await this.call(operation, signal, (client, options) =>
      client.send(new s3.GetObjectCommand(input), options),
    );
    if (start && !answer.ContentRange)
      throw new StocatorError('unsupported', operation, 'the server ignored the range.');
    const { connection } = this;
    async function* body() {
      try {
        yield* answer.Body as AsyncIterable<Buffer>;
      } catch (error) {
        throw s3Error(error, operation, connection);
      }
    }
    return { info: infoOf(Key, answer), body: body() };
  }

  async put(Bucket: string, Key: string, payload: Payload, options: PutOptions): Promise<string | undefined> {
    await this.purgeOnce(Bucket, options);
    const input = () => ({
      Bucket,
      Key,
      ...contentOf(payload),
      ...attributesOf(options),
      ...conditionsOf(options),
    });
    const answer = await this.call(`write ${Bucket}/${Key}`, options.signal, (client, call) =>
      client.send(new s3.PutObjectCommand(input()), call),
    );
    return unquote(answer.ETag);
  }

  async startUpload(Bucket: string, Key: string, options: PutOptions): Promise<Upload> {
    await this.purgeOnce(Bucket, options);
    const operation = `write ${Bucket}/${Key}`;
    // Cancelling this request could leave an upload whose id we never learn.
    throwIfCancelled(options.signal, operation);
    const [name, asked] = [`${Bucket}/${Key}`, Date.now()];
    const starting = this.call(operation, undefined, (client) =>
      client.send(new s3.CreateMultipartUploadCommand({ Bucket, Key, ...attributesOf(options) })),
    );
    const { UploadId } = await starting.catch((error: unknown) => {
      if (isKind(error, 'interrupted', 'timeout') && !this.unanswered.has(name))
        this.unanswered.set(name, asked);
      throw error;
    });
    const upload = { Bucket, Key, UploadId };
    const since = this.unanswered.get(name);
    if (this.unanswered.delete(name))
      await retry(this.policy, undefined, () => this.abortStrays(upload, Date.now() - (since ?? 0))).catch(
        () => {},
      );
    const parts: { PartNumber: number; ETag?: string; md5: Buffer }[] = [];
    return {
      putPart: async (PartNumber, payload, { signal }) => {
        if (PartNumber > MAX_PARTS)
          throw new StocatorError(
            'invalid',
            operation,
            `it has more than ${MAX_PARTS} parts. Raise fs.cos.multipart.size.`,
          );
        const { ETag } = await this.call(operation, signal, (client, call) =>
          client.send(new s3.UploadPartCommand({ ...upload, PartNumber, ...contentOf(payload) }), call),
        );
        parts[PartNumber - 1] = { PartNumber, ETag, md5: payload.md5 };
      },
      complete: async ({ signal }) => {
        const input = {
          ...upload,
          ...conditionsOf(options),
          MultipartUpload: { Parts: parts.map(({ PartNumber, ETag }) => ({ PartNumber, ETag })) },
        };
        try {
          await this.call(operation, signal, (client, call) =>
            client.send(new s3.CompleteMultipartUploadCommand(input), call),
          );
        } catch (error) {
          // An earlier try may have succeeded and only its answer been lost.
          const etag = `${createHash('md5')
            .update(Buffer.concat(parts.map(({ md5 }) => md5)))
            .digest('hex')}-${parts.length}`;
          if (
            !isKind(error, 'not-found', 'conflict') ||
            (await this.head(Bucket, Key, { signal }))?.etag !== etag
          )
            throw error;
        }
      },
      abort: () => this.abort(upload),
    };
  }

  async copy(Bucket: string, from: ObjectInfo, Key: string, { signal }: Cancellable): Promise<void> {
    const input = { Bucket, Key, CopySource: encodePath(`/${Bucket}/${from.key}`) };
    await this.call(`copy ${Bucket}/${from.key}`, signal, (client, options) =>
      client.send(new s3.CopyObjectCommand(input), options),
    );
  }

  async delete(Bucket: string, objects: Pick<ObjectInfo, 'key'>[], { signal }: Cancellable): Promise<void> {
    // XML cannot carry every character of a key, and some servers trim the blanks around one.
    const isBatchable = ({ key }: { key: string }) => objects.length > 1 && !/\p{Cc}|^\s|\s$/u.test(key);
    for (const { key: Key } of objects.filter((object) => !isBatchable(object))) {
      await unless(
        this.call(`delete ${Bucket}/${Key}`, signal, (client, options) =>
          client.send(new s3.DeleteObjectCommand({ Bucket, Key }), options),
        ),
        'not-found',
      );
    }
    const Objects = objects.filter(isBatchable).map(({ key }) => ({ Key: key }));
    if (Objects.length === 0) return;
    const command = new s3.DeleteObjectsCommand({
      Bucket,
      Delete: { Objects, Quiet: true },
      ChecksumAlgorithm: 'MD5',
    });
    const { Errors = [] } = await this.call(`delete from ${Bucket}`, signal, (client, options) =>
      client.send(command, options),
    );
    const refused = Errors.find(({ Code }) => Code !== 'NoSuchKey');
    const status = refused?.Code === 'AccessDenied' ? 403 : 400;
    if (refused)
      throw s3Error(
        { Code: refused.Code, $metadata: { httpStatusCode: status } },
        `delete ${Bucket}/${refused.Key}`,
        this.connection,
      );
  }

  close(): Promise<void> {
    return this.http.close();
  }

  private async abort(upload: s3.AbortMultipartUploadCommandInput): Promise<void> {
    await unless(
      this.call(`abort the upload of ${upload.Bucket}/${upload.Key}`, undefined, (client) =>
        client.send(new s3.AbortMultipartUploadCommand(upload)),
      ),
      'not-found',
    );
  }

  /** Aborts the uploads that our unanswered requests opened: of the same key, without parts, and just older than the one that we hold. */
  private async abortStrays(
    { Bucket, Key, UploadId }: s3.AbortMultipartUploadCommandInput,
    elapsed: number,
  ): Promise<void> {
    const operation = `list the uploads of ${Bucket}/${Key}`;
    const { Uploads = [] } = await this.call(operation, undefined, (client) =>
      client.send(new s3.ListMultipartUploadsCommand({ Bucket, Prefix: Key })),
    );
    const ours = Number(Uploads.find((each) => each.UploadId === UploadId)?.Initiated);
    for (const other of Uploads) {
      const age = ours - Number(other.Initiated);
      if (other.Key !== Key || other.UploadId === UploadId || !(age >= 0 && age <= elapsed + 1000)) continue;
      const stray = { Bucket, Key, UploadId: other.UploadId };
      if (
        !(await this.call(operation, undefined, (client) => client.send(new s3.ListPartsCommand(stray))))
          .Parts?.length
      )
        await this.abort(stray);
    }
  }

  /** The jar purges as it starts. We wait for the first write, because reading must change nothing. */
  private async purgeOnce(Bucket: string, { signal }: Cancellable): Promise<void> {
    const { 'multipart.purge': purge, 'multipart.purge.age': age } = this.connection.settings;
    if (!purge || this.purged.has(Bucket)) return;
    this.purged.add(Bucket);
    const listing = this.call(`list the uploads of ${Bucket}`, signal, (client, options) =>
      client.send(new s3.ListMultipartUploadsCommand({ Bucket }), options),
    );
    for (const { Key, UploadId, Initiated } of (await unless(listing, 'forbidden'))?.Uploads ?? []) {
      if (Initiated && Initiated.getTime() < Date.now() - age * 1000)
        await this.abort({ Bucket, Key, UploadId });
    }
  }

  private async call<T>(
    operation: string,
    abortSignal: AbortSignal | undefined,
    send: Send<T>,
    mayRenew = true,
  ): Promise<T> {
    const token = await this.tokens?.get(abortSignal);
    try {
      return await send(this.client, { abortSignal });
    } catch (cause) {
      throwIfCancelled(abortSignal, operation);
      const error = s3Error(cause, operation, this.connection);
      // COS answers an expired token as it answers a lack of rights, so each refusal gets one renewal.
      const mayBeStale =
        mayRenew && token && token.renewAt !== Infinity && isKind(error, 'authentication', 'forbidden');
      if (!mayBeStale) throw error;
      this.tokens?.drop(token);
      return this.call(operation, abortSignal, send, false);
    }
  }
}

/** The SDK takes any XML, even a web page, for an empty answer. */
function expectS3<T extends object>(answer: T, ...fields: (keyof T)[]): T {
  if (fields.some((field) => answer[field] !== undefined)) return answer;
  throw Object.assign(new Error('not S3'), { $metadata: { httpStatusCode: 200 } });
}

function infoOf(key: string, answer: s3.HeadObjectCommandOutput & { ContentRange?: string }): ObjectInfo {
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

function contentOf(payload: Payload) {
  return { Body: payload.open(), ContentLength: payload.size, ContentMD5: payload.md5.toString('base64') };
}

function attributesOf({ contentType = 'application/octet-stream', metadata }: PutOptions) {
  return { ContentType: contentType, Metadata: metadata };
}

/** The ETag goes without quotes, as the jar sends it: Ceph takes them for a part of it. */
function conditionsOf({ ifAbsent, ifMatch }: PutOptions) {
  return { IfNoneMatch: ifAbsent ? '*' : undefined, IfMatch: ifMatch };
}
