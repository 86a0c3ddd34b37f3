import { statSync } from 'node:fs';
import type { Analysis } from './analysis.js';
import { findingsOf } from './findings.js';
import type { Finding } from './rule.js';
import { walk } from './walk.js';
import type { Workspace } from './workspace.js';

export interface CheckResult {
  findings: Finding[];
  /** How many files had to do with Spark's configuration. */
  files: number;
}

/** Checks files, and all that is under folders. A file is judged with the rest of its deployment. */
export function check(workspace: Workspace, paths: string[]): CheckResult {
  const asked = new Set(paths.flatMap((path) => (statSync(path).isDirectory() ? walk(path).sort() : path)));
  const findings = new Map<string, Finding>();
  const seen = new Set<Analysis>();
  const files = new Set<string>();
  for (const path of asked) {
    const analysis = workspace.open(path)?.analysis;
    if (!analysis) continue;
    files.add(path);
    if (seen.has(analysis)) continue;
    if (analysis.deployment.scope.overlay === undefined) seen.add(analysis);
    const { roots } = analysis.deployment;
    // What a file includes is checked with it, and so are the project's settings.
    const isAsked = ({ source }: Finding) => asked.has(source.path) || !roots.includes(source);
    for (const finding of findingsOf(analysis).filter(isAsked)) {
      findings.set(`${finding.source.path} ${finding.span.start} ${finding.message}`, finding);
    }
  }
  return { findings: [...findings.values()], files: files.size };
}
