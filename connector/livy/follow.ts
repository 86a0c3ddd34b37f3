import { setTimeout as sleep } from 'node:timers/promises';
import { MASK } from '../../schemas/catalogue/secrets.js';
import { isKind } from '../errors.js';
import type { Cancellable } from '../store/store.js';
import type { Livy } from './livy.js';
import { LogRing } from './log-ring.js';

export interface FollowOptions extends Cancellable {
  onLine: (line: string) => void;
  /** Hears of states and of gaps in the log, in a sentence. */
  onNote: (note: string) => void;
  /** Masked wherever the job prints them. */
  secrets: string[];
}

export interface Ending {
  state: string;
  /** The log's last lines. */
  log: string;
}

const FINAL = new Set(['success', 'dead', 'killed', 'error']);
const KEPT_LINES = 5000;
const PAUSES = { busy: 20, idle: 300 };

/** Follows a batch to its end. The signal kills it. */
export async function follow(
  livy: Livy,
  id: number,
  { signal, onLine, onNote, secrets }: FollowOptions,
): Promise<Ending> {
  const ring = new LogRing();
  let [tail, state, hadGap] = [[] as string[], '', false];
  async function readLog(): Promise<number> {
    const log = await livy.log(id, { signal });
    const { lines, mayHaveGap } = log ? ring.advance(log) : { lines: [], mayHaveGap: false };
    if (mayHaveGap && (lines.length > 0 || !hadGap))
      onNote('Some lines may be missing here: Livy keeps only the last of them.');
    hadGap = mayHaveGap;
    const masked = lines.map((line) => secrets.reduce((text, secret) => text.replaceAll(secret, MASK), line));
    masked.forEach((line) => onLine(line));
    tail = [...tail, ...masked].slice(-KEPT_LINES);
    return lines.length;
  }
  try {
    while (!FINAL.has(state)) {
      // Livy forgets a batch that someone deletes.
      const now = (await livy.state(id, { signal })) ?? 'killed';
      const amount = await readLog();
      if (now !== state && !FINAL.has(now)) onNote(`The batch ${id} is ${now}.`);
      state = now;
      await sleep(amount > 0 ? PAUSES.busy : PAUSES.idle);
    }
    // The state can run ahead of the output.
    while ((await readLog()) > 0) await sleep(PAUSES.idle);
  } catch (error) {
    if (!isKind(error, 'cancelled')) throw error;
    if (!FINAL.has(state)) {
      await livy.kill(id);
      state = 'killed';
    }
  }
  return { state, log: tail.join('\n') };
}
