import { count } from '../schemas/text/quantities.js';
import { rangeOf } from '../schemas/text/source.js';
import type { CheckResult } from '../server/check.js';
import type { Finding } from '../server/rule.js';
import { paint, print, printable, printJson, shortPath } from './terminal.js';

const COLOUR = { error: 'red', warning: 'yellow', info: 'cyan' } as const;

/** Lines and columns count from 1, and the end column is the first after the finding. */
function located({ source, span, severity, rule, message }: Finding) {
  const { start, end } = rangeOf(source, span);
  return {
    file: shortPath(source.path),
    line: start.line + 1,
    column: start.character + 1,
    endLine: end.line + 1,
    endColumn: end.character + 1,
    severity,
    rule,
    message,
  };
}

/** The line itself is never shown: it may hold a secret. */
function text({ findings, files }: CheckResult): void {
  for (const { file, line, column, severity, rule, message } of findings.map(located)) {
    print(
      `${paint('bold', `${printable(file)}:${line}:${column}`)}: ${paint(COLOUR[severity], severity)}: ${printable(message)} ${paint('dim', `[${rule}]`)}`,
    );
  }
  const tally = (severity: string, noun = severity) => {
    const amount = findings.filter((finding) => finding.severity === severity).length;
    return amount > 0 ? count(amount, noun) : [];
  };
  const summary =
    [tally('error'), tally('warning'), tally('info', 'note')].flat().join(', ') || 'No findings';
  print(
    files === 0
      ? 'No Spark or Stocator configuration was found.'
      : `${findings.length > 0 ? '\n' : ''}${summary} in ${count(files, 'file')}.`,
  );
}

export const FORMATS: Record<string, (result: CheckResult) => void> = {
  text,
  json: ({ findings }) => printJson({ findings: findings.map(located) }),
};
