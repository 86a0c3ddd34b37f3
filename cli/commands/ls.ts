import { unless } from '../../connector/errors.js';
import { isPattern, listMatches } from '../../connector/file-system/patterns.js';
import type { FileStatus } from '../../connector/file-system/status.js';
import { globWarning } from '../../connector/spark/sighting.js';
import { hiddenAttempts } from '../hidden-attempts.js';
import type { CommonOptions } from '../options.js';
import { withStores } from '../session.js';
import { note, printable, toJson, write } from '../terminal.js';

const FLUSH_AT = 64 * 1024;

export function run(
  uri: string,
  options: CommonOptions & { recursive?: boolean; raw?: boolean },
): Promise<void> {
  return withStores(options, async ({ open, signal }) => {
    const { fs, key } = await open(uri);
    // It comes first, since the jar may find something where we find nothing.
    const warning =
      (await isPattern(fs, key, { signal })) && (await unless(globWarning(fs, key, { signal }), 'forbidden'));
    if (warning) note(warning);
    const isJson = options.format === 'json';
    const { onHidden, report } = hiddenAttempts();
    // The output streams, in JSON too, so that a listing of any length fits in memory.
    let [pending, entries] = [isJson ? '{"entries": [' : '', 0];
    for await (const status of listMatches(fs, key, {
      recursive: options.recursive,
      raw: options.raw,
      onHidden,
      signal,
    })) {
      pending += isJson ? `${entries++ > 0 ? ',' : ''}\n  ${toJson(toEntry(status))}` : toLine(status);
      if (pending.length < FLUSH_AT) continue;
      await write(pending);
      pending = '';
    }
    await write(isJson ? `${pending}\n]}\n` : pending);
    report();
  });
}

function toEntry({ path, type, size, modified }: FileStatus) {
  return { path, type, size, modified: modified?.toISOString() ?? null };
}

function toLine({ path, type, size, modified }: FileStatus): string {
  const time = modified?.toISOString().slice(0, 19).replace('T', ' ') ?? '';
  return `${(type === 'file' ? String(size) : 'DIR').padStart(12)}  ${time.padEnd(19)}  ${printable(path)}${type === 'file' ? '' : '/'}\n`;
}
