import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createProtocolConnection } from 'vscode-languageserver/node';

/** Talks to a language server over its standard input and output. */
export async function startLanguageServer(args, folder, { settings = {}, initializationOptions } = {}) {
  const child = spawn(process.execPath, args, { stdio: ['pipe', 'pipe', 'inherit'] });
  const connection = createProtocolConnection(child.stdout, child.stdin);
  const uri = (name) => pathToFileURL(join(folder, name)).href;
  const workspaceFolders = [{ uri: uri('.'), name: 'test' }];
  const waiting = new Map();
  let version = 0;
  connection.onNotification('textDocument/publishDiagnostics', (params) =>
    waiting.get(decodeURIComponent(params.uri).toLowerCase())?.(params.diagnostics),
  );
  connection.onRequest('workspace/workspaceFolders', () => workspaceFolders);
  connection.onRequest('workspace/configuration', ({ items }) =>
    items.map(({ section }) => settings[section] ?? {}),
  );
  connection.listen();
  const capabilities = { workspace: { workspaceFolders: true, configuration: true } };
  await connection.sendRequest('initialize', {
    processId: process.pid,
    rootUri: uri('.'),
    workspaceFolders,
    capabilities,
    initializationOptions,
  });
  await connection.sendNotification('initialized', {});

  return {
    child,
    uri,
    notify: (method, params) => connection.sendNotification(method, params),
    request: (method, params) => connection.sendRequest(method, params),
    ask: (method, name, params) =>
      connection.sendRequest(`textDocument/${method}`, { textDocument: { uri: uri(name) }, ...params }),
    /** The next diagnostics that are published for a file. */
    diagnostics: (name) =>
      new Promise((resolve) => waiting.set(decodeURIComponent(uri(name)).toLowerCase(), resolve)),
    open: (name, text, languageId = 'xml') =>
      connection.sendNotification('textDocument/didOpen', {
        textDocument: { uri: uri(name), languageId, version: ++version, text },
      }),
    change: (name, text, range) =>
      connection.sendNotification('textDocument/didChange', {
        textDocument: { uri: uri(name), version: ++version },
        contentChanges: [{ text, range }],
      }),
    stop() {
      connection.dispose();
      child.kill();
    },
  };
}
