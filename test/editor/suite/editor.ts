import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { eventually } from '../cases.js';

export const { endpoints } = globalThis.SUITE_OPTIONS;
export const run = vscode.commands.executeCommand;

/** The two real stores, as paths in the tree and as URIs. */
export const STORES = {
  Ceph: { path: ['production', 'lake', 'sales'], root: 'cos://sales.lake/' },
  Swift: { path: ['production', 'lab', 'archive'], root: 'swift2d://archive.lab/' },
};

/** One case for each store. */
export const onBoth = (name, check) =>
  Object.fromEntries(
    Object.entries(STORES).map(([label, store]) => [`${name} on ${label}`, () => check(store)]),
  );

export const fileUri = (name) => vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, name);

export async function open(name) {
  return (await vscode.window.showTextDocument(fileUri(name))).document;
}

export const positionOf = (document, text, into = 0) =>
  document.positionAt(document.getText().indexOf(text) + into);

export async function replace(document, text, replacement) {
  const edit = new vscode.WorkspaceEdit();
  edit.replace(
    document.uri,
    new vscode.Range(positionOf(document, text), positionOf(document, text, text.length)),
    replacement,
  );
  assert.ok(await vscode.workspace.applyEdit(edit));
}

export async function revert(document) {
  await vscode.window.showTextDocument(document);
  await run('workbench.action.files.revert');
}

export const findings = (uri) =>
  vscode.languages.getDiagnostics(uri).filter(({ source }) => source === 'stocator');
export const finding = (uri, rule) => eventually(rule, () => findings(uri).find(({ code }) => code === rule));

export async function explorer() {
  return (await vscode.extensions.getExtension('stocator-tools.stocator-tools').activate()).explorer;
}

export async function childrenOf(node) {
  const tree = await explorer();
  return (await tree.getChildren(node)).map((child) => ({ node: child, ...tree.getTreeItem(child) }));
}

/** Expands the tree along labels, and gives the last one's item. */
export async function itemAt(...labels) {
  let item;
  for (const label of labels) {
    const children = await childrenOf(item?.node);
    item = children.find((child) => child.label === label);
    assert.ok(
      item,
      `${label} is not among ${children
        .slice(0, 20)
        .map((child) => child.label)
        .join(', ')}`,
    );
  }
  return item;
}

export const labelsUnder = async (...labels) =>
  (await childrenOf((await itemAt(...labels)).node)).map(({ label }) => label);

export const click = ({ command }) => run(command.command, ...command.arguments);
