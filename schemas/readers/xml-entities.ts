import type { Span } from '../text/span.js';
import type { XmlFaults } from './xml-faults.js';
import { XML_NAME } from './xml-tokens.js';

const MAX_ENTITY_CHARACTERS = 1_000_000;
const MAX_ENTITY_DEPTH = 50;

const PREDEFINED = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));
const REFERENCE = new RegExp(`&(?:#(\\d+)|#x([\\da-fA-F]+)|(${XML_NAME}));`, 'y');
const DOCTYPE_PART =
  /<!--[^]*?(?:-->|$)|<!ENTITY\s+(%\s+)?([^\s"'>]+)\s+("[^"]*"|'[^']*')?|"[^"]*"|'[^']*'|[[\]>]/g;

export type Reference = { length: number } & (
  { kind: 'characters'; text: string } | { kind: 'entity'; name: string; text: string } | { kind: 'external' }
);

/** The entities of one document, and the limits on their growth. */
export class Entities {
  /** An external entity has no text. */
  private readonly declared = new Map<string, string | undefined>();
  private readonly expanding: string[] = [];
  private expandedCharacters = 0;
  private hasExternalDtd = false;

  constructor(private readonly faults: XmlFaults) {}

  /** Reads the DOCTYPE at `start`, and returns where it ends. */
  readDoctype(text: string, start: number): number {
    const head = { start, end: start + '<!DOCTYPE'.length };
    if (/^\s+\S+\s+(SYSTEM|PUBLIC)\b/.test(text.slice(head.end, head.end + 200))) {
      this.hasExternalDtd = true;
      this.faults.external('Hadoop fetches this external DTD, and fails if it cannot. Remove it.', head);
    }
    let inSubset = false;
    DOCTYPE_PART.lastIndex = head.end;
    for (let part; (part = DOCTYPE_PART.exec(text));) {
      const [whole, parameter, name, literal] = part;
      if (whole === '>' && !inSubset) return DOCTYPE_PART.lastIndex;
      if (whole === '[' || whole === ']') inSubset = whole === '[';
      if (parameter && !literal) this.hasExternalDtd = true;
      if (name && !parameter && !this.declared.has(name)) {
        this.declared.set(name, literal?.slice(1, -1).replace(/&#(x?)([\da-f]+);/gi, replaceCharacter));
      }
    }
    this.faults.malformed('The DOCTYPE is never closed.', head);
    return text.length;
  }

  /** Resolves the reference whose `&` is at `at`. A broken one stands for its own text. */
  resolve(text: string, at: number, place: (start: number, end: number) => Span): Reference {
    REFERENCE.lastIndex = at;
    const [whole = '&', decimal, hex, name] = REFERENCE.exec(text) ?? [];
    const { length } = whole;
    const span = place(at, at + length);
    const broken = (message: string): Reference => {
      this.faults.malformed(message, span);
      return { kind: 'characters', text: whole, length };
    };
    if (whole === '&') return broken('A bare & is not allowed. Write &amp; instead.');
    if (name === undefined) {
      const character = characterOf(hex ? parseInt(hex, 16) : Number(decimal));
      return character
        ? { kind: 'characters', text: character, length }
        : broken('XML has no such character.');
    }
    const predefined = PREDEFINED.get(name);
    if (predefined) return { kind: 'characters', text: predefined, length };
    if (!this.declared.has(name) && !this.hasExternalDtd) {
      // The name is not repeated: it may be the middle of a password.
      return broken('This entity is not declared. XML knows only &amp; &lt; &gt; &quot; and &apos;.');
    }
    if (this.expanding.includes(name)) return broken(`The entity &${name}; contains itself.`);
    const replacement = this.declared.get(name);
    if (replacement !== undefined) return { kind: 'entity', name, text: replacement, length };
    this.faults.external(
      `Hadoop fetches the external entity &${name};. Its content is not checked here.`,
      span,
    );
    return { kind: 'external', length };
  }

  /** Runs `read` over an entity's text, unless that would pass a limit. */
  expand(entity: { name: string; text: string }, span: Span, read: (text: string) => void): void {
    this.expandedCharacters += entity.text.length + 1;
    if (this.expandedCharacters > MAX_ENTITY_CHARACTERS) {
      this.faults.limit(`Entities expand to more than ${MAX_ENTITY_CHARACTERS} characters.`, span);
    } else if (this.expanding.length >= MAX_ENTITY_DEPTH) {
      this.faults.limit(`Entities are nested more than ${MAX_ENTITY_DEPTH} deep.`, span);
    } else {
      this.expanding.push(entity.name);
      read(entity.text);
      this.expanding.pop();
    }
  }
}

function replaceCharacter(whole: string, hex: string, digits: string): string {
  return characterOf(parseInt(digits, hex ? 16 : 10)) ?? whole;
}

function characterOf(code: number): string | undefined {
  const legal =
    [9, 10, 13].includes(code) ||
    (code >= 0x20 && code < 0xd800) ||
    (code >= 0xe000 && code < 0xfffe) ||
    (code >= 0x10000 && code <= 0x10ffff);
  return legal ? String.fromCodePoint(code) : undefined;
}
