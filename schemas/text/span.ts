/** A half-open range of UTF-16 offsets into a file's text. */
export interface Span {
  start: number;
  end: number;
}

/** The end counts, because a cursor just after a word is still on it. */
export function touches(span: Span | undefined, offset: number): span is Span {
  return span !== undefined && span.start <= offset && offset <= span.end;
}

export function withoutBlanks(text: string, span: Span): Span {
  const slice = text.slice(span.start, span.end);
  const content = slice.trim();
  if (content === '') return span;
  const start = span.start + slice.indexOf(content);
  return { start, end: start + content.length };
}
