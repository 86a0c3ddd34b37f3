import { open, readdir, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';

export interface Jar {
  name: string;
  /** Undefined for a jar that is not on this machine, of which only the name is known. */
  index?: Buffer;
}

/** In Spark's own folder only these are opened. */
const OF_INTEREST = /stocator|aws-java-sdk|ibm-cos|joss|jackson.*asl|guava|json-simple/i;
const END_OF_INDEX = Buffer.from('PK\x05\x06');
const MAX_INDEX = 64 * 2 ** 20;

/** The jars of one class path entry: a file, a folder's `*`, or something out of sight. */
export async function jarsAt(entry: string): Promise<Jar[]> {
  const path = entry.replace(/^(file|local):(\/\/)?/, '');
  if (basename(path) !== '*') return [{ name: basename(path), index: await indexOf(path) }];
  const names = await readdir(dirname(path)).catch(() => undefined);
  if (!names) return [{ name: entry }];
  return Promise.all(
    names
      .filter((name) => name.endsWith('.jar') && OF_INTEREST.test(name))
      .map(async (name) => ({ name, index: await indexOf(join(dirname(path), name)) })),
  );
}

/** A zip file's central directory, which holds every entry's name as plain text. Empty for a file that is no zip. */
async function indexOf(path: string): Promise<Buffer | undefined> {
  // Windows would connect to a path with a host in it.
  const stats = /^[\\/]{2}/.test(path) ? undefined : await stat(path).catch(() => undefined);
  const file = stats?.isFile() ? await open(path).catch(() => undefined) : undefined;
  if (!stats || !file) return undefined;
  try {
    const last = async (length: number) =>
      (await file.read(Buffer.alloc(length), 0, length, stats.size - length)).buffer;
    const tail = await last(Math.min(stats.size, 2 ** 16 + 22));
    const end = tail.lastIndexOf(END_OF_INDEX);
    if (end < 0 || end + 22 > tail.length) return Buffer.alloc(0);
    return await last(Math.min(tail.readUInt32LE(end + 12) + tail.length, stats.size, MAX_INDEX));
  } finally {
    await file.close();
  }
}
