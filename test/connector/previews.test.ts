import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { preview } from '../../connector/index.js';
import { bucketWith, ownStore } from '../support/back-ends.js';
import { noise } from '../support/data.js';

const previewOf = async (name, content, options) =>
  preview(await bucketWith((await ownStore()).cos, { [name]: content }), name, { rows: 10, ...options });
const CSV = 'id;name\n1;"Zoë; ""Z"""\n2;\n';

it.each([
  ['plain', CSV],
  ['with CRLF and a byte order mark', `\uFEFF${CSV.replaceAll('\n', '\r\n')}`],
  ['in UTF-16', Buffer.from(`\uFEFF${CSV}`, 'utf16le')],
  ['gzipped', gzipSync(CSV)],
])('reads CSV %s', async (_, content) => {
  expect(await previewOf('a.csv', content)).toMatchObject({
    columns: [
      { name: 'id', type: 'bigint' },
      { name: 'name', type: 'string' },
    ],
    rows: [
      ['1', 'Zoë; "Z"'],
      ['2', null],
    ],
    hasMore: false,
  });
});

it('takes a first row with a number for data, unless told', async () => {
  expect((await previewOf('a.csv', '1,a\n2,b\n')).columns.map(({ name }) => name)).toEqual(['_c0', '_c1']);
  expect((await previewOf('a.csv', '1,a\n2,b\n', { header: true })).rows).toEqual([['2', 'b']]);
});

it('keeps long numbers and broken lines of JSON as they are', async () => {
  const { columns, rows } = await previewOf(
    'a',
    '{"n": 9007199254740993, "o": {"x": [1.10]}}\n{"n": null}\n{"n": \n',
  );
  expect(columns.map(({ name, type }) => `${name} ${type}`)).toEqual([
    'n bigint',
    'o struct',
    '_corrupt_record string',
  ]);
  expect(rows).toEqual([
    ['9007199254740993', '{"x": [1.10]}', null],
    [null, null, null],
    [null, null, '{"n": '],
  ]);
});

it('reads only the start of a large object', async () => {
  const text = noise(4e6)
    .toString('hex')
    .replace(/.{100}/g, '$&,1\n');
  for (const content of [text, gzipSync(text)]) {
    const { rows, hasMore, bytesRead } = await previewOf('a.csv', content);
    expect([rows.length, hasMore, bytesRead < 1e6]).toEqual([10, true, true]);
  }
});

it.each([
  ['a.parquet', 'not Parquet at all', /PAR1/],
  ['a.csv.gz', gzipSync(CSV).subarray(0, 20), /unexpected end/],
  ['a.csv.gz', gzipSync('x'.repeat(20e6)), /first line is longer than 8.0 MiB/],
  ['a.bin', Buffer.from([1, 0, 2]), /not text/],
  ['a.orc', 'ORC', /no preview/],
])('says what is wrong with %s', async (name, content, reason) => {
  await expect(previewOf(name, content)).rejects.toMatchObject({
    kind: 'invalid',
    reason: expect.stringMatching(reason),
  });
});
