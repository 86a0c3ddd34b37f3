import { expect, it } from 'vitest';
import { recordedLines } from '../support/recordings.js';
import { disagreement, wrongAlarm } from '../support/verdicts.js';

const verdicts = recordedLines('verdicts.jsonl.gz');
const faults = (check) =>
  verdicts.flatMap((verdict) => (check(verdict) ? `${verdict.id}: ${check(verdict)}` : []));

it('predicts what the jar did with each of the recorded deployments', () => {
  expect(verdicts).toHaveLength(2400);
  expect(faults(disagreement)).toEqual([]);
});

it('raises an alarm wherever the jar failed, and none where all was right', () => {
  expect(faults(wrongAlarm)).toEqual([]);
});
