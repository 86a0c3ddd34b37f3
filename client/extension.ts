import * as vscode from 'vscode';
import { TEST_CONNECTION, type ServiceAddress } from '../schemas/protocol.js';
import { configurationCommands } from './configuration-commands.js';
import { Connections } from './connections.js';
import { ConnectionTests, type Patient } from './doctor/test-connection.js';
import { Explorer } from './explorer/explorer.js';
import type { MoreNode, Node, ObjectNode } from './explorer/nodes.js';
import { Server } from './language-client.js';
import { registerCommands } from './messages.js';
import { ObjectFiles } from './object-files.js';
import { OBJECT_SCHEME, toEditorUri } from './object-uri.js';
import { allServices, pickService } from './pick-service.js';
import { TargetStatus } from './target-status.js';

/** The tree is returned for the editor tests, since VS Code has no API that reads one. */
export function activate(context: vscode.ExtensionContext): { explorer: Explorer } {
  const server = new Server(context);
  const connections = new Connections();
  const explorer = new Explorer(server, connections);
  const tests = new ConnectionTests(context.extensionUri, connections);
  context.subscriptions.push(
    connections,
    explorer,
    new TargetStatus(server),
    vscode.window.createTreeView('stocator.explorer', { treeDataProvider: explorer, showCollapseAll: true }),
    vscode.workspace.registerFileSystemProvider(OBJECT_SCHEME, new ObjectFiles(connections), {
      isCaseSensitive: true,
      isReadonly: true,
    }),
  );
  registerCommands(context, {
    ...configurationCommands(context.extensionUri, server),
    [TEST_CONNECTION]: async (from?: ServiceAddress | Patient) => {
      const given = from ?? (await pickService(await allServices(server), 'Test Connection'));
      return tests.test(['service' in given ? given : { service: given }]);
    },
    'stocator.refresh': (node?: Node) => explorer.refresh(node),
    'stocator.loadMore': (node: MoreNode) => explorer.loadMore(node),
    'stocator.open': (node: ObjectNode) => vscode.commands.executeCommand('vscode.open', toEditorUri(node)),
  });
  return { explorer };
}
