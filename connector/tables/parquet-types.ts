import type { ParquetParsers, SchemaElement, SchemaTree } from 'hyparquet';
import { isListLike, isMapLike } from 'hyparquet/src/schema.js';

/** A column's type, and how its values are written out. */
export interface ParquetType {
  name: string;
  text(value: unknown): string;
  /** Inside a list, map or struct, it goes in quotes. */
  isQuoted?: boolean;
}

const utf8 = (bytes: unknown) =>
  bytes instanceof Uint8Array ? Buffer.from(bytes).toString() : String(bytes);

/** hyparquet's own would round to milliseconds. */
export const PARSERS: Partial<ParquetParsers> = {
  timestampFromMilliseconds: (units) => timestamp(units, 3),
  timestampFromMicroseconds: (units) => timestamp(units, 6),
  timestampFromNanoseconds: (units) => timestamp(units, 9),
  dateFromDays: (days) => isoOf(days * 86_400).replace(/T.*/, ''),
  jsonFromBytes: utf8,
};

function isoOf(seconds: number): string {
  const date = new Date(seconds * 1000);
  return Number.isNaN(date.getTime()) ? `${seconds} s` : date.toISOString().slice(0, -5);
}

function timestamp(units: bigint, digits: number): string {
  const perSecond = 10n ** BigInt(digits);
  const fraction = ((units % perSecond) + perSecond) % perSecond;
  const decimals =
    fraction === 0n
      ? ''
      : `.${String(fraction)
          .padStart(digits, '0')
          .replace(/(000)+$/, '')}`;
  return isoOf(Number((units - fraction) / perSecond)) + decimals;
}

const isDecimal = ({ converted_type, logical_type }: SchemaElement) =>
  converted_type === 'DECIMAL' || logical_type?.type === 'DECIMAL';

/** Hides that a column is decimal from hyparquet, which would make doubles of it. */
export function undecorated(element: SchemaElement): SchemaElement {
  return isDecimal(element) ? { ...element, converted_type: undefined, logical_type: undefined } : element;
}

function decimal(raw: unknown, scale: number): string {
  const unscaled =
    raw instanceof Uint8Array
      ? BigInt.asIntN(raw.length * 8, BigInt(`0x0${Buffer.from(raw).toString('hex')}`))
      : BigInt(raw as number);
  const digits = String(unscaled < 0n ? -unscaled : unscaled).padStart(scale + 1, '0');
  return (
    (unscaled < 0n ? '-' : '') + (scale > 0 ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}` : digits)
  );
}

/** The fewest digits that give the same 32-bit number. */
function float(value: unknown): string {
  const candidates = Array.from({ length: 9 }, (_, index) =>
    Number((value as number).toPrecision(index + 1)),
  );
  return String(candidates.find((candidate) => Math.fround(candidate) === value) ?? value);
}

const TIME_DIGITS = { MILLIS: 3, MICROS: 6, NANOS: 9 };

function primitive(element: SchemaElement): ParquetType {
  const { type, converted_type: converted = '', logical_type: logical } = element;
  const quoted = (name: string, text: ParquetType['text']) => ({ name, text, isQuoted: true });
  if (isDecimal(element)) {
    const { precision, scale = 0 } = logical?.type === 'DECIMAL' ? logical : element;
    return { name: `decimal(${precision},${scale})`, text: (value) => decimal(value, scale) };
  }
  if (logical?.type === 'TIMESTAMP' && !logical.isAdjustedToUTC) return quoted('timestamp_ntz', String);
  if (type === 'INT96' || logical?.type === 'TIMESTAMP' || converted.startsWith('TIMESTAMP'))
    return quoted('timestamp', (value) => `${value as string}Z`);
  if (logical?.type === 'TIME')
    return quoted('time', (value) => timestamp(BigInt(value as number), TIME_DIGITS[logical.unit]).slice(11));
  if (converted === 'DATE') return quoted('date', String);
  if (/UTF8|ENUM|JSON/.test(converted) || /STRING|ENUM|JSON|UUID/.test(logical?.type ?? ''))
    return quoted('string', utf8);
  if (type === 'FLOAT' || logical?.type === 'FLOAT16') return { name: 'float', text: float };
  if (type?.endsWith('BYTE_ARRAY'))
    return quoted('binary', (value) =>
      value instanceof Uint8Array ? `0x${Buffer.from(value).toString('hex')}` : loose(value),
    );
  const names: Record<string, string> = {
    INT_8: 'tinyint',
    INT_16: 'smallint',
    INT32: 'int',
    INT64: 'bigint',
  };
  return { name: names[converted] ?? names[type ?? ''] ?? String(type).toLowerCase(), text: String };
}

function loose(value: unknown): string {
  return JSON.stringify(value, (_, each: unknown) => (typeof each === 'bigint' ? String(each) : each));
}

function nested(type: ParquetType, value: unknown): string {
  if (value === null || value === undefined) return 'null';
  return type.isQuoted ? JSON.stringify(type.text(value)) : type.text(value);
}

function arrayOf(item: ParquetType): ParquetType {
  return {
    name: `array<${item.name}>`,
    text: (value) => `[${Array.from(value as unknown[], (each) => nested(item, each)).join(', ')}]`,
  };
}

export function typeOf(schema: SchemaTree): ParquetType {
  const own = singleTypeOf(schema);
  return schema.element.repetition_type === 'REPEATED' ? arrayOf(own) : own;
}

function singleTypeOf(schema: SchemaTree): ParquetType {
  const { element, children } = schema;
  const [group] = children;
  if (!group) return primitive(element);
  if (element.logical_type?.type === 'VARIANT') return { name: 'variant', text: loose };
  const [first, second] = group.children;
  const braced = (members: [string, string][]) =>
    `{${members.map(([name, text]) => `${JSON.stringify(name)}: ${text}`).join(', ')}}`;
  if (isListLike(schema)) {
    if (!first) return typeOf(group);
    if (!/^array$|_tuple$/.test(group.element.name)) return arrayOf(typeOf(first));
    // In the older layout that group is the item itself, a struct, which hyparquet unwraps.
    const item = singleTypeOf(group);
    return arrayOf({ ...item, text: (value) => item.text({ [first.element.name]: value }) });
  }
  if (isMapLike(schema) && first && second) {
    const values = typeOf(second);
    return {
      name: `map<${typeOf(first).name},${values.name}>`,
      text: (value) =>
        braced(Object.entries(value as object).map(([key, each]) => [key, nested(values, each)])),
    };
  }
  const fields = children.map((child) => ({ name: child.element.name, type: typeOf(child) }));
  return {
    name: `struct<${fields.map(({ name, type }) => `${name}:${type.name}`).join(',')}>`,
    text: (value) =>
      braced(fields.map(({ name, type }) => [name, nested(type, (value as Record<string, unknown>)[name])])),
  };
}
