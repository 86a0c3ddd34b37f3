import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { childrenOf, click, itemAt, labelsUnder, onBoth } from './editor.js';

export const browsing = {
  ...onBoth('the tree lists folders and opens an object', async ({ path }) => {
    assert.deepEqual(await labelsUnder(...path, 'raw'), ['orders.csv']);
    await click(await itemAt(...path, 'README.txt'));
    assert.match(vscode.window.activeTextEditor.document.getText(), /^Sample data/);
  }),

  ...onBoth('a large folder loads page by page', async ({ path }) => {
    const { node } = await itemAt(...path, 'many');
    const first = await childrenOf(node);
    assert.deepEqual([first.length, first.at(-1).label], [1001, 'Load more']);
    await click(first.at(-1));
    const all = await childrenOf(node);
    assert.deepEqual([all.length, all.at(-1).label], [1100, '1099.txt']);
  }),

  async 'a refused login shows in place'() {
    assert.match((await labelsUnder('staging', 'badcos'))[0], /secret key is wrong/);
  },
};
