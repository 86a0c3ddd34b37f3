import * as vscode from 'vscode';
import { loadScope } from '../../schemas/deployment/scope.js';
import type { Explanation } from '../../schemas/logs/explain-log.js';
import { editorFiles } from '../editor-files.js';
import { markup } from '../webview/html.js';
import { Panel } from '../webview/panel.js';
import type { Workbench } from '../workbench.js';
import { linkTo } from './report-view.js';

/** Explains the selection, or else the clipboard. */
export async function explainError({ extension, server }: Workbench): Promise<Explanation[]> {
  const editor = vscode.window.activeTextEditor;
  const selection = editor?.document.getText(editor.selection);
  const log = selection || (await vscode.env.clipboard.readText());
  const { explainLog } = await import('../../schemas/logs/explain-log.js');
  const active = await server.activeDeployment();
  const deployments = (active ? [active] : await server.request('stocator/deployments', {})).map(
    ({ scope }) => loadScope(scope, editorFiles()),
  );
  const pointed = (await Promise.all(deployments.map((deployment) => explainLog([log], deployment)))).filter(
    (found) => found.some(({ origin }) => origin?.file),
  );
  // Where several deployments could be at fault, none is blamed.
  const explanations = (pointed.length === 1 && pointed[0]) || (await explainLog([log]));
  if (explanations.length > 0) showExplanations(extension, explanations);
  else
    void vscode.window.showInformationMessage(
      `The ${selection ? 'selection' : 'clipboard'} shows no failure of Stocator that is known here.`,
    );
  return explanations;
}

export function showExplanations(extension: vscode.Uri, explanations: Explanation[]): void {
  new Panel(extension, 'stocator.why', 'Explain Error', vscode.ViewColumn.Beside).show(
    (button) =>
      markup`${explanations.map(({ cause, fix, origin }) => markup`<p class="banner fail" role="status">${cause}</p><p class="fix">${fix} ${linkTo(origin, button)}</p>`)}`,
  );
}
