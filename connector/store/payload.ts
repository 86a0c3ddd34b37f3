import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { localError, StocatorError } from '../errors.js';
import type { Payload } from './store.js';

export const FILE_CHUNK = 1024 * 1024;
/** Up to this size, a file is read or written in less time than a trip to another thread takes. */
export const SMALL_FILE = 64 * 1024;

export function payloadOf(bytes: Buffer): Payload {
  return { size: bytes.length, md5: createHash('md5').update(bytes).digest(), open: () => bytes };
}

/** Reads a part of a file once for its checksum, and again for each try. `onBytes` counts each byte once. */
export async function filePayload(
  path: string,
  start: number,
  size: number,
  onBytes: (bytes: number) => void,
  signal?: AbortSignal,
): Promise<Payload> {
  const hash = createHash('md5');
  const buffer = Buffer.allocUnsafe(Math.min(size, FILE_CHUNK));
  try {
    const file = await open(path);
    try {
      for (let done = 0; done < size;) {
        signal?.throwIfAborted();
        const { bytesRead } = await file.read(buffer, 0, Math.min(buffer.length, size - done), start + done);
        if (bytesRead === 0)
          throw new StocatorError('local', `read ${path}`, 'it shrank while it was being read.');
        if (bytesRead === size) {
          onBytes(size);
          return payloadOf(buffer);
        }
        hash.update(buffer.subarray(0, bytesRead));
        done += bytesRead;
      }
    } finally {
      await file.close();
    }
  } catch (error) {
    throw localError(`read ${path}`, error);
  }

  let reported = 0;
  async function* chunks() {
    let sent = 0;
    for await (const chunk of createReadStream(path, {
      start,
      end: start + size - 1,
      highWaterMark: FILE_CHUNK,
    }) as AsyncIterable<Buffer>) {
      sent += chunk.length;
      if (sent > reported) onBytes(sent - reported);
      reported = Math.max(reported, sent);
      yield chunk;
    }
  }
  return { size, md5: hash.digest(), open: () => Readable.from(chunks(), { objectMode: false }) };
}
