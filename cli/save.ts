import { chmodSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { encode } from '../schemas/text/encoding.js';
import type { Source } from '../schemas/text/source.js';

/** Replaces a file whole or not at all, in its own encoding and with its own permissions. A link stays a link. */
export function save(source: Source): void {
  const path = realpathSync(source.path);
  const draft = `${path}.${process.pid}.tmp`;
  const { mode } = statSync(path);
  try {
    writeFileSync(draft, encode(source), { mode, flag: 'wx' });
    chmodSync(draft, mode);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}
