import type { Cell, Column } from '../../connector/tables/table.js';
import { markup, type Html } from './html.js';

const MAX_CELL = 500;
const MAX_COLUMNS = 300;

/** Rows under their schema, in a region that the arrow keys scroll. */
export function renderTable(columns: Column[], rows: Cell[][], partitionColumns: string[] = []): Html {
  const shown = columns.slice(0, MAX_COLUMNS).map((column) => ({
    ...column,
    style: /^(\w*int|double|float|decimal.*)$/.test(column.type) ? 'number' : '',
  }));
  const cell = (value: Cell | undefined, style: string) =>
    typeof value === 'string'
      ? markup`<td class="${style}">${value.length > MAX_CELL ? `${value.slice(0, MAX_CELL)}…` : value}</td>`
      : markup`<td class="${style} null">null</td>`;
  const heading = ({ name, type, style }: (typeof shown)[number]) =>
    markup`<th scope="col" class="${style}">${name}<div class="quiet" title="${type}">${type}${partitionColumns.includes(name) && ', partition'}</div></th>`;
  return markup`${columns.length > MAX_COLUMNS && markup`<p class="quiet">Only the first ${MAX_COLUMNS} of ${columns.length} columns are shown.</p>`}
    <div class="rows" tabindex="0" role="region" aria-label="Rows"><table>
    <thead><tr>${shown.map(heading)}</tr></thead>
    <tbody>${rows.map((row) => markup`<tr>${shown.map(({ style }, index) => cell(row[index], style))}</tr>`)}</tbody>
  </table></div>`;
}
