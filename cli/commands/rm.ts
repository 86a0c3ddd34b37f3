import { unless } from '../../connector/errors.js';
import { describeTally } from '../../schemas/text/quantities.js';
import type { CommonOptions } from '../options.js';
import { withProgress } from '../progress.js';
import { withStores } from '../session.js';
import { note } from '../terminal.js';

export function run(
  uris: string[],
  options: CommonOptions & { recursive?: boolean; force?: boolean },
): Promise<void> {
  return withStores(options, async ({ matches, signal }) => {
    const targets = [];
    for (const uri of uris)
      targets.push(
        ...((await (options.force ? unless(matches(uri, true), 'not-found') : matches(uri, true))) ?? []),
      );
    for (const { fs, key, path } of targets) {
      const done = await withProgress('Deleting', (onProgress) =>
        fs.delete(key, { recursive: options.recursive, onProgress, signal }),
      );
      note(`Deleted ${path}: ${describeTally(done, 'object')}.`);
    }
  });
}
