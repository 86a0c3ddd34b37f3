import {
  parquetMetadataAsync,
  parquetRead,
  parquetSchema,
  type ColumnChunk,
  type FileMetaData,
  type RowGroup,
} from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { parquetHeader } from 'hyparquet/src/column.js';
import { collect, mapAhead } from '../concurrency.js';
import { PARSERS, typeOf, undecorated } from './parquet-types.js';
import type { Cell, Ranged, Rows } from './table.js';

const FIRST_READ = 64 * 1024;
const COLUMNS_AT_ONCE = 6;

/** The first rows of a Parquet file. It fetches the footer, and of each column only the first pages. */
export async function parquetRows(object: Ranged, limit: number): Promise<Rows> {
  const file = {
    byteLength: object.size,
    slice: async (start: number, end = object.size) => new Uint8Array(await object.read(start, end)).buffer,
  };
  const metadata = await parquetMetadataAsync(file, { initialFetchSize: FIRST_READ, geoparquet: false });
  const fields = parquetSchema(metadata).children.map((child) => ({
    name: child.element.name,
    type: typeOf(child),
  }));
  const plain = { ...metadata, schema: metadata.schema.map(undecorated) };
  const rows: Cell[][] = [];
  for (const group of metadata.row_groups) {
    const wanted = Math.min(limit - rows.length, Number(group.num_rows));
    if (wanted === 0) continue;
    const columns = await collect(
      mapAhead(fields, COLUMNS_AT_ONCE, ({ name }) => firstValues(object, plain, group, name, wanted)),
    );
    for (let row = 0; row < wanted; row++) {
      rows.push(
        fields.map(({ type }, column) => {
          const value = columns[column]?.[row] ?? null;
          return value === null ? null : type.text(value);
        }),
      );
    }
  }
  return {
    columns: fields.map(({ name, type }) => ({ name, type: type.name })),
    rows,
    hasMore: rows.length < metadata.num_rows,
  };
}

/** hyparquet reads whole chunks, so it is shown a row group whose chunks end after a few pages. */
async function firstValues(
  object: Ranged,
  metadata: FileMetaData,
  group: RowGroup,
  name: string,
  wanted: number,
): Promise<unknown[]> {
  const chunks = group.columns.filter(({ meta_data }) => meta_data?.path_in_schema[0] === name);
  // A list's row may span pages, so the last row that is read does not count. Long lists need further tries.
  for (let values = wanted + 1; ; values *= 8) {
    const heads = await Promise.all(chunks.map((chunk) => leadingPages(object, chunk, values)));
    const bytes = new Uint8Array(Buffer.concat([Buffer.alloc(1), ...heads.map((head) => head.bytes)]));
    let offset = 1;
    const columns = heads.map(({ meta, bytes: { length } }) => {
      const start = BigInt((offset += length) - length);
      return {
        file_offset: start,
        meta_data: {
          ...meta,
          dictionary_page_offset: undefined,
          data_page_offset: start,
          total_compressed_size: BigInt(length),
        },
      };
    });
    const found: unknown[] = [];
    await parquetRead({
      file: { byteLength: bytes.length, slice: (start, end) => bytes.buffer.slice(start, end) },
      metadata: { ...metadata, row_groups: [{ ...group, columns }] },
      columns: [name],
      rowEnd: Math.min(wanted + 1, Number(group.num_rows)),
      compressors,
      parsers: PARSERS,
      utf8: false,
      onChunk: ({ columnData }) => found.push(...Array.from<unknown>(columnData.slice(0, wanted + 1))),
    });
    if (found.length > wanted || heads.every(({ isWhole }) => isWhole)) return found;
  }
}

/** A chunk's dictionary, and as many whole pages as hold so many values. */
async function leadingPages(object: Ranged, { meta_data: meta }: ColumnChunk, values: number) {
  if (!meta) throw new Error('its columns are encrypted');
  const [start, size] = [
    Number(meta.dictionary_page_offset || meta.data_page_offset),
    Number(meta.total_compressed_size),
  ];
  let bytes = Buffer.alloc(0);
  async function fetchTo(end: number): Promise<void> {
    if (bytes.length < Math.min(end, size))
      bytes = Buffer.concat([bytes, await object.read(start + bytes.length, start + Math.min(end, size))]);
  }
  let end = 0;
  for (let seen = 0; seen < values && end < size;) {
    // This much holds a header, statistics included.
    await fetchTo(end + FIRST_READ / 4);
    const reader = { view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length), offset: end };
    const header = parquetHeader(reader);
    if (!(header.compressed_page_size >= 0)) throw new Error('a page is damaged');
    end = reader.offset + header.compressed_page_size;
    seen += (header.data_page_header ?? header.data_page_header_v2)?.num_values ?? 0;
  }
  await fetchTo(end);
  return { meta, bytes: bytes.subarray(0, end), isWhole: end >= size };
}
