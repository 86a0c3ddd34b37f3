import { thrown } from '../java/exception.js';
import { javaTrim } from '../java/strings.js';
import { withoutBlanks } from '../text/span.js';
import { MAX_FAULTS, type Reading, type Receiver } from './reading.js';

const ESCAPES: Record<string, string> = { t: '\t', n: '\n', r: '\r', f: '\f' };
const BLANKS = /[ \t\f\r\n]*/y;
const REST_OF_LINE = /[^\r\n]*/y;
const CONTINUATION = /\\(?:\r\n?|\n|$)[ \t\f]*/y;
const PLAIN_KEY = /[^\\\r\n=: \t\f]*/y;
const PLAIN_VALUE = /[^\\\r\n]*/y;

/** Reads `java.util.Properties` syntax, and trims the values as Spark does. */
export function readProperties(text: string, receiver: Receiver): Reading {
  const reading: Reading = { items: [], faults: [], comments: [] };
  let at = 0;

  function take(pattern: RegExp): string {
    pattern.lastIndex = at;
    const taken = pattern.exec(text)?.[0] ?? '';
    at += taken.length;
    return taken;
  }

  function nextCharacter(): string {
    while (take(CONTINUATION));
    return /^[^\r\n]$/.test(text.charAt(at)) ? text.charAt(at++) : '';
  }

  function takeEscape(): string {
    const start = at++;
    const letter = text.charAt(at++);
    if (letter !== 'u') return ESCAPES[letter] ?? letter;
    const digits = nextCharacter() + nextCharacter() + nextCharacter() + nextCharacter();
    if (/^[\da-f]{4}$/i.test(digits)) return String.fromCharCode(parseInt(digits, 16));
    at = start + 2;
    if (reading.faults.length < MAX_FAULTS) {
      reading.faults.push({
        kind: 'malformed-properties',
        message:
          '\\u must be followed by four hexadecimal digits, so Spark refuses the whole file. Write \\\\u or /u.',
        span: { start, end: at },
        throws: thrown('IllegalArgumentException', 'Malformed \\uxxxx encoding.'),
      });
    }
    return '\\u';
  }

  function takeText(plain: RegExp): string {
    let taken = take(plain);
    while (text[at] === '\\') taken += (take(CONTINUATION) ? '' : takeEscape()) + take(plain);
    return taken;
  }

  function skipSpaces(): void {
    while (take(/[ \t\f]+/y) || take(CONTINUATION));
  }

  for (take(BLANKS); at < text.length; take(BLANKS)) {
    const start = at;
    // Java takes a backslash that ends the file for a property without a name.
    if (!/^\\[\r\n]?$/.test(text.slice(at, at + 3)) && take(CONTINUATION)) continue;
    if (text[at] === '#' || text[at] === '!') {
      take(REST_OF_LINE);
      reading.comments.push({ start, end: at });
      continue;
    }
    const name = takeText(PLAIN_KEY);
    const nameSpan = { start, end: at };
    skipSpaces();
    take(/[=:]/y);
    skipSpaces();
    const valueStart = at;
    const value = javaTrim(takeText(PLAIN_VALUE), (code) => code <= 0x20 && code !== 10 && code !== 13);
    const valueSpan = withoutBlanks(text, { start: valueStart, end: at });
    reading.items.push({ name, value, receiver, span: { start, end: at }, nameSpan, valueSpan });
  }
  return reading;
}
