import { setTimeout as sleep } from 'node:timers/promises';

/** Runs named cases in turn. Inside VS Code there is no test runner to do it. */
export async function runCases(cases, { only = '', onFailure = () => {} } = {}) {
  let [passed, failed] = [0, 0];
  for (const [name, run] of Object.entries(cases).filter(([each]) => new RegExp(only).test(each))) {
    try {
      await Promise.race([
        run(),
        sleep(90_000, undefined, { ref: false }).then(() => Promise.reject(new Error('It did not end.'))),
      ]);
      passed++;
      console.log(`  ok    ${name}`);
    } catch (error) {
      failed++;
      console.log(`  FAIL  ${name}\n${error.stack?.split('\n').slice(0, 25).join('\n')}`);
      await onFailure(name);
    }
  }
  console.log(`${passed} passed, ${failed} failed`);
  return failed === 0;
}

/** Asks until the answer is something. */
export async function eventually(what, ask) {
  for (const deadline = Date.now() + 30_000; Date.now() < deadline; await sleep(100)) {
    const answer = await ask();
    if (answer) return answer;
  }
  throw new Error(`Never saw ${what}.`);
}
