import { readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { decode } from '../text/encoding.js';
import { MAX_FILE_BYTES, refused, TOO_LARGE, type Source } from '../text/source.js';
import type { Files } from './files.js';

const MAX_CACHED_FILES = 500;

/** The only I/O in schemas/. The server, the command and the library must all read files alike. */
export function diskFiles(): Files {
  const cache = new Map<string, { stamp: string; source: Source }>();
  return {
    read(path) {
      try {
        const stats = statSync(path, { throwIfNoEntry: false });
        // A pipe or a device could block for ever.
        if (!stats?.isFile()) return undefined;
        if (stats.size > MAX_FILE_BYTES) return refused(path, TOO_LARGE);
        const stamp = `${stats.mtimeMs} ${stats.ctimeMs} ${stats.size}`;
        const cached = cache.get(path);
        if (cached?.stamp === stamp) return cached.source;
        const source = decode(path, readFileSync(path));
        if (cache.size >= MAX_CACHED_FILES) cache.clear();
        cache.set(path, { stamp, source });
        return source;
      } catch (error) {
        const { code } = error as NodeJS.ErrnoException;
        return code === 'ENOTDIR' ? undefined : refused(path, `The file cannot be read (${code}).`);
      }
    },
    list(folder) {
      try {
        return readdirSync(folder, { withFileTypes: true })
          .filter((entry) => !entry.isDirectory())
          .map(({ name }) => join(folder, name));
      } catch {
        return [];
      }
    },
  };
}

/** Lays unsaved buffers over the disk. */
export function withBuffers(disk: Files, buffers: Map<string, Source>): Files {
  return {
    read: (path) => buffers.get(path) ?? disk.read(path),
    list: (folder) => [
      ...new Set([...disk.list(folder), ...[...buffers.keys()].filter((path) => dirname(path) === folder)]),
    ],
  };
}
