import { kindOf, type FileKind } from '../deployment/file-kinds.js';
import { memoize, type Source } from '../text/source.js';
import { readHadoopXml } from './hadoop-xml.js';
import { readKeyValues } from './key-values.js';
import { readProperties } from './properties.js';
import type { Reading } from './reading.js';

const READERS: Record<FileKind, (source: Source) => Reading> = {
  'site-xml': memoize(readHadoopXml),
  'spark-defaults': memoize(({ text }: Source) => readProperties(text, 'spark')),
  'key-value': memoize(({ text }: Source) => readKeyValues(text)),
};

/** A file with an unusual name is known by its first character. */
export function kindOfSource({ path, text }: Source): FileKind {
  return kindOf(path) ?? (/\.xml$/.test(path) || /^\s*</.test(text) ? 'site-xml' : 'key-value');
}

export function read(source: Source, kind = kindOfSource(source)): Reading {
  if (source.refusal === undefined) return READERS[kind](source);
  return {
    items: [],
    comments: [],
    faults: [{ kind: 'limit', message: source.refusal, span: { start: 0, end: 0 } }],
  };
}
