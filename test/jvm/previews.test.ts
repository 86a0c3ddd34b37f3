import { expect, it } from 'vitest';
import { preview, upload } from '../../connector/index.js';
import { arrowFiles } from '../support/arrow.js';
import { bucketWith, ownStore } from '../support/back-ends.js';
import { folderWith } from '../support/command.js';
import { askSpark } from './java.js';

const previewOf = async (content, rows = 200) =>
  preview(await bucketWith((await ownStore()).cos, { 'a.parquet': content }), 'a.parquet', { rows });
const byColumn = ({ columns, rows }) =>
  Object.fromEntries(
    columns.map(({ name, type }, index) => [name, [type, ...rows.map((row) => row[index])]]),
  );

it.each(Object.entries(arrowFiles('small')))(
  "shows every type of pyarrow's %s exactly",
  async (_, content) => {
    expect(byColumn(await previewOf(content))).toEqual({
      id: ['bigint', '9007199254740993', '-9223372036854775808', null],
      amount: ['decimal(38,6)', '12345678901234567890.123456', '-0.000001', null],
      at: ['timestamp', '2026-01-05T08:00:00.123456Z', '1969-12-31T23:59:59.999999Z', null],
      local: ['timestamp_ntz', '2026-01-05T08:00:00.000000001', '1970-01-01T00:00:00', null],
      day: ['date', '2026-01-05', '0001-01-01', null],
      ratio: ['float', '0.1', 'NaN', null],
      note: ['string', '<b>Zoë</b>', 'null', null],
      raw: ['binary', '0x00ff', '0x', null],
      items: [
        'array<struct<price:decimal(5,2),tags:array<string>>>',
        '[{"price": 1.10, "tags": ["a", null]}]',
        '[]',
        null,
      ],
      counts: ['map<string,bigint>', '{"a": 4611686018427387904}', '{}', null],
    });
  },
);

it('reads a few pages of a large row group, and whole rows of lists that span pages', async () => {
  const files = arrowFiles('large');
  const [large, paged] = [
    await previewOf(files['one-group.parquet']),
    await previewOf(files['tiny-pages.parquet']),
  ];
  expect(files['one-group.parquet'].length).toBeGreaterThan(60e6);
  expect(large.bytesRead).toBeLessThan(5e6);
  expect(large.rows.map(([id, , list]) => [Number(id), JSON.parse(list).length])).toEqual(
    Array.from({ length: 200 }, (_, row) => [row, row % 9]),
  );
  expect(paged.rows).toEqual(large.rows);
});

it('shows what Spark wrote, in each format', async () => {
  const folder = folderWith();
  const columns = `1L id, 12.30BD price, timestamp'2026-01-05 08:00:00.000001' at, 'say "hi", you' note, cast(null as string) nothing, 'a/b' k`;
  const code = `
frame = spark.sql(query)
frame.write.partitionBy("k").csv(path + "/csv", header=True, compression="gzip")
frame.selectExpr("*", "array(named_struct('x', price)) nested").write.partitionBy("k").parquet(path + "/parquet")
spark.conf.set("spark.sql.parquet.writeLegacyFormat", "true")
frame.selectExpr("*", "array(named_struct('x', price)) nested").write.partitionBy("k").parquet(path + "/legacy")
frame.write.partitionBy("k").json(path + "/json")`;
  expect(await askSpark([{ code, path: folder, query: `select ${columns}` }])).toEqual([{ answer: null }]);
  const fs = await bucketWith((await ownStore()).cos);
  await upload(folder, fs, '');
  const shown = async (name) => byColumn(await preview(fs, name, { rows: 9 }));
  const shared = { id: ['bigint', '1'], note: ['string', 'say "hi", you'], k: ['string', 'a/b'] };
  for (const name of ['parquet', 'legacy']) {
    expect(await shown(name)).toMatchObject({
      ...shared,
      price: ['decimal(4,2)', '12.30'],
      at: ['timestamp', '2026-01-05T08:00:00.000001Z'],
      nested: ['array<struct<x:decimal(4,2)>>', '[{"x": 12.30}]'],
    });
  }
  expect(await shown('csv')).toMatchObject({ ...shared, nothing: ['string', null] });
  expect(await shown('json')).toMatchObject({ ...shared, price: ['double', '12.30'] });
});
