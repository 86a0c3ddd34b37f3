import { StocatorError } from '../errors.js';
import type { FileSystem } from '../file-system/file-system.js';
import { folderPrefix, isHiddenFromSpark, withoutSlash } from '../file-system/keys.js';
import type { Sighting } from '../spark/prediction.js';
import { sight, type SightingOptions } from '../spark/sighting.js';
import type { Cancellable, ObjectInfo } from '../store/store.js';
import { parseAttempt } from './attempts.js';
import type { Judged } from './view.js';

/** Everything below a folder, as it was listed. */
export interface Dataset extends Sighting {
  fs: FileSystem;
  /** Without a slash at its end. */
  key: string;
  marker?: ObjectInfo;
}

/** Takes one request a page, and a few more. */
export async function readDataset(fs: FileSystem, path: string, options: Cancellable): Promise<Dataset>;
export async function readDataset(
  fs: FileSystem,
  path: string,
  options: SightingOptions,
): Promise<Dataset | undefined>;
export async function readDataset(
  fs: FileSystem,
  path: string,
  options: SightingOptions,
): Promise<Dataset | undefined> {
  const key = withoutSlash(fs.keyOf(path));
  const sighting = await sight(fs, folderPrefix(key), options);
  const marker = sighting?.around.find((object) => object.key === key);
  if (sighting?.objects.length === 0 && marker?.size)
    throw new StocatorError('invalid', `read the dataset ${fs.uriOf(key)}`, 'it is a file, not a folder.');
  if (sighting?.objects.length === 0 && !marker && key !== '') throw fs.notFound('read the dataset', key);
  return sighting && { ...sighting, fs, key, marker };
}

/** Whether Spark passes over an object when it reads this folder, for a `_` or `.` name on the way. */
export function isHiddenIn(folder: string, key: string): boolean {
  return key.slice(folderPrefix(folder).length).split('/').some(isHiddenFromSpark);
}

/** A slow speculative attempt, or a copy made out of order, may land this long after its own commit. */
const STRAGGLING = 60_000;

/** The attempts of jobs that failed or still run: those with no `_SUCCESS`, or only with an earlier job's. */
export function openAttempts({ objects }: Dataset): Set<Judged> {
  const jobs = new Map<string, { attempts: Judged[]; commit?: string; lateness: number }>();
  for (const judged of objects) {
    const { object, commit } = judged;
    const attempt = parseAttempt(object.key);
    if (!attempt) continue;
    const id = `${commit?.key} ${attempt.job}`;
    const job = jobs.get(id) ?? { attempts: [], commit: commit?.key, lateness: -Infinity };
    job.attempts.push(judged);
    job.lateness = Math.max(
      job.lateness,
      commit ? object.modified.getTime() - commit.modified.getTime() : Infinity,
    );
    jobs.set(id, job);
  }
  const owned = new Set(
    [...jobs.values()].filter(({ lateness }) => lateness <= 0).map(({ commit }) => commit),
  );
  return new Set(
    [...jobs.values()]
      .filter(({ commit, lateness }) => lateness > (owned.has(commit) ? 0 : STRAGGLING))
      .flatMap(({ attempts }) => attempts),
  );
}
