import * as z from 'zod/mini';
import { parseHadoopInteger, parseInteger, type Bits } from '../java/numbers.js';
import { parseJavaUri } from '../java/uri.js';

/** How the jar turns a key's text into a value. */
export type Getter =
  'text' | 'int' | 'long' | 'plainInt' | 'plainLong' | 'boolean' | 'exactTrue' | 'anyCaseTrue';

export interface ValueType<T = unknown> {
  getter: Getter;
  /** What a right value is, to follow "must be". */
  expected: string;
  schema: z.ZodMiniType<T, string>;
  choices?: readonly string[];
}

function valueType<T>(
  getter: Getter,
  expected: string,
  accepts: (text: string) => boolean,
  convert: (text: string) => T,
) {
  // A run uses few of the keys, and building a schema for each would slow every start.
  const schema = z.lazy(() => z.pipe(z.string().check(z.refine(accepts)), z.transform(convert)));
  return { getter, expected, schema } as ValueType<T>;
}

function integer(getter: Getter, bits: Bits, minimum: number): ValueType<number> {
  const isPlain = getter.startsWith('plain');
  const parse = (text: string) => (isPlain ? parseInteger : parseHadoopInteger)(text, bits);
  const accepts = (text: string) => {
    const value = parse(text);
    return typeof value === 'bigint' && value >= minimum;
  };
  const range = bits === 32 ? `from ${minimum} to 2147483647` : `of ${minimum} or more`;
  return valueType(getter, `a whole number ${range}, without a unit`, accepts, (text) => Number(parse(text)));
}

function flag(getter: Getter, expected: string, pattern: RegExp): ValueType<boolean> {
  const type = valueType(
    getter,
    expected,
    (text) => pattern.test(text),
    (text) => /^true$/i.test(text),
  );
  return { ...type, choices: ['true', 'false'] };
}

function textWhere(expected: string, accepts: (text: string) => boolean): ValueType<string> {
  return valueType('text', expected, accepts, (text) => text);
}

function isWebAddress(text: string): boolean {
  const uri = parseJavaUri(text);
  return 'path' in uri && /^https?$/i.test(uri.scheme ?? '') && URL.canParse(text);
}

export const int = (minimum = 0) => integer('int', 32, minimum);
export const long = (minimum = 0) => integer('long', 64, minimum);
export const plainInt = (minimum = 0) => integer('plainInt', 32, minimum);
export const plainLong = (minimum = 0) => integer('plainLong', 64, minimum);

export const boolean = flag('boolean', 'true or false', /^(true|false)$/i);
export const anyCaseTrue = flag('anyCaseTrue', 'true or false', /^(true|false)$/i);
export const exactTrue = flag('exactTrue', 'true or false, in lower case', /^(true|[Ff]alse|FALSE)$/);

export const text = textWhere('text', () => true);
export const filledText = textWhere('set to a value', (value) => value !== '');
export const className = textWhere('a Java class name', (value) => /^[\w$]+(\.[\w$]+)+$/.test(value));
export const url = textWhere('an http:// or https:// URL', isWebAddress);
export const hostName = textWhere('a host name, without a scheme or a port', (value) =>
  /^[\w.-]*$/.test(value),
);
export const endpoint = textWhere('a host name or an http(s) URL', (value) =>
  isWebAddress(value.includes('://') ? value : `https://${value}`),
);

export function oneOf(...choices: string[]): ValueType<string> {
  return { ...textWhere(`one of ${choices.join(', ')}`, (value) => choices.includes(value)), choices };
}

export function suggesting(type: ValueType<string>, ...choices: string[]): ValueType<string> {
  return { ...type, choices };
}
