import { StocatorError } from '../errors.js';

/** A token that everyone shares: asked for once, and again when it is about to expire or was refused. */
export class Renewing<T extends { renewAt: number }> {
  private pending?: Promise<T>;
  private current?: T;

  constructor(private readonly obtain: () => Promise<T>) {}

  /** One caller's cancelling must not fail the others, so `obtain` gets no signal; the caller just stops waiting. */
  async get(signal?: AbortSignal): Promise<T> {
    if (this.current && Date.now() < this.current.renewAt) return this.current;
    this.pending ??= this.obtain()
      .then((value) => (this.current = value))
      .finally(() => (this.pending = undefined));
    return signal ? untilCancelled(this.pending, signal) : this.pending;
  }

  /** Only the refused value is dropped, so that many refusals cause one renewal. */
  drop(refused: T): void {
    if (this.current === refused) this.current = undefined;
  }
}

function untilCancelled<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const cancel = () => reject(new StocatorError('cancelled', 'log in', 'it was cancelled.'));
    if (signal.aborted) cancel();
    signal.addEventListener('abort', cancel, { once: true });
    work
      .then(resolve, reject)
      .finally(() => signal.removeEventListener('abort', cancel))
      .catch(() => {});
  });
}

/** Early enough for a slow request to finish, and never before half of the lifetime has passed. */
export function renewalTime(lifetime: number, margin = Math.min(lifetime / 5, 600_000)): number {
  return Date.now() + Math.max(lifetime - margin, lifetime / 2);
}
