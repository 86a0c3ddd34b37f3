import { withoutBlanks, type Span } from '../text/span.js';
import type { Fault } from './reading.js';
import { Entities } from './xml-entities.js';
import { XmlFaults } from './xml-faults.js';
import { XML_NAME, type Attribute, type OpenTag, type XmlToken } from './xml-tokens.js';

/** Hadoop's parser has the same limit. */
const MAX_XML_DEPTH = 1000;

const S = '[ \\t\\r\\n]';
const TEXT = /[^<&]+/y;
const OPEN_TAG = new RegExp(`<(${XML_NAME})`, 'y');
const ATTRIBUTE = new RegExp(`(${S}*)(${XML_NAME})${S}*=${S}*(?:"([^"<]*)"|'([^'<]*)')`, 'y');
const OPEN_TAG_END = new RegExp(`${S}*(/?)>`, 'y');
const BROKEN_TAG_END = /[^<>]*?(\/?)(?:>|(?=<)|$)/y;
const CLOSE_TAG = new RegExp(`</(${XML_NAME})?${S}*(>?)`, 'y');
const INSTRUCTION = new RegExp(`<\\?(${XML_NAME})(?=${S}|\\?>)`, 'y');
const pseudoAttribute = (name: string, value: string) => `${S}+${name}${S}*=${S}*(?:"${value}"|'${value}')`;
const DECLARATION = new RegExp(
  `<\\?xml${pseudoAttribute('version', '1\\.[01]')}(?:${pseudoAttribute('encoding', '[A-Za-z][\\w.-]*')})?` +
    `(?:${pseudoAttribute('standalone', '(?:yes|no)')})?${S}*\\?>`,
  'y',
);
// eslint-disable-next-line no-control-regex -- these are the characters that XML forbids
const FORBIDDEN = /[\x00-\x08\x0B\x0C\x0E-\x1F\uFFFE\uFFFF]/;

/** The text being scanned: the file, or an entity's text, whose spans are all that of its reference. */
interface Input {
  text: string;
  place: (start: number, end: number) => Span;
}

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** Checks well-formedness with exact ranges, and carries on after a fault, as half-typed files need. */
export function scanXml(text: string): { tokens: XmlToken[]; faults: Fault[]; comments: Span[] } {
  const scanner = new Scanner();
  scanner.scanDocument(text);
  return { tokens: scanner.tokens, faults: scanner.faults.all, comments: scanner.comments };
}

class Scanner {
  readonly tokens: XmlToken[] = [];
  readonly comments: Span[] = [];
  readonly faults = new XmlFaults();
  private readonly entities = new Entities(this.faults);
  private readonly open: OpenTag[] = [];
  private hasRoot = false;

  scanDocument(text: string): void {
    const forbidden = text.search(FORBIDDEN);
    if (forbidden >= 0) {
      this.faults.malformed('XML forbids this control character.', { start: forbidden, end: forbidden + 1 });
    }
    this.scan({ text, place: (start, end) => ({ start, end }) });
    this.closeDownTo(0, text.length);
    if (!this.hasRoot && this.faults.all.length === 0) {
      this.faults.malformed('The file has no <configuration> element.', { start: 0, end: 0 });
    }
  }

  private scan(input: Input): void {
    for (let at = 0; at < input.text.length && !this.faults.stopped;) at = this.next(input, at);
  }

  private next(input: Input, at: number): number {
    const { text } = input;
    if (text[at] === '&') return this.reference(input, at);
    if (text[at] !== '<') return this.text(input, at);
    if (text[at + 1] === '/') return this.closeTag(input, at);
    if (text[at + 1] === '?') return this.instruction(input, at);
    if (text.startsWith('<!--', at)) return this.comment(input, at);
    if (text.startsWith('<![CDATA[', at)) return this.cdata(input, at);
    if (text.startsWith('<!DOCTYPE', at) && !this.hasRoot) return this.entities.readDoctype(text, at);
    return this.openTag(input, at);
  }

