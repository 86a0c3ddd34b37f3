import type { Span } from './span.js';

export type Encoding = 'utf8' | 'utf16le' | 'utf16be' | 'latin1';

/** A file's text, and how it was saved. The text never holds the byte-order mark. */
export interface Source {
  path: string;
  text: string;
  encoding: Encoding;
  bom: boolean;
  /** Why the file was not read. The text is then empty. */
  refusal?: string;
}

/** Zero-based, as in the Language Server Protocol. */
export interface Position {
  line: number;
  character: number;
}

export const MAX_FILE_BYTES = 16 * 1024 * 1024;
export const TOO_LARGE = `The file is larger than ${MAX_FILE_BYTES / 1024 / 1024} MiB, so it is not read.`;

export function refused(path: string, refusal: string): Source {
  return { path, text: '', encoding: 'utf8', bom: false, refusal };
}

export function sourceOf(path: string, text: string): Source {
  if (text.length > MAX_FILE_BYTES) return refused(path, TOO_LARGE);
  const bom = text.startsWith('\uFEFF');
  return { path, text: bom ? text.slice(1) : text, encoding: 'utf8', bom };
}

/** Remembers what was computed from an immutable object for as long as that object lives. */
export function memoize<K extends object, V>(compute: (key: K) => V): (key: K) => V {
  const known = new WeakMap<K, V>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as V;
  };
}

const lineStarts = memoize((source: Source) => {
  const starts = [0];
  for (const match of source.text.matchAll(/\r\n?|\n/g)) starts.push(match.index + match[0].length);
  return starts;
});

export function positionAt(source: Source, offset: number): Position {
  const starts = lineStarts(source);
  let [low, high] = [0, starts.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((starts[middle] ?? 0) <= offset) low = middle;
    else high = middle - 1;
  }
  return { line: low, character: offset - (starts[low] ?? 0) };
}

export function offsetAt(source: Source, { line, character }: Position): number {
  const starts = lineStarts(source);
  const { length } = source.text;
  return Math.min((starts[line] ?? length) + character, starts[line + 1] ?? length);
}

export function rangeOf(source: Source, span: Span): { start: Position; end: Position } {
  return { start: positionAt(source, span.start), end: positionAt(source, span.end) };
}

/** The whole lines that a span touches, with the last one's line end. */
export function linesAround(source: Source, span: Span): Span {
  const { start, end } = rangeOf(source, span);
  const starts = lineStarts(source);
  return { start: starts[start.line] ?? 0, end: starts[end.line + 1] ?? source.text.length };
}

export function textOf(source: Source, span: Span): string {
  return source.text.slice(span.start, span.end);
}
