import type { Span } from '../../text/span.js';
import { borrowed, isKnown, joined, UNKNOWN, type Text } from './text.js';
import type { Language, Token } from './tokens.js';

/** Tokens from `from` up to, and without, `to`. */
export type Range = [from: number, to: number];

const MAX_DEPTH = 20;
const MAX_LENGTH = 4096;
const BINDS_NEXT = new Set(['for', 'as', 'lambda', 'global', 'nonlocal', 'case', 'import']);
const BINDS_PREVIOUS = new Set(['=>', '<-', '+=', ':=']);
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r' };

/** Works out the strings of a program, as far as its literals and its simple constants tell. */
export class Program {
  /** What each name is given. `undefined` is a binding that cannot be followed, such as a parameter. */
  private readonly bindings = new Map<string, (Range | undefined)[]>();
  private readonly constants = new Map<string, Text>();
  /** The declared type of each name that has one. */
  readonly types = new Map<string, string>();

  constructor(
    private readonly source: string,
    readonly tokens: Token[],
    private readonly language: Language,
  ) {
    for (const [index, { kind }] of tokens.entries()) if (kind === 'word') this.noteBinding(index);
  }

  textAt(index: number): string {
    return this.tokens[index]?.text ?? '';
  }

  assignedTo(name: string): (Range | undefined)[] {
    return this.bindings.get(name) ?? [];
  }

  /** The tokens as one run of text. */
  spelling([from, to]: Range): string {
    return this.tokens
      .slice(from, Math.min(to, from + 200))
      .map(({ kind, text }) => (kind === 'string' ? '""' : text))
      .join('');
  }

  /** A lone string's content, or else the whole expression. */
  spanOf([from, to]: Range): Span {
    const start = this.tokens[from]?.start ?? 0;
    return (
      (to - from === 1 ? this.tokens[from]?.content : undefined) ?? {
        start,
        end: Math.max(this.tokens[to - 1]?.end ?? 0, start),
      }
    );
  }

  /** Splits at a symbol, but not inside brackets. */
  split([from, to]: Range, symbol: string): Range[] {
    const parts: Range[] = [];
    for (let [start, at] = [from, from]; at <= to; at = at < to ? this.after(at) : at + 1) {
      if (at < to && this.textAt(at) !== symbol) continue;
      if (at > start) parts.push([start, at]);
      start = at + 1;
    }
    return parts;
  }

  /** What a pair of brackets holds. Half-typed, that is the rest of the line. */
  inside(opener: number): Range {
    return [opener + 1, this.tokens[opener]?.partner ?? this.endOfExpression(opener + 1)];
  }

