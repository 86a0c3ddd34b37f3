import { basename } from 'node:path';
import type { Report, Status, Step } from '../../connector/doctor/report.js';
import { revealLine } from '../editor-files.js';
import { markup, type Html } from '../webview/html.js';
import type { Button } from '../webview/panel.js';

/** One service's test, from its first step to its report. */
export interface Run {
  title: string;
  steps: Step[];
  report?: Report;
}

const SYMBOL: Record<Status, string> = { pass: '✓', warn: '!', fail: '✗', skip: '–' };

export function renderRun({ title, steps, report }: Run, button: Button): Html {
  const verdict = !report
    ? 'skip'
    : !report.ok
      ? 'fail'
      : steps.some(({ status }) => status === 'warn')
        ? 'warn'
        : 'pass';
  return markup`<section>
    <h1>${title}</h1>
    <p class="banner ${verdict}" role="status">${report?.conclusion ?? 'Testing…'}</p>
    <table class="steps"><tbody>${steps.map((step) => renderStep(step, button))}</tbody></table>
    ${report && markup`<p class="quiet">${report.target}. Tested from ${report.machine}; a cluster may see another network.</p>`}
  </section>`;
}

function renderStep({ name, status, ms, detail, fix, origin }: Step, button: Button): Html {
  const { file, line } = origin ?? {};
  return markup`<tr class="${status}">
    <td class="symbol" aria-label="${status}">${SYMBOL[status]}</td>
    <th scope="row">${name}</th>
    <td>${detail}${fix && markup`<div class="fix">${fix} ${file && button(`Open ${basename(file)}:${line}`, () => revealLine(file, line), 'link')}</div>`}</td>
    <td class="number quiet">${status !== 'skip' && `${ms} ms`}</td>
  </tr>`;
}
