import type { Definition } from '../../schemas/catalogue/catalogue.js';
import type { StoreKind } from '../../schemas/catalogue/registration-keys.js';
import { SPARK_HADOOP } from '../../schemas/deployment/entry.js';
import { kindOfSource, read } from '../../schemas/readers/read.js';
import { schemesOf } from '../../schemas/services/services.js';
import { linesAround } from '../../schemas/text/source.js';
import type { Span } from '../../schemas/text/span.js';
import type { OpenFile } from '../workspace.js';

/** What may be typed at the cursor. `span` is the word there, which a completion replaces. */
export type Cursor = { span: Span } & (
  | { at: 'key'; typed: string; prefix: string; startsProperty: boolean }
  | { at: 'value'; definition: Definition }
  | { at: 'service'; store: StoreKind }
  | { at: 'between-properties' }
);

const LOOK_BACK = 400;

/** Goes by the text just before the cursor, so that it works however broken the rest is. */
export function cursorAt({ source, analysis }: OpenFile, offset: number): Cursor | undefined {
  if (
    read(source).comments.some(
      ({ start, end }) => start < offset && offset < end + Number(source.text[start] !== '<'),
    )
  )
    return undefined;
  const kind = kindOfSource(source);
  const from =
    kind === 'site-xml'
      ? Math.max(offset - LOOK_BACK, 0)
      : linesAround(source, { start: offset, end: offset }).start;
  const before = source.text.slice(from, offset);
  const wordSpan = (typed: string, rest: RegExp) => ({
    start: offset - typed.length,
    end: offset + (rest.exec(source.text.slice(offset, offset + LOOK_BACK))?.[0].length ?? 0),
  });

  const [, scheme = '', service] = /([a-z][a-z\d]*):\/\/[^\s/"'<>]+\.([\w-]*)$/.exec(before) ?? [];
  const store = service === undefined ? undefined : schemesOf(analysis.deployment).get(scheme);
  if (store) return { at: 'service', store, span: wordSpan(service ?? '', /^[\w-]*/) };

  const key = (
    kind === 'site-xml'
      ? /(?:<name>\s*|<property\s[^<>]*\bname=["']|<property name=["'])([\w.-]*)$/
      : /^\s*([\w.-]*)$/
  ).exec(before)?.[1];
  if (key !== undefined) {
    const prefix = kind === 'spark-defaults' || key.startsWith('spark.') ? SPARK_HADOOP : '';
    return {
      at: 'key',
      typed: key,
      prefix,
      span: wordSpan(key, /^[\w.-]*/),
      startsProperty: kind !== 'site-xml',
    };
  }
  const value = (
    kind === 'site-xml' ? /(?:<value>\s*|\svalue=["'])([^\s<>"']*)$/ : /^\s*[^\s=:]+(?:\s*[=:]\s*|\s+)(\S*)$/
  ).exec(before)?.[1];
  const entry = analysis.entries.find(
    (each) => each.source.path === source.path && each.span.start <= offset && offset <= each.span.end,
  );
  if (value !== undefined)
    return (
      entry?.known && {
        at: 'value',
        definition: entry.known.definition,
        span: wordSpan(value, /^[^\s<>"']*/),
      }
    );
  const word = /(?:<\/property>|<configuration[^<>]*>|-->|\/>)\s*([\w-]*)$/.exec(before)?.[1];
  return word === undefined || entry ? undefined : { at: 'between-properties', span: wordSpan(word, /^/) };
}
