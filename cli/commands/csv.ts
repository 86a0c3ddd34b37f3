import { queryCsv } from '../../connector/storlets/query.js';
import { describeTransfer } from '../../connector/storlets/summary.js';
import { parseStoreUri } from '../../schemas/uri.js';
import type { CommonOptions } from '../options.js';
import { withStores } from '../session.js';
import { note, printable, toJson, writeAll } from '../terminal.js';

interface Options extends CommonOptions {
  select?: string;
  where?: string[];
  count?: boolean;
}

/** spark-storlets' own login as a service, for a path like `container/object`. */
const LOGIN = Object.entries({
  'auth.url': 'url',
  username: 'username',
  password: 'password',
  tenant: 'tenantname',
}).map(([suffix, key]) => [`fs.swift2d.service.storlets.${suffix}`, `\${spark.swift.auth.${key}}`] as const);

export function run(path: string, options: Options): Promise<void> {
  const isUri = parseStoreUri(path) !== undefined;
  const conf = isUri
    ? options.conf
    : {
        ...Object.fromEntries(LOGIN),
        'fs.swift2d.service.storlets.auth.method': 'keystone',
        ...options.conf,
      };
  return withStores({ ...options, conf }, async ({ deployment, open, signal }) => {
    const { fs, key } = await open(
      isUri || !deployment.intended.get('spark.swift.auth.url')
        ? path
        : path.replace(/^\/*([^/]+)\/*/, 'swift2d://$1.storlets/'),
    );
    const select = options.count ? [] : options.select?.split(',').map((name) => name.trim());
    const result = await queryCsv(fs, key, { select, where: options.where, signal });
    await writeAll(
      options.count
        ? counted(result.rows, options.format)
        : options.format === 'json'
          ? asJson(result)
          : asCsv(result),
    );
    note(describeTransfer(result));
  });
}

type Table = { columns: string[]; rows: AsyncIterable<string[]> };

async function* counted(rows: Table['rows'], format: string): AsyncGenerator<string> {
  let count = 0;
  for (const each = rows[Symbol.asyncIterator](); !(await each.next()).done;) count++;
  yield `${format === 'json' ? toJson({ count }) : count}\n`;
}

async function* asJson({ columns, rows }: Table): AsyncGenerator<string> {
  let separator = '';
  yield `{"columns": ${toJson(columns)}, "rows": [`;
  for await (const row of rows) {
    yield `${separator}\n  ${toJson(row)}`;
    separator = ',';
  }
  yield '\n]}\n';
}

async function* asCsv({ columns, rows }: Table): AsyncGenerator<string> {
  const field = (text: string) => (/[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  const line = (row: string[]) =>
    `${
      row
        .map(field)
        .map((text) => (process.stdout.isTTY ? printable(text) : text))
        .join() || '""'
    }\n`;
  yield line(columns);
  for await (const row of rows) yield line(row);
}
