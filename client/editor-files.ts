import * as vscode from 'vscode';
import { diskFiles, withBuffers } from '../schemas/deployment/disk.js';
import type { Files } from '../schemas/deployment/files.js';
import type { Edit } from '../schemas/edits.js';
import { rangeOf, sourceOf } from '../schemas/text/source.js';

const disk = diskFiles();

/** The disk, with the editor's unsaved changes over it. */
export function editorFiles(): Files {
  const unsaved = vscode.workspace.textDocuments.filter(
    ({ isDirty, uri }) => isDirty && uri.scheme === 'file',
  );
  return withBuffers(
    disk,
    new Map(
      unsaved.map((document) => [document.uri.fsPath, sourceOf(document.uri.fsPath, document.getText())]),
    ),
  );
}

export async function revealLine(file: string, line = 1): Promise<void> {
  const position = new vscode.Position(line - 1, 0);
  await vscode.window.showTextDocument(vscode.Uri.file(file), {
    selection: new vscode.Range(position, position),
    viewColumn: vscode.ViewColumn.One,
  });
}

/** Edits through the editor, so that they can be undone. A file that had no unsaved changes is saved again. */
export async function applyAndSave(edits: Edit[]): Promise<void> {
  const change = new vscode.WorkspaceEdit();
  const uris = [...new Set(edits.map(({ source }) => source.path))].map((path) => vscode.Uri.file(path));
  const unsaved = vscode.workspace.textDocuments
    .filter(({ isDirty }) => isDirty)
    .map(({ uri }) => uri.fsPath);
  for (const uri of uris) if (!disk.read(uri.fsPath)) change.createFile(uri, { ignoreIfExists: true });
  for (const { source, span, text } of edits) {
    const { start, end } = rangeOf(source, span);
    change.replace(
      vscode.Uri.file(source.path),
      new vscode.Range(start.line, start.character, end.line, end.character),
      text,
    );
  }
  if (!(await vscode.workspace.applyEdit(change))) throw new Error('The editor refused the change.');
  for (const uri of uris)
    if (!unsaved.includes(uri.fsPath)) await (await vscode.workspace.openTextDocument(uri)).save();
}