  private text({ text, place }: Input, at: number): number {
    const run = matchAt(TEXT, text, at)?.[0] ?? '';
    const end = at + run.length;
    if (this.open.length > 0 || /[^ \t\r\n]/.test(run)) {
      const stray = withoutBlanks(text, { start: at, end });
      this.content(
        'text',
        normalizeLineEnds(run),
        this.open.length ? place(at, end) : place(stray.start, stray.end),
      );
    }
    const marker = run.indexOf(']]>');
    if (marker >= 0)
      this.faults.malformed('Write ]]&gt; instead of ]]>.', place(at + marker, at + marker + 3));
    return end;
  }

  private content(kind: 'text' | 'cdata', text: string, span: Span): void {
    if (this.open.length > 0) this.tokens.push({ kind, text, span });
    else this.faults.malformed('Text is not allowed outside <configuration>.', span);
  }

  private reference({ text, place }: Input, at: number): number {
    const reference = this.entities.resolve(text, at, place);
    const span = place(at, at + reference.length);
    if (reference.kind === 'external') this.tokens.push({ kind: 'external', span });
    else if (reference.kind === 'characters') this.content('text', reference.text, span);
    else this.entities.expand(reference, span, (inner) => this.scan({ text: inner, place: () => span }));
    return at + reference.length;
  }

  /** The offset of `closer`, or the end of the text after a fault. */
  private find({ text, place }: Input, at: number, opener: string, closer: string): number {
    const found = text.indexOf(closer, at + opener.length);
    if (found >= 0) return found;
    this.faults.malformed(`${opener} is never closed. Add ${closer}.`, place(at, at + opener.length));
    this.faults.stopped = true;
    return text.length;
  }

  private comment(input: Input, at: number): number {
    const end = this.find(input, at, '<!--', '-->');
    const dashes = input.text.indexOf('--', at + 4);
    if (dashes >= 0 && dashes < end) {
      this.faults.malformed('A comment may not contain --.', input.place(dashes, dashes + 2));
    }
    this.comments.push(input.place(at, Math.min(end + 3, input.text.length)));
    return end + 3;
  }

  private cdata(input: Input, at: number): number {
    const start = at + '<![CDATA['.length;
    const end = this.find(input, at, '<![CDATA[', ']]>');
    this.content('cdata', normalizeLineEnds(input.text.slice(start, end)), input.place(start, end));
    return end + 3;
  }

  private instruction(input: Input, at: number): number {
    const end = this.find(input, at, '<?', '?>') + 2;
    const target = matchAt(INSTRUCTION, input.text, at)?.[1];
    const span = input.place(at, Math.min(end, input.text.length));
    if (target === undefined) this.faults.malformed('<? must be followed by a name.', span);
    else if (target.toLowerCase() !== 'xml') return end;
    else if (at > 0 || this.hasRoot) {
      this.faults.malformed('Nothing may come before the XML declaration, not even a blank line.', span);
    } else if (!matchAt(DECLARATION, input.text, 0)) {
      this.faults.malformed('The declaration must read <?xml version="1.0" encoding="UTF-8"?>.', span);
    }
    return end;
  }

  private openTag(input: Input, start: number): number {
    const { text, place } = input;
    const name = matchAt(OPEN_TAG, text, start)?.[1];
    if (name === undefined) {
      this.faults.malformed('A bare < is not allowed. Write &lt; instead.', place(start, start + 1));
      return start + 1;
    }
    const attributes: Attribute[] = [];
    const attributesEnd = this.attributes(input, start + 1 + name.length, attributes);
    const proper = matchAt(OPEN_TAG_END, text, attributesEnd);
    const [ending = '', slash] = proper ?? matchAt(BROKEN_TAG_END, text, attributesEnd) ?? [];
    const end = attributesEnd + ending.length;
    const tag: OpenTag = { kind: 'open', name, attributes, span: place(start, end) };
    if (!proper) {
      const message = 'This tag must end in >, with each attribute written as name="value" and no < in it.';
      this.faults.malformed(message, place(start, attributesEnd));
    }
    if (this.open.length === 0 && this.hasRoot) {
      this.faults.malformed('A file has one root element. Move this inside <configuration>.', tag.span);
    }
    this.hasRoot = true;
    this.tokens.push(tag);
    this.open.push(tag);
    this.checkPrefixes(tag);
    if (this.open.length > MAX_XML_DEPTH) {
      this.faults.limit(`Elements are nested more than ${MAX_XML_DEPTH} deep.`, tag.span);
    }
    if (slash) this.close(place(end, end));
    return end;
  }

