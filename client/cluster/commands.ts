import type * as vscode from 'vscode';
import type { ObjectNode, StoredNode } from '../explorer/nodes.js';
import type { Workbench } from '../workbench.js';

export function clusterCommands(workbench: Workbench) {
  return {
    'stocator.submit': async (job?: ObjectNode | vscode.Uri) =>
      (await import('./submit.js')).submit(workbench, job),
    'stocator.queryCsv': async (node: StoredNode) =>
      (await import('./query-csv.js')).showQuery(workbench, node),
  };
}
