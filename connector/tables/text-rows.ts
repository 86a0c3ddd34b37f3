import { parse } from 'csv-parse/sync';
import { parseTree, type Node, type ParseError } from 'jsonc-parser';
import { formatBytes } from '../../schemas/text/quantities.js';
import { inferType, type Cell, type Ranged, type Rows } from './table.js';
import { decodeText, escapeIn } from './text.js';

const MAX_TEXT = 8 * 2 ** 20;
const DELIMITERS = [',', '\t', ';', '|'];

export interface Head {
  /** Whole lines. */
  text: string;
  hasMore: boolean;
}

/** At least so many lines from an object's start, by ranges that grow. */
export async function leadingText(object: Ranged, lines: number): Promise<Head> {
  async function* ranges() {
    for (
      let [start, length] = [0, 64 * 1024];
      start < object.size;
      [start, length] = [start + length, Math.min(length * 2, 2 ** 20)]
    ) {
      yield await object.read(start, Math.min(start + length, object.size));
    }
  }
  let [text, seen] = ['', 0];
  for await (const piece of decodeText(ranges())) {
    text += piece;
    seen += piece.match(/\r\n?|\n/g)?.length ?? 0;
    if (seen <= lines && text.length <= MAX_TEXT) continue;
    if (seen === 0) throw new Error(`its first line is longer than ${formatBytes(MAX_TEXT)}`);
    return {
      text: text.slice(0, Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r')) + 1),
      hasMore: true,
    };
  }
  return { text, hasMore: false };
}

/** Unless told, it takes a first row of distinct words for a header. */
export function csvRows({ text, hasMore }: Head, header?: boolean): Rows & { header: boolean } {
  const firstLine = (/.*/.exec(text.trimStart())?.[0] ?? '').replace(/"[^"]*"/g, '');
  const delimiter = DELIMITERS.reduce((best, each) =>
    firstLine.split(each).length > firstLine.split(best).length ? each : best,
  );
  const lenient = {
    relax_column_count: true,
    relax_quotes: true,
    skip_empty_lines: true,
    skip_records_with_error: true,
    record_delimiter: ['\r\n', '\n', '\r'],
  };
  const records = parse(text, {
    ...lenient,
    delimiter,
    escape: escapeIn(text),
    cast: (value, { quoting }) => (value === '' && !quoting ? null : value),
  }) as Cell[][];
  const [first = []] = records;
  const hasHeader =
    header ??
    (new Set(first).size === first.length &&
      first.every((cell, index) => (cell !== null || index === 0) && inferType([cell]) === 'string'));
  const rows = hasHeader ? records.slice(1) : records;
  const width = records.reduce((most, { length }) => Math.max(most, length), 0);
  const columns = Array.from({ length: width }, (_, index) => ({
    name: (hasHeader && first[index]) || `_c${index}`,
    type: inferType(rows.map((row) => row[index])),
  }));
  return { columns, rows, hasMore, header: hasHeader };
}

const linesOf = (text: string) => text.split(/\r\n?|\n/).filter((line) => line.trim() !== '');

export function plainRows({ text, hasMore }: Head): Rows {
  return { columns: [{ name: 'value', type: 'string' }], rows: linesOf(text).map((line) => [line]), hasMore };
}

/** Values keep their own text, since JSON.parse would round long numbers. A line that is no object goes where Spark puts it. */
export function jsonRows({ text, hasMore }: Head, limit: number): Rows {
  const lines = linesOf(text);
  const records = lines.slice(0, limit).map((line) => {
    const errors: ParseError[] = [];
    const root = parseTree(line, errors);
    if (errors.length > 0 || root?.type !== 'object')
      return new Map([['_corrupt_record', { type: 'string', cell: line }]]);
    return new Map(
      root.children?.flatMap(({ children: [key, value] = [] }) =>
        value ? [[key?.value as string, valueOf(line, value)]] : [],
      ),
    );
  });
  const names = [...new Set(records.flatMap((record) => [...record.keys()]))];
  const columns = names.map((name) => {
    const [first = 'string', ...others] = [
      ...new Set(records.flatMap((record) => record.get(name)?.type || [])),
    ].sort();
    return {
      name,
      type: others.length === 0 ? first : first + others.join() === 'bigintdouble' ? 'double' : 'string',
    };
  });
  return {
    columns,
    rows: records.map((record) => names.map((name) => record.get(name)?.cell ?? null)),
    hasMore: hasMore || lines.length > limit,
  };
}

function valueOf(line: string, { type, value, offset, length }: Node): { type: string; cell: Cell } {
  const text = line.slice(offset, offset + length);
  if (type === 'null') return { type: '', cell: null };
  if (type === 'string') return { type, cell: value as string };
  return { type: type === 'number' ? inferType([text]) : type === 'object' ? 'struct' : type, cell: text };
}