  private attributes(input: Input, start: number, attributes: Attribute[]): number {
    const names = new Set<string>();
    let at = start;
    for (let match; (match = matchAt(ATTRIBUTE, input.text, at));) {
      const [whole, space = '', name = '', double, single] = match;
      const raw = double ?? single ?? '';
      const nameSpan = input.place(at + space.length, at + space.length + name.length);
      at += whole.length;
      if (space === '') this.faults.malformed('Attributes must be separated by a space.', nameSpan);
      if (names.has(name)) this.faults.malformed(`The attribute ${name} is repeated.`, nameSpan);
      names.add(name);
      const offset = at - 1 - raw.length;
      const value = this.attributeValue({
        text: raw,
        place: (from, to) => input.place(offset + from, offset + to),
      });
      attributes.push({ name, value, valueSpan: input.place(offset, at - 1) });
    }
    return at;
  }

  private attributeValue({ text, place }: Input): string {
    let value = '';
    for (let at = 0; at < text.length && !this.faults.stopped;) {
      const run = matchAt(/[^&]+/y, text, at)?.[0];
      if (run !== undefined) {
        value += normalizeLineEnds(run).replace(/[\t\n]/g, ' ');
        at += run.length;
        continue;
      }
      const reference = this.entities.resolve(text, at, place);
      const span = place(at, (at += reference.length));
      if (reference.kind === 'characters') value += reference.text;
      if (reference.kind !== 'entity') continue;
      this.entities.expand(reference, span, (inner) => {
        value += this.attributeValue({ text: inner, place: () => span });
      });
    }
    return value;
  }

  private checkPrefixes(tag: OpenTag): void {
    if (tag.attributes.length === 0 && !tag.name.includes(':')) return;
    const prefixes = [tag, ...tag.attributes].flatMap(
      ({ name }) => /^(?!xml:|xmlns:)([^:]*):/.exec(name)?.[1] ?? [],
    );
    for (const prefix of new Set(prefixes)) {
      if (this.faults.stopped) return;
      if (this.open.some(({ attributes }) => attributes.some(({ name }) => name === `xmlns:${prefix}`)))
        continue;
      const namespace = prefix === 'xi' ? 'http://www.w3.org/2001/XInclude' : '…';
      this.faults.malformed(`The prefix is not declared. Add xmlns:${prefix}="${namespace}".`, tag.span);
    }
  }

  private closeTag({ text, place }: Input, start: number): number {
    const [whole = '</', name, bracket] = matchAt(CLOSE_TAG, text, start) ?? [];
    const span = place(start, start + whole.trimEnd().length);
    const depth = this.open.findLastIndex((tag) => tag.name === name);
    const innermost = this.open.at(-1);
    if (depth >= 0) {
      this.closeDownTo(depth + 1, span.start);
      if (!bracket) this.faults.malformed(`</${name} lacks its >.`, span);
      this.close(span);
    } else if (innermost && this.open.length > 1 && !FIELDS_AND_PROPERTY.has(name)) {
      this.faults.malformed(
        `This end tag does not match <${innermost.name}>. Write </${innermost.name}>.`,
        span,
      );
      this.close(span);
    } else {
      this.faults.malformed('This end tag has no start tag.', span);
    }
    return start + whole.length;
  }

  private closeDownTo(depth: number, at: number): void {
    for (let tag; this.open.length > depth && (tag = this.open.at(-1));) {
      tag.unclosed = true;
      this.faults.malformed(`<${tag.name}> is never closed. Add </${tag.name}>.`, tag.span, at);
      this.close({ start: at, end: at });
    }
  }

  private close(span: Span): void {
    const open = this.open.pop();
    if (open) this.tokens.push({ kind: 'close', open, span });
  }
}

// An end tag of any other name is taken for a typo of the expected one.
const FIELDS_AND_PROPERTY = new Set<string | undefined>([
  'property',
  'name',
  'value',
  'description',
  'final',
]);

function normalizeLineEnds(text: string): string {
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}
