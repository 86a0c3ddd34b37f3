import type { Origin } from '../../schemas/deployment/entry.js';

export type Status = 'pass' | 'warn' | 'fail' | 'skip';

export interface Outcome {
  status: Status;
  /** What was seen. */
  detail: string;
  /** What to change. */
  fix?: string;
  /** The key to change, and where it is set. */
  origin?: Origin;
  /** The value that the key should have, where only one is right. */
  wanted?: string;
}

export interface Step extends Outcome {
  name: string;
  ms: number;
}

export interface Report {
  ok: boolean;
  /** `cos://lake`, or the URI that was tested. */
  subject: string;
  target: string;
  /** The machine that ran the steps. A cluster may see another network. */
  machine: string;
  steps: Step[];
  /** One sentence: what is wrong, and what to change. */
  conclusion: string;
}

export const pass = (detail: string): Outcome => ({ status: 'pass', detail });
export const skip = (detail: string): Outcome => ({ status: 'skip', detail });

export function conclude(steps: Step[]): string {
  const failed = steps.find(({ status }) => status === 'fail');
  const worst = failed ?? steps.find(({ status }) => status === 'warn');
  if (!worst) return 'Everything that was tested works, so Spark should be able to use this service.';
  const fix = worst.fix ? `; ${worst.fix.charAt(0).toLowerCase()}${worst.fix.slice(1)}` : '.';
  const finding = worst.detail.replace(/\.$/, '') + fix;
  if (!failed) return `It works, with a warning: ${finding}`;
  const connected = steps.some(({ name, status }) => name === 'authentication' && status === 'pass');
  return connected && ['configuration', 'class path'].includes(failed.name)
    ? `We can connect, but Spark could not: ${finding}`
    : finding;
}
