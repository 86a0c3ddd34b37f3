import { javaTrim } from '../java/strings.js';
import type { Source } from '../text/source.js';
import { withoutBlanks, type Span } from '../text/span.js';
import type { Include, Item, Property, Reading } from './reading.js';
import { encodingFaults, inDeclaredEncoding } from './xml-encoding.js';
import { scanXml } from './xml-scanner.js';
import { localName, type OpenTag, type XmlToken } from './xml-tokens.js';

const FIELDS = new Set(['name', 'value', 'final', 'source', 'tag']);
const STRUCTURE = new Set(['configuration', 'include', 'fallback']);

type Content = Extract<XmlToken, { kind: 'text' | 'cdata' | 'external' }>;

/** Reads a `*-site.xml` as Hadoop's streaming parser does: by local names, wherever they stand. */
export function readHadoopXml(source: Source): Reading {
  const { tokens, faults, comments } = scanXml(source.text);
  return {
    items: collectItems(source.text, inDeclaredEncoding(source, tokens)),
    faults: [...encodingFaults(source), ...faults],
    comments,
  };
}

function collectItems(text: string, tokens: XmlToken[]): Item[] {
  const items: Item[] = [];
  const includes: Include[] = [];
  const ancestors: string[] = [];
  let property: Partial<Property> | undefined;
  let field: OpenTag | undefined;
  let content: Content[] = [];

  const add = (item: Item) =>
    (includes.findLast((include) => include.fallback)?.fallback ?? items).push(item);

  function endField(open: OpenTag, end: number): void {
    if (property) setField(property, localName(open.name), content, contentSpan(text, open, end, content));
    field = undefined;
  }

  function endProperty(end: number): void {
    const { name, nameSpan, span, value } = property ?? {};
    if (name !== undefined && nameSpan && span) {
      add({ ...property, name, nameSpan, value, receiver: 'hadoop', span: { start: span.start, end } });
    }
    property = undefined;
  }

  let propertyTag: OpenTag | undefined;
  for (const token of tokens) {
    if (token.kind !== 'open' && token.kind !== 'close') {
      content.push(token);
      continue;
    }
    // In a half-typed file, an element without its end tag ends at the next tag.
    if (field?.unclosed) endField(field, token.span.start);
    if (token.kind === 'open') {
      const name = localName(token.name);
      if (FIELDS.has(name)) [field, content] = [token, []];
      else if (name === 'property') {
        if (propertyTag?.unclosed) endProperty(token.span.start);
        propertyTag = token;
        property = startProperty(token, !ancestors.slice(1).every((each) => STRUCTURE.has(each)));
      } else if (name === 'include') includes.push(startInclude(token));
      else if (name === 'fallback') Object.assign(includes.at(-1) ?? {}, { fallback: [] });
      ancestors.push(token.unclosed ? 'configuration' : name);
    } else {
      const name = localName(token.open.name);
      ancestors.pop();
      if (FIELDS.has(name) && !token.open.unclosed) endField(token.open, token.span.start);
      else if (name === 'property') endProperty(token.span.end);
      else if (name === 'include') {
        const include = includes.pop();
        if (include?.href) add(include);
      }
    }
  }
  return items;
}

function startProperty(tag: OpenTag, wrapped: boolean): Partial<Property> {
  const property: Partial<Property> = { span: tag.span, form: wrapped ? 'wrapped' : undefined };
  for (const { name, value, valueSpan } of tag.attributes) {
    if (name === 'name') Object.assign(property, { name: value, nameSpan: valueSpan, form: 'attributes' });
    if (name === 'value') Object.assign(property, { value, valueSpan, form: 'attributes' });
    if (name === 'final') property.final = value === 'true';
  }
  return property;
}

function startInclude(tag: OpenTag): Include {
  const href = tag.attributes.find(({ name }) => name === 'href');
  return { href: href?.value ?? '', span: href?.valueSpan ?? tag.span };
}

function setField(property: Partial<Property>, field: string, content: Content[], span: Span): void {
  const text = join(content);
  if (field === 'final') property.final = text === 'true';
  if (field === 'name' && text !== '') Object.assign(property, { name: javaTrim(text), nameSpan: span });
  if (field !== 'value') return;
  property.opaque = content.some(({ kind }) => kind === 'external');
  if (text === '' && !property.opaque) {
    property.valueSpan ??= span;
    return;
  }
  Object.assign(property, { value: text, valueSpan: span });
  const firstCdata = content.findIndex(({ kind }) => kind === 'cdata');
  if (firstCdata < 0) return;
  property.withoutCdata = join(content.filter(({ kind }) => kind !== 'cdata'));
  property.firstText = join(content.slice(0, Math.max(firstCdata, 1)));
}

function join(content: Content[]): string {
  let text = '';
  for (const part of content) if (part.kind !== 'external') text += part.text;
  return text;
}

function contentSpan(text: string, open: OpenTag, end: number, content: Content[]): Span {
  const [only] = content;
  if (only && content.length === 1) return withoutBlanks(text, only.span);
  // An element that an entity brought has only its reference's span.
  return end < open.span.end ? open.span : withoutBlanks(text, { start: open.span.end, end });
}
