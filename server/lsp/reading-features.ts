import {
  CompletionItemKind,
  InsertTextFormat,
  type CompletionItem,
  type Connection,
} from 'vscode-languageserver/node';
import { TEST_CONNECTION } from '../../schemas/protocol.js';
import { rangeOf, type Source } from '../../schemas/text/source.js';
import { complete, type Completion } from '../features/completion.js';
import { hover } from '../features/hover.js';
import { serviceLenses } from '../features/summary.js';
import type { Documents } from './documents.js';

const COMPLETION_KIND = {
  key: CompletionItemKind.Property,
  service: CompletionItemKind.Module,
  value: CompletionItemKind.Value,
  snippet: CompletionItemKind.Snippet,
};

/** The requests that change nothing. */
export function serveReading(connection: Connection, documents: Documents, hasCommands: () => boolean): void {
  connection.onHover((params) =>
    documents.at(params, (file, offset) => {
      const found = hover(file, offset);
      return (
        found && {
          contents: { kind: 'markdown', value: found.markdown },
          range: rangeOf(file.source, found.span),
        }
      );
    }),
  );

  connection.onCompletion((params) =>
    documents.at(params, (file, offset) => complete(file, offset).map((item) => toItem(file.source, item))),
  );

  connection.onCodeLens(({ textDocument }) => {
    const file = hasCommands() ? documents.file(textDocument) : undefined;
    if (!file) return null;
    return serviceLenses(file).map(({ span, service }) => ({
      range: rangeOf(file.source, span),
      command: {
        title: `Test Connection (${service.name.replaceAll('$(', '\\$(')})`,
        command: TEST_CONNECTION,
        arguments: [service],
      },
    }));
  });
}

function toItem(
  source: Source,
  { label, kind, span, snippet, detail, doc, preferred }: Completion,
): CompletionItem {
  return {
    label,
    kind: COMPLETION_KIND[kind],
    detail,
    documentation: doc && { kind: 'markdown', value: doc },
    sortText: `${preferred ? 0 : 1}${label}`,
    textEdit: { range: rangeOf(source, span), newText: snippet ?? label },
    insertTextFormat: snippet === undefined ? InsertTextFormat.PlainText : InsertTextFormat.Snippet,
  };
}
