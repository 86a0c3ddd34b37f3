import type { Span } from '../../text/span.js';

export type Language = 'python' | 'scala' | 'java';

export interface Token extends Span {
  kind: 'word' | 'number' | 'string' | 'symbol';
  text: string;
  startsLine: boolean;
  /** For a string: the letters before its quote, and what is between the quotes. */
  prefix?: string;
  content?: Span;
  /** For a bracket: the index of its partner. */
  partner?: number;
  /** The index of the bracket that holds it. */
  parent?: number;
}

const COMMENT: Record<Language, RegExp> = {
  // Notebooks' magics and shell lines are no Python.
  python: /#.*|(?<=^[ \t]*)(?:!|%\w|%%).*/my,
  scala: /\/\/.*|\/\*[^]*?(?:\*\/|$)/y,
  java: /\/\/.*|\/\*[^]*?(?:\*\/|$)/y,
};
const OPENING_QUOTE: Record<Language, RegExp> = {
  python: /([rbuf]{0,2})("""|'''|"|')/iy,
  scala: /(s|f|raw)?("""|")/y,
  java: /()("""|")/y,
};
const SIMPLE = /(\d[\w.]*)|([\p{L}_$][\p{L}\d_$]*)|'\\?.'|->|=>|<-|[=!<>+:-]=|[^]/uy;
const BLANKS = /(?:\s|\\\r?\n)+/y;

/** Any text gives tokens. A string that is left open ends with its line. */
export function tokenize(text: string, language: Language): { tokens: Token[]; comments: Span[] } {
  const tokens: Token[] = [];
  const comments: Span[] = [];
  const open: number[] = [];
  let [at, startsLine] = [0, true];
  function take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match) at = pattern.lastIndex;
    return match;
  }
  while (at < text.length) {
    const start = at;
    const blanks = take(BLANKS)?.[0];
    if (blanks !== undefined) startsLine ||= /[\r\n]/.test(blanks.replace(/\\\r?\n/g, ''));
    else if (take(COMMENT[language])) comments.push({ start, end: at });
    else {
      const [, prefix = '', quote] = take(OPENING_QUOTE[language]) ?? [];
      const content =
        quote === undefined ? undefined : { start: at, end: endOfString(text, at, quote, language, prefix) };
      const [, number, word] = content ? [] : (take(SIMPLE) ?? []);
      if (content && quote) at = content.end + (text.startsWith(quote, content.end) ? quote.length : 0);
      const kind = content ? 'string' : number ? 'number' : word ? 'word' : 'symbol';
      const token: Token = {
        kind,
        text: text.slice(start, at),
        start,
        end: at,
        startsLine,
        prefix: prefix.toLowerCase(),
        content,
        parent: open.at(-1),
      };
      const opener = kind === 'symbol' && ')]}'.includes(token.text) ? open.pop() : undefined;
      if (opener !== undefined) {
        Object.assign(token, { partner: opener, parent: open.at(-1) });
        (tokens[opener] as Token).partner = tokens.length;
      }
      if (kind === 'symbol' && '([{'.includes(token.text)) open.push(tokens.length);
      tokens.push(token);
      startsLine = false;
    }
  }
  return { tokens, comments };
}

function endOfString(text: string, from: number, quote: string, language: Language, prefix: string): number {
  const hasEscapes = language !== 'scala' || quote.length === 1;
  let depth = 0;
  for (let at = from; at < text.length; at++) {
    const character = text[at];
    if (
      (depth === 0 && text.startsWith(quote, at)) ||
      (quote.length === 1 && (character === '\n' || character === '\r'))
    )
      return at;
    if (character === '\\' && hasEscapes) at++;
    // Scala's `${…}` may hold quotes of its own.
    else if (
      language === 'scala' &&
      prefix &&
      (text.startsWith('${', at) || (depth > 0 && character === '}'))
    )
      depth += character === '}' ? -1 : 1;
  }
  return text.length;
}
