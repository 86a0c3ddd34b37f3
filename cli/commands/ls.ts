import type { Judged } from '../../connector/datasets/view.js';
import { listMatches } from '../../connector/file-system/patterns.js';
import type { FileStatus } from '../../connector/file-system/status.js';
import { count } from '../../schemas/text/quantities.js';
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
    const isJson = options.format === 'json';
    const hidden = new Map<string, number>();
    const onHidden = (judged: Judged) => {
      const noun = hiddenAs(judged);
      if (noun) hidden.set(noun, (hidden.get(noun) ?? 0) + 1);
    };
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
    if (hidden.size > 0)
      note(
        `Not shown: ${[...hidden].map(([noun, amount]) => count(amount, noun)).join(', ')}. Use --raw to see them.`,
      );
  });
}

function hiddenAs({ role, commit }: Judged): string | undefined {
  if (role === 'losing') return 'losing attempt';
  if (role === 'part' && !commit) return 'uncommitted part';
  return undefined;
}

export function toEntry({ path, type, size, modified }: FileStatus) {
  return { path, type, size, modified: modified?.toISOString() ?? null };
}

function toLine({ path, type, size, modified }: FileStatus): string {
  const time = modified?.toISOString().slice(0, 19).replace('T', ' ') ?? '';
  return `${(type === 'file' ? String(size) : 'DIR').padStart(12)}  ${time.padEnd(19)}  ${printable(path)}${type === 'file' ? '' : '/'}\n`;
}
