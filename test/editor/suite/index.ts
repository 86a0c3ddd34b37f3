import { runCases } from '../cases.js';
import { browsing } from './browsing.js';
import { diagnosing } from './diagnosing.js';
import { editing } from './editing.js';

export async function run() {
  if (!(await runCases({ ...editing, ...browsing, ...diagnosing }, globalThis.SUITE_OPTIONS)))
    throw new Error('The suite failed.');
}
