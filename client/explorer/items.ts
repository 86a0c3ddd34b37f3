import * as vscode from 'vscode';
import { nameOf } from '../../connector/file-system/keys.js';
import { describeTarget } from '../../schemas/target.js';
import { formatBytes } from '../../schemas/text/quantities.js';
import { sparkUri, toEditorUri } from '../object-uri.js';
import { scopeLabel } from '../pick-service.js';
import type { Node } from './nodes.js';

const { Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
const icon = (name: string, colour?: string) =>
  new vscode.ThemeIcon(name, colour === undefined ? undefined : new vscode.ThemeColor(colour));

export function toItem(node: Node): vscode.TreeItem {
  return { id: node.id, contextValue: node.kind, ...appearance(node) };
}

function appearance(node: Node): vscode.TreeItem {
  switch (node.kind) {
    case 'deployment':
      return {
        label: scopeLabel(node.deployment.scope),
        tooltip: describeTarget(node.deployment.target),
        iconPath: icon('settings'),
        collapsibleState: Expanded,
      };
    case 'service':
      return {
        label: node.service.name,
        description: `${node.service.scheme}://`,
        iconPath: icon('cloud'),
        collapsibleState: Collapsed,
      };
    case 'folder':
      return {
        label: node.key === '' ? node.bucket : nameOf(node.key) || '/',
        tooltip: sparkUri(node),
        iconPath: icon(node.key === '' ? 'archive' : 'folder'),
        collapsibleState: Collapsed,
      };
    case 'object':
      return {
        label: nameOf(node.key),
        description: formatBytes(node.judged.object.size),
        resourceUri: toEditorUri(node),
        tooltip: sparkUri(node),
        command: { command: 'stocator.open', title: 'Open', arguments: [node] },
      };
    case 'more':
      return {
        label: 'Load more',
        iconPath: icon('ellipsis'),
        command: { command: 'stocator.loadMore', title: 'Load More', arguments: [node] },
      };
    case 'error':
      return { label: node.message, tooltip: node.message, iconPath: icon('error', 'errorForeground') };
  }
}