  endOfExpression(from: number): number {
    const parent = this.tokens[this.tokens[from]?.parent ?? -1];
    const linesCount =
      !parent || parent.partner === undefined || (parent.text === '{' && this.language === 'scala');
    let at = from;
    for (let token; (token = this.tokens[at]) && !/^[,;=)\]}]$/.test(token.text); at = this.after(at)) {
      if (
        at > from &&
        linesCount &&
        token.startsLine &&
        this.language !== 'java' &&
        token.text !== '.' &&
        !/^[+.]$/.test(this.textAt(at - 1))
      )
        break;
    }
    return at;
  }

  evaluate(range: Range, depth = 0): Text {
    const terms = this.split(range, '+');
    if (
      depth > MAX_DEPTH ||
      terms.length === 0 ||
      (terms.length > 1 && this.tokens[range[0]]?.kind === 'number')
    )
      return UNKNOWN;
    const text = terms.flatMap((term) => this.term(term, depth + 1));
    return joined(text).length > MAX_LENGTH ? UNKNOWN : text;
  }

  private after(index: number): number {
    return Math.max(this.tokens[index]?.partner ?? index, index) + 1;
  }

  private noteBinding(index: number): void {
    const [previous, name, next] = [this.textAt(index - 1), this.textAt(index), this.textAt(index + 1)];
    const parent = this.tokens[index]?.parent ?? -1;
    const inParentheses = this.textAt(parent) === '(';
    const bind = (range?: Range) =>
      void (this.bindings.get(name)?.push(range) ?? this.bindings.set(name, [range]));
    const isTypedAfter = next === ':' && this.tokens[index + 2]?.kind === 'word';
    const isTypedBefore =
      this.language === 'java' && this.tokens[index - 1]?.kind === 'word' && /^[A-Z]/.test(previous);
    if (isTypedBefore || (isTypedAfter && this.language !== 'java'))
      this.types.set(name, this.textAt(isTypedBefore ? index - 1 : index + 2));

    const isParameter =
      inParentheses &&
      /^[(,*]$/.test(previous) &&
      (/^(def|class|lambda)$/.test(this.textAt(parent - 2)) ||
        isTypedAfter ||
        this.textAt(this.after(parent)) === '=>');
    const isUnpacked =
      !inParentheses &&
      this.language === 'python' &&
      ((next === ',' && this.tokens[index]?.startsLine && parent < 0) ||
        (previous === ',' && (next === '=' || next === 'in')));
    if (
      isParameter ||
      isUnpacked ||
      BINDS_NEXT.has(previous) ||
      BINDS_PREVIOUS.has(next) ||
      (isTypedBefore && inParentheses)
    )
      return bind();
    const equals = index + (isTypedAfter ? 3 : 1);
    if (this.textAt(equals) === '=' && !inParentheses && this.textAt(index - 1) !== ':')
      bind([equals + 1, this.endOfExpression(equals + 1)]);
  }

  /** Only a name that is given a value once is followed. */
  private constant(name: string, depth: number): Text {
    const [only, ...others] = this.assignedTo(name);
    if (!this.constants.has(name)) {
      this.constants.set(name, UNKNOWN);
      if (only && others.length === 0) this.constants.set(name, borrowed(this.evaluate(only, depth)));
    }
    return this.constants.get(name) ?? UNKNOWN;
  }

  private term([from, to]: Range, depth: number): Text {
    const first = this.tokens[from] as Token;
    const argumentsAt = (opener: number) =>
      this.textAt(opener) === '(' && this.after(opener) === to
        ? this.split(this.inside(opener), ',')
        : undefined;
    if (this.textAt(from) === '(' && this.after(from) === to) return this.evaluate(this.inside(from), depth);
    if (this.spelling([from, from + 3]) === 'String.format') {
      const [template, ...rest] = argumentsAt(from + 3) ?? [];
      return template ? this.format(this.evaluate(template, depth), rest, '%', depth) : UNKNOWN;
    }
    if (to - from === 1 && (/^(true|false)$/i.test(first.text) || /^\d+L?$/.test(first.text)))
      return [{ text: first.text.toLowerCase().replace(/(?<=\d)l$/, '') }];

    let at = from + (/^(self|this|cls)\.$/.test(this.spelling([from, from + 2])) ? 2 : 0);
    let text = this.tokens[at]?.kind === 'word' ? this.constant(this.textAt(at++), depth) : [];
    while (at < to && this.tokens[at]?.kind === 'string')
      text = [...text, ...this.literal(this.tokens[at++] as Token, depth)];
    if (at === to) return text;
    if (text.length === 0) return UNKNOWN;
    const given = /^\.format(ted)?$/.test(this.spelling([at, at + 2])) ? argumentsAt(at + 2) : undefined;
    if (given) return this.format(text, given, this.language === 'python' ? '{' : '%', depth);
    return this.textAt(at) === '%'
      ? this.format(text, argumentsAt(at + 1) ?? [[at + 1, to]], '%', depth)
      : UNKNOWN;
  }

  private literal({ content, prefix = '' }: Token, depth: number): Text {
    const { start = 0, end = 0 } = content ?? {};
    const whole: Text = [{ text: this.source.slice(start, end), start }];
    const unescaped = prefix.includes('r')
      ? whole
      : fill(whole, /\\(.)/gs, (character) =>
          /[\\'"ntr]/.test(character) ? [{ text: ESCAPES[character] ?? character }] : UNKNOWN,
        );
    const holes =
      this.language === 'python'
        ? prefix.includes('f') && /\{([^{}]*)\}/g
        : prefix !== '' && /\$(\{[^{}]*\}|\w+)/g;
    return holes
      ? fill(unescaped, holes, (inside) =>
          this.constant(inside.replace(/^\{|\}$/g, '').replace(/^(self|this)\./, ''), depth),
        )
      : unescaped;
  }

  private format(template: Text, given: Range[], style: '%' | '{', depth: number): Text {
    if (!isKnown(template)) return UNKNOWN;
    let next = 0;
    return fill(template, style === '%' ? /%([^%]?)/g : /\{([^{}]*)\}/g, (inside) => {
      const named = given.find(([from]) => this.textAt(from) === inside && this.textAt(from + 1) === '=');
      const position =
        style === '%' ? (/[sd]/.test(inside) ? next++ : NaN) : inside === '' ? next++ : Number(inside);
      const range: Range | undefined = named ? [named[0] + 2, named[1]] : given[position];
      return range ? borrowed(this.evaluate(range, depth)) : UNKNOWN;
    });
  }
}

/** Replaces each hole, and keeps the place of the text around it. */
function fill(text: Text, holes: RegExp, valueOf: (inside: string) => Text): Text {
  return text.flatMap((piece) => {
    if (!piece) return UNKNOWN;
    const slice = (from: number, to?: number) => ({
      text: piece.text.slice(from, to),
      start: piece.start === undefined ? undefined : piece.start + from,
    });
    let at = 0;
    const filled = [...piece.text.matchAll(holes)].flatMap(({ 0: hole, 1: inside = '', index }) => {
      const before = slice(at, index);
      at = index + hole.length;
      return [before, ...valueOf(inside)];
    });
    return [...filled, slice(at)];
  });
}
