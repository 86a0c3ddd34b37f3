import type { S3Client } from '@aws-sdk/client-s3';
import type { CosConnection } from '../../schemas/services/connection.js';
import { isKind, throwIfCancelled } from '../errors.js';
import type { Http } from '../http/http.js';
import type { RetryPolicy } from '../store/retry.js';
import { iamTokens } from './iam.js';
import { createS3Client } from './s3-client.js';
import { s3Error } from './s3-errors.js';

type Send<T> = (client: S3Client, options: { abortSignal?: AbortSignal }) => Promise<T>;

/** Sends one command with a valid login, and fails with an error that names `operation`. */
export type Call = <T>(operation: string, signal: AbortSignal | undefined, send: Send<T>) => Promise<T>;

export function s3Calls(connection: CosConnection, http: Http, policy: RetryPolicy): Call {
  const tokens = iamTokens(connection, http, policy);
  const client = createS3Client(connection, http, tokens);
  return async function call<T>(
    operation: string,
    abortSignal: AbortSignal | undefined,
    send: Send<T>,
    mayRenew = true,
  ): Promise<T> {
    const token = await tokens?.get(abortSignal);
    try {
      return await send(client, { abortSignal });
    } catch (cause) {
      throwIfCancelled(abortSignal, operation);
      const error = s3Error(cause, operation, connection);
      // COS answers an expired token as it answers a lack of rights, so each refusal gets one renewal.
      const mayBeStale =
        mayRenew && token && token.renewAt !== Infinity && isKind(error, 'authentication', 'forbidden');
      if (!mayBeStale) throw error;
      tokens?.drop(token);
      return call(operation, abortSignal, send, false);
    }
  };
}
