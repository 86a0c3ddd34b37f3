import { pipeline, Readable } from 'node:stream';
import { parse, type Options } from 'csv-parse';
import { parse as parseAll } from 'csv-parse/sync';
import type { StorletsSettings } from '../../schemas/services/storlets.js';
import { StocatorError } from '../errors.js';
import { escapeIn } from '../tables/text.js';

export interface Dialect {
  delimiter: string;
  quote: string;
  escape: string;
  comment: string;
}

export function dialectOf(settings: StorletsSettings, sample: string): Dialect {
  const {
    'storlets.csv.delimiter': delimiter,
    'storlets.csv.quote': quote,
    'storlets.csv.comment': comment,
    'storlets.csv.escape': escape,
  } = settings;
  // Spark trims a value, so a tab arrives as nothing or as its escape.
  return {
    delimiter: /^(|\\t)$/.test(delimiter) ? '\t' : delimiter,
    quote,
    comment,
    escape: escape ?? (quote === '"' ? escapeIn(sample) : quote),
  };
}

const MAX_RECORD = 16 * 2 ** 20;

function optionsOf({ delimiter, quote, escape, comment }: Dialect): Options {
  const lenient = {
    relax_column_count: true,
    relax_quotes: true,
    skip_empty_lines: true,
    record_delimiter: ['\r\n', '\n', '\r'],
  };
  return {
    ...lenient,
    delimiter,
    quote: quote || false,
    escape: escape || null,
    comment: comment || undefined,
    comment_no_infix: true,
    max_record_size: MAX_RECORD,
  };
}

export async function* recordsOf(
  text: AsyncIterable<string | Buffer>,
  dialect: Dialect,
  path: string,
): AsyncGenerator<string[]> {
  try {
    yield* pipeline(Readable.from(text), parse(optionsOf(dialect)), () => {}) as AsyncIterable<string[]>;
  } catch (error) {
    if (error instanceof StocatorError) throw error;
    const { code, lines } = error as { code?: string; lines?: number };
    throw new StocatorError(
      'invalid',
      `read ${path}`,
      `it is not CSV in this dialect (${code}${lines ? `, near line ${lines}` : ''}).`,
    );
  }
}

/** The header and the offset of the first byte after it, if these first bytes hold it whole. */
export function headerIn(start: Buffer, dialect: Dialect): { names: string[]; end: number } | undefined {
  for (const { 0: line, index } of start.toString('latin1').matchAll(/[^\r\n]*(?:\r\n|\n|\r(?!$))/g)) {
    const text = start.toString('utf8', index, index + line.length).replace(/^\uFEFF/, '');
    if (
      dialect.quote &&
      text.split(dialect.quote).length % 2 === 0 &&
      !text.startsWith(dialect.comment || '\0')
    )
      return undefined;
    const [names] = parseAll(text, { ...optionsOf(dialect), skip_records_with_error: true });
    if (names) return { names, end: index + line.length };
  }
  return undefined;
}
