import { createConnection, TextDocumentSyncKind, type ServerCapabilities } from 'vscode-languageserver/node';
import { DEPLOYMENTS_CHANGED, type InitializationOptions, type Requests } from '../../schemas/protocol.js';
import { findDeployments } from '../features/deployments.js';
import { summarize } from '../features/summary.js';
import { Publisher } from './diagnostics.js';
import { Documents, pathOf } from './documents.js';
import { serveReading } from './reading-features.js';

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  completionProvider: { triggerCharacters: ['.', '>', '='] },
  codeLensProvider: {},
  workspace: { workspaceFolders: { supported: true } },
};

/** Serves the Language Server Protocol on standard input and output. */
export function serve(): void {
  const connection = createConnection(process.stdin, process.stdout);
  let options: InitializationOptions = {};
  const documents = new Documents(connection, (path) => publisher.schedule(path));
  const publisher: Publisher = new Publisher(connection, documents, () => {
    if (options.hasCommands) void connection.sendNotification(DEPLOYMENTS_CHANGED);
  });
  const onRequest = <M extends keyof Requests>(
    method: M,
    answer: (params: Requests[M][0]) => Requests[M][1] | Promise<Requests[M][1]>,
  ) => connection.onRequest(method as string, answer as (params: object) => unknown);

  connection.onInitialize(({ initializationOptions }) => {
    options = (initializationOptions as InitializationOptions | undefined) ?? {};
    return { capabilities: CAPABILITIES, serverInfo: { name: 'stocator' } };
  });
  connection.onDidChangeWatchedFiles(() => publisher.schedule());
  serveReading(connection, documents, () => options.hasCommands === true);

  onRequest('stocator/deployments', async () => {
    const folders = (await connection.workspace.getWorkspaceFolders()) ?? [];
    return findDeployments(
      documents.workspace,
      folders.flatMap(({ uri }) => pathOf(uri) ?? []),
      documents.openPaths(),
    );
  });
  onRequest('stocator/deploymentOf', (params) => {
    const file = documents.file(params);
    return file ? summarize(file.analysis) : null;
  });
  connection.listen();
}
