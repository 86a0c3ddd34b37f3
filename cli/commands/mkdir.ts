import type { CommonOptions } from '../options.js';
import { withStores } from '../session.js';

export function run(uris: string[], options: CommonOptions): Promise<void> {
  return withStores(options, async ({ open, signal }) => {
    for (const uri of uris) {
      const { fs, key } = await open(uri);
      await fs.mkdirs(key, { signal });
    }
  });
}
