import assert from 'node:assert/strict';
import { click, itemAt, onBoth, open, run } from './editor.js';

const test = async (...labels) => (await run('stocator.testConnection', (await itemAt(...labels)).node))[0];

export const diagnosing = {
  ...onBoth('Test Connection passes from the tree', async ({ path }) => {
    const { ok, steps } = await test(...path);
    assert.deepEqual([ok, steps.find(({ name }) => name === 'read').status], [true, 'pass']);
  }),

  async 'Test Connection passes with v1 auth'() {
    assert.equal((await test('staging', 'legacy')).ok, true);
  },

  async 'Test Connection names a wrong secret, from the code lens'() {
    const document = await open('staging/core-site.xml');
    const lenses = await run('vscode.executeCodeLensProvider', document.uri);
    const [[cos], [swift]] = [await click(lenses[0]), await click(lenses[1])];
    assert.match(cos.conclusion, /secret key is wrong.*fs.cos.badcos.secret.key \(core-site.xml:\d+\)/);
    assert.match(swift.conclusion, /password is wrong.*badswift.password/);
  },
};
