import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { eventually } from '../cases.js';
import { fileUri, finding, findings, itemAt, open, positionOf, replace, revert, run } from './editor.js';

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

  async 'a quick fix mends a typo, and Fix All the rest'() {
    const document = await open('mistakes/core-site.xml');
    const { range } = await finding(document.uri, 'unknown-key');
    const [fix] = await run('vscode.executeCodeActionProvider', document.uri, range);
    await vscode.workspace.applyEdit(fix.edit);
    assert.match(document.getText(), /fs.cos.connection.timeout/);
    const [all] = await run('vscode.executeCodeActionProvider', document.uri, range, 'source.fixAll');
    await vscode.workspace.applyEdit(all.edit);
    await eventually('only unsafe fixes', () =>
      findings(document.uri).every(({ code }) => /missing-key|wrong-scope|small-streamed-parts/.test(code)),
    );
    await revert(document);
  },

  async 'renaming a service reaches its keys and URIs in other files'() {
    const document = await open('production/spark-defaults.conf');
    const edit = await run(
      'vscode.executeDocumentRenameProvider',
      document.uri,
      positionOf(document, 'lake', 1),
      'sea',
    );
    const counts = Object.fromEntries(
      edit.entries().map(([uri, edits]) => [uri.path.split('/').at(-1), edits.length]),
    );
    assert.deepEqual([counts['core-site.xml'], counts['spark-defaults.conf']], [3, 1]);
  },

  async 'a job is checked, its URI links to the tree, and its own service can be tested'() {
    const document = await open('jobs/report.py');
    assert.equal(document.getText((await finding(document.uri, 'unknown-service')).range), 'Inline');
    const links = await run('vscode.executeLinkProvider', document.uri);
    const { target } = links.find((link) => link.target?.scheme === 'command');
    assert.equal((await run(target.path, ...JSON.parse(target.query))).key, 'raw/');
    assert.equal(
      (await run('stocator.testConnection', (await itemAt('jobs/report.py', 'inline')).node))[0].ok,
      true,
    );
    await run('workbench.action.closeAllEditors');
  },

  async "a notebook's cell is checked with another cell's constant"() {
    const notebook = await vscode.workspace.openNotebookDocument(fileUri('jobs/explore.ipynb'));
    await vscode.window.showNotebookDocument(notebook);
    const document = await vscode.workspace.openTextDocument(notebook.cellAt(1).document.uri);
    const { range } = await finding(document.uri, 'unknown-key');
    const [fix] = await run('vscode.executeCodeActionProvider', document.uri, range);
    assert.deepEqual(
      fix.edit.get(document.uri).map(({ newText }) => newText),
      ['.threads.max'],
    );
    assert.deepEqual(findings(notebook.cellAt(0).document.uri), []);
    await run('workbench.action.closeAllEditors');
  },

  async 'a selection is converted to XML'() {
    const document = await open('production/spark-defaults.conf');
    vscode.window.activeTextEditor.selection = new vscode.Selection(1, 0, 2, 0);
    await run('stocator.convertSelection');
    assert.notEqual(vscode.window.activeTextEditor.document, document);
    assert.match(vscode.window.activeTextEditor.document.getText(), /<name>fs.cos.multipart.size<\/name>/);
    await run('workbench.action.revertAndCloseActiveEditor');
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
