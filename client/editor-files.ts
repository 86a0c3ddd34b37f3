import * as vscode from 'vscode';
import { diskFiles, withBuffers } from '../schemas/deployment/disk.js';
import type { Files } from '../schemas/deployment/files.js';
import { sourceOf } from '../schemas/text/source.js';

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
