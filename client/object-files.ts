import * as vscode from 'vscode';
import type { Connections } from './connections.js';
import { fromEditorUri } from './object-uri.js';

/** Lets the editor open objects as files. */
export class ObjectFiles implements vscode.FileSystemProvider {
  readonly onDidChangeFile = new vscode.EventEmitter<vscode.FileChangeEvent[]>().event;

  constructor(private readonly connections: Connections) {}

  async stat(uri: vscode.Uri): Promise<vscode.FileStat> {
    const address = fromEditorUri(uri);
    const { type, size, modified } = await (await this.connections.fileSystem(address)).status(address.key);
    const mtime = modified?.getTime() ?? 0;
    return {
      type: type === 'file' ? vscode.FileType.File : vscode.FileType.Directory,
      size,
      ctime: mtime,
      mtime,
    };
  }

  async readFile(uri: vscode.Uri): Promise<Uint8Array> {
    const address = fromEditorUri(uri);
    return (await this.connections.fileSystem(address)).read(address.key);
  }

  watch(): vscode.Disposable {
    return new vscode.Disposable(() => {});
  }

  readDirectory = refuse;
  createDirectory = refuse;
  writeFile = refuse;
  delete = refuse;
  rename = refuse;
}

function refuse(): never {
  throw vscode.FileSystemError.NoPermissions();
}
