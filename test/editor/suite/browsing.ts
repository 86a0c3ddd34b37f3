import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { openFileSystem } from '../../../connector/index.js';
import { cosKeys, swiftKeys } from '../../support/services.js';
import { eventually } from '../cases.js';
import {
  childrenOf,
  click,
  endpoints,
  fileUri,
  itemAt,
  labelsUnder,
  onBoth,
  replace,
  revert,
  run,
  STORES,
} from './editor.js';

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

  ...onBoth('a Spark output is one dataset, with its losing attempts hidden', async ({ path }) => {
    const summary = (name) =>
      eventually(name, async () => /part/.exec((await itemAt(...path, name)).description)?.input);
    assert.match(await summary('orders'), /^committed · 2 parts · [\d.]+ B · 1 losing attempt$/);
    assert.match(await summary('cities'), /^Spark misreads it/);
    assert.deepEqual(await labelsUnder(...path, 'orders'), [
      'Show 1 losing attempt',
      '_SUCCESS',
      'part-00000-c000.csv',
      'part-00001-c000.csv',
    ]);
    await click(await itemAt(...path, 'orders', 'Show 1 losing attempt'));
    assert.equal((await labelsUnder(...path, 'orders')).length, 5);
    await summary('orders-failed');
    assert.match((await labelsUnder(...path, 'orders-failed')).join(), /Not committed: there is no _SUCCESS/);
  }),

  ...onBoth('Go to URI finds an object beyond the first page', async ({ path, root }) => {
    await run('stocator.refresh', (await itemAt(...path)).node);
    const node = await run('stocator.goToUri', `${root}many/1050.txt`, fileUri('production').fsPath);
    assert.deepEqual([node.key, vscode.window.activeTextEditor.document.getText()], ['many/1050.txt', 'x']);
  }),

  ...onBoth('the URI, the key and a snippet can be copied', async ({ path, root }) => {
    const copied = async (command, ...labels) =>
      run(command, (await itemAt(...path, ...labels)).node).then(() => vscode.env.clipboard.readText());
    assert.equal(await copied('stocator.copyUri', 'README.txt'), `${root}README.txt`);
    assert.match(
      await copied('stocator.copyKey', 'orders', 'part-00000-c000.csv'),
      /^orders\/part-00000-.*-attempt_/,
    );
    assert.equal(
      await copied('stocator.copySnippet', 'orders'),
      `spark.read.format("csv").option("header", "true").load("${root}orders")`,
    );
  }),

  ...onBoth('Parquet, CSV and JSON Lines have previews', async ({ path }) => {
    const preview = async (...labels) => run('stocator.preview', (await itemAt(...path, ...labels)).node);
    for (const codec of ['snappy', 'gzip', 'zstd'])
      assert.deepEqual((await preview('typed', `${codec}.parquet`)).rows[0].slice(0, 2), [
        '9007199254740993',
        '12345678901234567890.123456',
      ]);
    assert.equal((await preview('orders')).rows.length, 50);
    assert.deepEqual((await preview('cities')).columns.at(-1), { name: 'day', type: 'date' });
    assert.deepEqual((await preview('logs', 'events.json.gz')).rows, [['9007199254740993', '<img src=x>']]);
    await run('workbench.action.closeAllEditors');
  }),

  ...onBoth('saving keeps the content type, and spares what changed meanwhile', async ({ path, root }) => {
    const fs = await openFileSystem(root, { conf: { ...cosKeys(endpoints), ...swiftKeys(endpoints) } });
    await fs.create('scratch/note', 'one', { contentType: 'text/x-note', metadata: { owner: 'lab' } });
    await run('stocator.refresh', (await itemAt(...path)).node);
    await click(await itemAt(...path, 'scratch', 'note'));
    const { document } = vscode.window.activeTextEditor;
    await replace(document, 'one', 'two');
    assert.ok(await document.save());
    const { contentType, metadata } = await fs.status('scratch/note');
    assert.deepEqual(
      [String(await fs.read('scratch/note')), contentType, metadata],
      ['two', 'text/x-note', { owner: 'lab' }],
    );

    await replace(document, 'two', 'own');
    await fs.create('scratch/note', 'six');
    await document.save();
    assert.deepEqual([String(await fs.read('scratch/note')), document.isDirty], ['six', true]);
    await revert(document);
    await replace(document, 'six', 'ten');
    assert.ok(await document.save());
    await run('workbench.action.closeAllEditors');
    await fs.close();
  }),

  async "VS Code's proxy serves both stores"() {
    const http = vscode.workspace.getConfiguration('http');
    for (const { path } of Object.values(STORES)) {
      const listWith = async (password) => {
        await http.update('proxy', `http://walker:${password}@127.0.0.1:${endpoints.proxyPort}`, true);
        await run('stocator.refresh', (await itemAt(...path.slice(0, 2))).node);
        return labelsUnder(...path.slice(0, 2));
      };
      assert.match((await listWith('wrong'))[0], /\.$/);
      assert.ok(!(await listWith('proxy-testing')).some((label) => label.endsWith('.')));
    }
    await http.update('proxy', undefined, true);
  },

  async 'a refused login shows in place'() {
    assert.match((await labelsUnder('staging', 'badcos'))[0], /secret key is wrong/);
  },
};
