import { memoize } from '../schemas/text/source.js';
import type { Analysis } from './analysis.js';
import type { Finding, Rule } from './rule.js';
import { RULES } from './rules/index.js';
import { isSilenced } from './silencing.js';

/** A deployment's findings, ranked as its project asks. With a file on top, only that file's. */
export const findingsOf = memoize((analysis: Analysis): Finding[] => runRules(RULES, analysis));

export function runRules(rules: Rule[], analysis: Analysis): Finding[] {
  const { project, scope } = analysis.deployment;
  const findings = new Map<string, Finding>();
  for (const rule of rules) {
    const rank = project.settings.rules?.[rule.name];
    if (rank === 'off') continue;
    for (const report of reportsOf(rule, analysis)) {
      const { source, span, message } = report;
      const finding = { ...report, rule: rule.name, severity: rank ?? report.severity };
      const isShown =
        scope.overlay === undefined || source.path === scope.overlay || source === project.source;
      // A file that is included twice gives each of its findings twice.
      if (isShown && !isSilenced(finding)) findings.set(`${source.path} ${span.start} ${message}`, finding);
    }
  }
  return [...findings.values()].sort((a, b) =>
    a.source === b.source ? a.span.start - b.span.start : a.source.path < b.source.path ? -1 : 1,
  );
}

function* reportsOf(rule: Rule, analysis: Analysis) {
  try {
    yield* rule.check(analysis);
  } catch (error) {
    const source = analysis.deployment.roots.at(-1);
    // The error's message is left out: it may quote a value.
    const message = `The rule ${rule.name} failed on this deployment (${(error as Error).name}), so it may have missed something.`;
    if (source) yield { source, span: { start: 0, end: 0 }, severity: 'info' as const, message };
  }
}
