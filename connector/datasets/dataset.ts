import { StocatorError, unless } from '../errors.js';
import type { FileSystem } from '../file-system/file-system.js';
import { folderPrefix, isHiddenFromSpark, withoutSlash } from '../file-system/keys.js';
import type { Cancellable, ObjectInfo } from '../store/store.js';
import { parseAttempt } from './attempts.js';
import type { Judged } from './view.js';

/** Everything below a folder, as it was listed. */
export interface Dataset {
  fs: FileSystem;
  /** Without a slash at its end. */
  key: string;
  marker?: ObjectInfo;
  objects: Judged[];
}

/** Takes one request a page, and a few more. */
export async function readDataset(
  fs: FileSystem,
  path: string,
  { signal }: Cancellable = {},
): Promise<Dataset> {
  const key = withoutSlash(fs.keyOf(path));
  const objects: Judged[] = [];
  for await (const page of fs.judged(folderPrefix(key), { signal })) objects.push(...page.objects);
  const marker = key === '' ? undefined : await unless(fs.head(key, { signal }, 'fresh'), 'forbidden');
  if (objects.length === 0 && marker?.size)
    throw new StocatorError('invalid', `read the dataset ${fs.uriOf(key)}`, 'it is a file, not a folder.');
  if (objects.length === 0 && !marker && key !== '') throw fs.notFound('read the dataset', key);
  return { fs, key, marker, objects };
}

/** Whether Spark passes over an object when it reads this folder, for a `_` or `.` name on the way. */
export function isHiddenIn(folder: string, key: string): boolean {
  return key.slice(folderPrefix(folder).length).split('/').some(isHiddenFromSpark);
}

/** A slow speculative attempt may land this long after its own job's commit. */
const STRAGGLING = 60_000;

/** The attempts of jobs that failed or still run: those with no `_SUCCESS`, or only with one from before their time. */
export function openAttempts({ objects }: Dataset): Set<Judged> {
  const attempts = objects.flatMap((judged) => {
    const job = parseAttempt(judged.object.key)?.job;
    return job === undefined ? [] : { judged, job: `${judged.commit?.key} ${job}` };
  });
  const jobsPerCommit = new Map<string | undefined, Set<string>>();
  for (const { judged, job } of attempts)
    jobsPerCommit.set(
      judged.commit?.key,
      (jobsPerCommit.get(judged.commit?.key) ?? new Set<string>()).add(job),
    );
  const isOpen = ({ object, commit }: Judged) =>
    !commit ||
    object.modified.getTime() >
      commit.modified.getTime() + (jobsPerCommit.get(commit.key)?.size === 1 ? STRAGGLING : 0);
  const openJobs = new Set(attempts.filter(({ judged }) => isOpen(judged)).map(({ job }) => job));
  return new Set(attempts.filter(({ job }) => openJobs.has(job)).map(({ judged }) => judged));
}
