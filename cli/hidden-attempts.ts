import type { Judged } from '../connector/datasets/view.js';
import { count } from '../schemas/text/quantities.js';
import { note } from './terminal.js';

/** Counts the attempts that the right view leaves out, so that none goes unmentioned. */
export function hiddenAttempts() {
  const amounts = new Map<string, number>();
  function onHidden({ role, commit }: Judged): void {
    const noun = role === 'losing' ? 'losing attempt' : role === 'part' && !commit && 'uncommitted part';
    if (noun) amounts.set(noun, (amounts.get(noun) ?? 0) + 1);
  }
  function report(): void {
    if (amounts.size > 0)
      note(
        `Left out: ${[...amounts].map(([noun, amount]) => count(amount, noun)).join(', ')}. --raw includes them.`,
      );
  }
  return { onHidden, report };
}
