import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';

/** The text of an object as people save it: gzipped or not, in UTF-8 or, after a byte order mark, UTF-16. */
export async function* decodeText(chunks: AsyncIterable<Buffer>): AsyncGenerator<string> {
  const [start, all] = await peek(chunks, 2);
  const [plainStart, plain] = isGzip(start)
    ? await peek(
        pipeline(Readable.from(all), createGunzip(), () => {}),
        2,
      )
    : [start, all];
  const decoder = new TextDecoder(encodingOf(plainStart));
  for await (const chunk of plain) yield decoder.decode(chunk, { stream: true });
  yield decoder.decode();
}

export function isGzip(start: Buffer): boolean {
  return start[0] === 0x1f && start[1] === 0x8b;
}

export function encodingOf(start: Buffer): string {
  return { fffe: 'utf-16le', feff: 'utf-16be' }[start.toString('hex', 0, 2)] ?? 'utf-8';
}

/** A stream's first bytes, and the whole stream once more. */
async function peek(chunks: AsyncIterable<Buffer>, size: number): Promise<[Buffer, AsyncIterable<Buffer>]> {
  const iterator = chunks[Symbol.asyncIterator]();
  let start = Buffer.alloc(0);
  for (let next; start.length < size && !(next = await iterator.next()).done;)
    start = Buffer.concat([start, next.value]);
  async function* all() {
    try {
      yield start;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return [start, all()];
}

/** Spark escapes a quote with a backslash, and nearly everyone else with a second quote. */
export function escapeIn(csv: string): string {
  return /\\"(?![,;|\t\r\n]|$)/.test(csv) ? '\\' : '"';
}
