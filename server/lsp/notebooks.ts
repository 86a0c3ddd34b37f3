import type { TextDocument } from 'vscode-languageserver-textdocument';
import { URI } from 'vscode-uri';
import { sourceOf, type Source } from '../../schemas/text/source.js';
import { cellPath } from '../../schemas/deployment/file-kinds.js';

const EXTENSIONS: Record<string, string> = { python: 'py', scala: 'scala', java: 'java' };
/** A cell without any of these can have no finding. */
const MAY_MATTER = /fs\.|spark\.|:\/\/|\.set|\.config/;

/** The notebook that a document is a cell of. */
export function notebookOf({ uri }: { uri: string }): string | undefined {
  const parsed = URI.parse(uri);
  // On a remote machine a cell's URI keeps its authority, which is no part of the path.
  return parsed.scheme === 'vscode-notebook-cell'
    ? parsed.with({ scheme: 'file', authority: '' }).fsPath
    : undefined;
}

/**
 * Each cell as a file of its own, with the other cells' code after it. Its positions are then the
 * editor's, and it sees every constant and service of the notebook.
 */
export function cellSources(
  notebook: string,
  cells: TextDocument[],
): { uri: string; source: Source; ownLength: number }[] {
  return cells.flatMap((cell) => {
    const [extension, text] = [EXTENSIONS[cell.languageId], cell.getText()];
    if (extension === undefined || !MAY_MATTER.test(text)) return [];
    const others = cells
      .filter((other) => other !== cell && other.languageId === cell.languageId)
      .map((other) => other.getText());
    return {
      uri: cell.uri,
      source: sourceOf(
        cellPath(notebook, URI.parse(cell.uri).fragment, extension),
        [text, ...others].join('\n\n'),
      ),
      ownLength: text.length,
    };
  });
}
