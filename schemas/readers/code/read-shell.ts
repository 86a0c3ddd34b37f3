import type { Span } from '../../text/span.js';
import type { Reading, Receiver } from '../reading.js';
import { borrowed, joined, mayBeKey, propertyOf, UNKNOWN, uriSpans, type Text } from './text.js';

interface Word extends Span {
  text: Text;
}

const PART = /'([^']*)'?|"((?:\\[^]|[^"\\])*)"?|((?:\\[^]|\$\{[^}]*\}?|\$\([^()]*\)|[^\s'"\\;|&()<>])+)/dy;
const BETWEEN = /(?:[ \t]|\\\r?\n)+|(#.*)|<<-?\s*['"]?(\w+)['"]?|([\r\n;|&]+)|[()<>\\]/y;
const EXPANSION = /\\(\r?\n|[^])|\$(?:\{(\w+)\}|(\w+)|\{[^}]*\}?|\([^)]*\)?|[@*])|`[^`]*`?/g;

/** Finds `--conf key=value` and `-Dkey=value` in a shell script. */
export function readShell(source: string): Reading {
  const reading: Required<Reading> = {
    items: [],
    faults: [],
    comments: [],
    commentStart: '#',
    strings: [],
    isDynamic: false,
  };
  const constants = new Map<string, Text>();
  const givenOnce = namesGivenOnce(source);

  for (const words of commands(source, constants, reading)) {
    const spelled = words.map(({ text }) => joined(text));
    if (/^(echo|printf)$/.test(spelled[0] ?? '')) continue;
    const runs = (pattern: RegExp) => spelled.some((word) => pattern.test(word));
    const isSpark = runs(/(^|\/|\0)(spark\d?-(submit|shell|sql)|pyspark|sparkR)(\.sh)?$/);
    const isHadoop = runs(/(^|\/)(hadoop|hdfs)$/);
    for (const [index, word] of words.entries()) {
      const [text = '', before = ''] = [spelled[index], spelled[index - 1]];
      const variable = /^(\w+)=/.exec(text)?.[1];
      if (variable !== undefined && /^(|export|readonly|local)$/.test(before) && givenOnce.has(variable))
        constants.set(variable, borrowed(slice(word.text, variable.length + 1)));
      const flag = /^(--conf=|-D(?=.))/.exec(text)?.[0] ?? (/^(--conf|-D)$/.test(before) ? '' : undefined);
      const equals = text.indexOf('=', flag?.length);
      const valueStart = offsetOf(word, equals + 1);
      if (text.includes('://'))
        reading.strings.push(
          ...uriSpans(
            source,
            { start: /^[\w.-]+=/.test(text) ? valueStart : offsetOf(word, 0), end: word.end },
            false,
          ),
        );
      if (flag === undefined) {
        reading.isDynamic ||=
          /(--conf|-D)\s*\S*fs\.|^--properties-file|^-conf$/.test(text) ||
          (isSpark && text === '\0' && !before.startsWith('--'));
        continue;
      }
      const receiver: Receiver = (flag || before).startsWith('--conf')
        ? isSpark
          ? 'spark'
          : 'either'
        : isHadoop
          ? 'hadoop'
          : 'either';
      const key = slice(word.text, flag.length, equals < 0 ? undefined : equals);
      const nameSpan = { start: offsetOf(word, flag.length), end: equals < 0 ? word.end : valueStart - 1 };
      const valueEnd = word.end - Number(/['"]/.test(source.charAt(word.end - 1)));
      const valueSpan =
        equals < 0
          ? { start: word.end, end: word.end }
          : {
              start: valueStart + Number(/['"]/.test(source.charAt(valueStart)) && valueStart < valueEnd),
              end: Math.max(valueEnd, valueStart),
            };
      const property = propertyOf(
        key,
        nameSpan,
        equals < 0 ? UNKNOWN : slice(word.text, equals + 1),
        valueSpan,
        receiver,
      );
      if (property) reading.items.push(property);
      else reading.isDynamic ||= mayBeKey(key);
    }
  }
  return reading;
}

/** The variables that are assigned once, and that no `for` or `read` may set. */
function namesGivenOnce(source: string): Set<string> {
  const [once, more] = [new Set<string>(), new Set<string>()];
  for (const [name] of source.matchAll(/\b\w+(?=\+?=)/g)) (once.has(name) ? more : once).add(name);
  for (const [line] of source.matchAll(/\b(?:for|read)\b.*/g))
    for (const name of line.split(/\W+/)) more.add(name);
  return new Set([...once].filter((name) => !more.has(name)));
}

/** Each command's words. A here-document is passed over. */
function* commands(
  source: string,
  constants: Map<string, Text>,
  reading: Required<Reading>,
): Generator<Word[]> {
  let words: Word[] = [];
  let terminator: string | undefined;
  for (let at = 0; at < source.length;) {
    BETWEEN.lastIndex = at;
    const between = BETWEEN.exec(source);
    const isEscape = between?.[0] === '\\' && at + 1 < source.length;
    if (!between || isEscape) {
      const word = wordAt(source, at, constants);
      words.push(word);
      at = Math.max(word.end, at + 1);
      continue;
    }
    const [all, comment, heredoc, ending] = between;
    if (comment) reading.comments.push({ start: at, end: at + all.length });
    at += all.length;
    terminator ??= heredoc;
    if (!ending) continue;
    yield words;
    words = [];
    if (terminator === undefined || !ending.includes('\n')) continue;
    const body = new RegExp(`[^]*?^[ \\t]*${terminator}\\s*$|[^]*`, 'my');
    body.lastIndex = at;
    const skipped = body.exec(source)?.[0] ?? '';
    reading.isDynamic ||= skipped.includes('fs.');
    [at, terminator] = [at + skipped.length, undefined];
  }
  yield words;
}

function wordAt(source: string, start: number, constants: Map<string, Text>): Word {
  const text: Text = [];
  let end = (PART.lastIndex = start);
  for (let match; (match = PART.exec(source)); end = PART.lastIndex) {
    const group = [1, 2, 3].find((each) => match[each] !== undefined) ?? 1;
    const [from = 0] = match.indices?.[group] ?? [];
    const content = match[group] ?? '';
    let at = 0;
    for (const { 0: all, 1: escaped, 2: braced, 3: bare = braced, index } of group === 1
      ? []
      : content.matchAll(EXPANSION)) {
      text.push(
        { text: content.slice(at, index), start: from + at },
        ...(escaped === undefined
          ? (constants.get(bare ?? '') ?? UNKNOWN)
          : [{ text: escaped.replace(/\r?\n/, '') }]),
      );
      at = index + all.length;
    }
    text.push({ text: content.slice(at), start: from + at });
  }
  return { start, end, text: text.length > 200 || joined(text).length > 4096 ? UNKNOWN : text };
}

/** As `String.slice`, where an unknown stretch counts as one character. */
function slice(text: Text, from: number, to = Infinity): Text {
  let at = 0;
  return text.flatMap((piece): Text => {
    const length = piece?.text.length ?? 1;
    const [start, end] = [Math.max(from - at, 0), Math.min(to - at, length)];
    at += length;
    if (start >= end) return [];
    return [
      piece && {
        text: piece.text.slice(start, end),
        start: piece.start === undefined ? undefined : piece.start + start,
      },
    ];
  });
}

/** Where a word's character stands in the file. For one that a variable gave, it is where the text before it ends. */
function offsetOf({ text, start }: Word, index: number): number {
  const last = slice(text, 0, index).findLast((piece) => piece?.start !== undefined);
  return last?.start === undefined ? (text[0]?.start ?? start) : last.start + last.text.length;
}
