import { extname } from 'node:path';
import { type FileKind, kindOf, realName } from '../deployment/file-kinds.js';
import { memoize, type Source } from '../text/source.js';
import { readCode } from './code/read-code.js';
import { readJson, readYaml } from './code/read-job.js';
import { readNotebook } from './code/read-notebook.js';
import { readShell } from './code/read-shell.js';
import { readHadoopXml } from './hadoop-xml.js';
import { readKeyValues } from './key-values.js';
import { readProperties } from './properties.js';
import type { Reading } from './reading.js';

const READERS: Record<FileKind, (source: Source) => Reading> = {
  'site-xml': memoize(readHadoopXml),
  'spark-defaults': memoize(({ text }: Source) => readProperties(text, 'spark')),
  'key-value': memoize(({ text }: Source) => readKeyValues(text)),
  code: memoize(readProgramOrJob),
};

function readProgramOrJob({ path, text }: Source): Reading {
  const extension = extname(realName(path)).slice(1).toLowerCase();
  if (extension === 'ipynb') return readNotebook(text);
  if (extension === 'json') return readJson(text);
  if (extension.startsWith('y')) return readYaml(text);
  if (extension.endsWith('sh')) return readShell(text);
  return readCode(text, extension === 'py' ? 'python' : extension === 'java' ? 'java' : 'scala');
}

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
