import { extname } from 'node:path';
import * as vscode from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import {
  DEPLOYMENTS_CHANGED,
  type DeploymentSummary,
  type InitializationOptions,
  type Requests,
} from '../schemas/protocol.js';

/** The server is offered these, and decides by their content which are its business. */
const WATCHED =
  '**/{*.xml,*.conf,*.template,*.properties,*.cfg,*.txt,*.py,*.scala,*.sc,*.java,*.sh,*.bash,*.json,*.yaml,*.yml,*.ipynb}';

export class Server {
  private readonly client: LanguageClient;
  private readonly changes = new vscode.EventEmitter<void>();
  private readonly started: Promise<void>;
  readonly onDidChangeDeployments = this.changes.event;

  constructor(context: vscode.ExtensionContext) {
    const watcher = vscode.workspace.createFileSystemWatcher(WATCHED);
    const module = context.asAbsolutePath('dist/cli.js');
    this.client = new LanguageClient(
      'stocator',
      'Stocator',
      { module, args: ['lsp'], transport: TransportKind.stdio },
      {
        documentSelector: [{ scheme: 'file', pattern: WATCHED }, { scheme: 'vscode-notebook-cell' }],
        synchronize: { fileEvents: watcher },
        initializationOptions: { hasCommands: true } satisfies InitializationOptions,
      },
    );
    this.client.onNotification(DEPLOYMENTS_CHANGED, () => this.changes.fire());
    // A folder that is moved or deleted gives no event for the files in it.
    const folders = vscode.workspace.createFileSystemWatcher('**', false, true, false);
    for (const on of [folders.onDidCreate, folders.onDidDelete])
      on(({ path }) => extname(path) === '' && !path.includes('/.git/') && this.changes.fire());
    this.started = this.client.start();
    context.subscriptions.push(watcher, folders, this.changes, this.client);
  }

  /** The deployment of the file in the editor, if it has one. */
  async activeDeployment(): Promise<DeploymentSummary | undefined> {
    const uri = vscode.window.activeTextEditor?.document.uri.toString();
    return (uri && (await this.request('stocator/deploymentOf', { uri }))) || undefined;
  }

  async request<M extends keyof Requests>(method: M, params: Requests[M][0]): Promise<Requests[M][1]> {
    await this.started;
    return this.client.sendRequest(method as string, params);
  }
}
