/** Users' text as plain Markdown text. */
export function escapeMarkdown(text: string): string {
  return text.replace(/[\\`*_[\]<>|#&!~$]/g, '\\$&').replace(/[\r\n]+/g, ' ');
}

/** Users' text as a code span that it cannot break out of. */
export function code(text: string): string {
  const line = text.replace(/[\r\n]+/g, ' ');
  const fence = '`'.repeat(
    (line.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0) + 1,
  );
  return line === '' ? '(empty)' : fence.length > 1 ? `${fence} ${line} ${fence}` : `\`${line}\``;
}

export function table(header: string[], rows: string[][]): string {
  const row = (cells: string[]) =>
    `| ${cells.map((cell) => cell.replace(/(?<!\\)\|/g, '\\|')).join(' | ')} |`;
  return [header, header.map(() => '---'), ...rows].map(row).join('\n');
}
