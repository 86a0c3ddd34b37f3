import { count } from '../../schemas/text/quantities.js';
import type { Judged } from '../datasets/view.js';
import { unless } from '../errors.js';
import type { FileSystem } from '../file-system/file-system.js';
import { ancestorsOf, folderPrefix, parentOf, SUCCESS, withoutSlash } from '../file-system/keys.js';
import type { Cancellable, ObjectInfo } from '../store/store.js';
import { predictRead, RECORDED_VERSION, type Sighting } from './prediction.js';
import { jarGlobPrefix } from './spark-files.js';

export interface SightingOptions extends Cancellable {
  /** Give up on a listing of more pages. */
  maxPages?: number;
}

/** Lists all below a prefix, and looks around it with a few requests, however many parts there are. */
export async function sight(
  fs: FileSystem,
  prefix: string,
  { signal, maxPages = Infinity }: SightingOptions,
): Promise<Sighting | undefined> {
  const objects: Judged[] = [];
  let pages = 0;
  for await (const page of fs.judged(prefix, { signal })) {
    if (!page.isLast && ++pages >= maxPages) return undefined;
    objects.push(...page.objects);
  }
  const isFolder = prefix === folderPrefix(prefix);
  const folder = withoutSlash(isFolder ? prefix : parentOf(prefix));
  const look = (key: string) => unless(fs.head(key, { signal }, 'fresh'), 'forbidden');
  const marker = folder === '' ? undefined : await look(folder);
  const around: (ObjectInfo | undefined)[] = [marker];
  if (fs.settings.jar?.store === 'swift' && isFolder && !marker && folder !== '') {
    around.push((await fs.store.list(fs.bucket, { prefix: folder, limit: 1, signal })).objects[0]);
  }
  // The jar looks for a _SUCCESS above such a name, where the right view has no reason to.
  if (fs.settings.jar?.store === 'cos' && prefix.includes('part-')) {
    for (const above of ancestorsOf(prefix.slice(0, prefix.indexOf('part-') + 1)))
      around.push(await look(above + SUCCESS));
  }
  return { objects, around: around.filter((object) => object !== undefined) };
}

const GLOB_PAGES = 20;

/** A sentence, if Spark would read other files for a glob than Hadoop's rules and the right view give. */
export async function globWarning(
  fs: FileSystem,
  pattern: string,
  { signal }: Cancellable,
): Promise<string | undefined> {
  const { jar } = fs.settings;
  if (!jar) return undefined;
  const sighting = await sight(fs, jarGlobPrefix(pattern), { signal, maxPages: GLOB_PAGES });
  if (!sighting)
    return `More than ${count(GLOB_PAGES * 1000, 'object')} start like this glob, so it was not compared with what Stocator would match.`;
  const { files, extra, missing } = predictRead(jar, sighting, pattern, true);
  if (extra.length + missing.length === 0) return undefined;
  const some = (verb: string, keys: string[]) =>
    keys.length > 0 ? `${verb} ${count(keys.length, 'file')}, such as ${keys[0]}` : [];
  const outcome =
    files.length === 0
      ? 'find nothing for this glob'
      : [some('miss', missing), some('also read', extra)].flat().join(', and ');
  return `Spark would ${outcome}: Stocator matches and lists in its own way${jar.version === RECORDED_VERSION ? '' : ` (an estimate for ${jar.version})`}.`;
}
