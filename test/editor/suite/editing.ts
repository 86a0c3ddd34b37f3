import assert from 'node:assert/strict';
import { eventually } from '../cases.js';
import { finding, findings, open, positionOf, replace, revert, run } from './editor.js';

export const editing = {
  async 'a typo gets a finding on its exact range, and loses it when mended'() {
    const document = await open('production/core-site.xml');
    await replace(document, 'lake.access.key', 'lake.acess.key');
    const { range, message } = await finding(document.uri, 'unknown-key');
    assert.equal(document.getText(range), 'fs.cos.lake.acess.key');
    assert.match(message, /Did you mean fs.cos.lake.access.key/);
    await revert(document);
    await eventually('no finding', () => findings(document.uri).length === 0);
  },

  async 'hover shows the effective value, and masks a secret'() {
    const document = await open('production/core-site.xml');
    const [{ contents }] = await run(
      'vscode.executeHoverProvider',
      document.uri,
      positionOf(document, 'secret.key'),
    );
    assert.match(contents[0].value, /HMAC secret key[^]*Effective: `\*+`/);
  },

  async 'completion offers keys in spark-defaults.conf'() {
    const document = await open('production/spark-defaults.conf');
    const { items } = await run(
      'vscode.executeCompletionItemProvider',
      document.uri,
      positionOf(document, 'multipart'),
    );
    assert.ok(items.some(({ label }) => label === 'spark.hadoop.fs.cos.lake.create.bucket'));
  },
};
