import { withoutBlanks } from '../text/span.js';
import type { Reading } from './reading.js';

const LINE = /^[ \t]*(?:(#.*)|([^\s=]+)[ \t]*=(.*))/dgm;

/** Reads `key=value` lines as Ambari's bulk form does: without escapes, and passing over any other line. */
export function readKeyValues(text: string): Reading {
  const reading: Reading = { items: [], faults: [], comments: [] };
  for (const match of text.matchAll(LINE)) {
    const [comment, nameSpan, valueSpan] = [1, 2, 3].map((group) => {
      const [start, end] = match.indices?.[group] ?? [];
      return start === undefined || end === undefined ? undefined : { start, end };
    });
    if (comment) reading.comments.push(comment);
    if (!nameSpan || !valueSpan) continue;
    const value = text.slice(valueSpan.start, valueSpan.end).trim();
    reading.items.push({
      name: text.slice(nameSpan.start, nameSpan.end),
      value,
      receiver: 'either',
      span: { start: nameSpan.start, end: valueSpan.end },
      nameSpan,
      valueSpan: withoutBlanks(text, valueSpan),
      // Quotes and substitutions belong to HOCON and its kin; brackets to a sample still to be filled in.
      opaque: /^["']|^\$\{[?A-Z]|^<[^>]*>$/.test(value),
    });
  }
  return reading;
}
