import { StocatorError } from '../errors.js';

/** A field that is empty counts as null, as in Spark: it matches only `= ''`. */
const TESTS = {
  '=': (field, operand) => field === operand,
  '!=': (field, operand) => field !== operand,
  startswith: (field, operand) => field.startsWith(operand),
  endswith: (field, operand) => field.endsWith(operand),
  contains: (field, operand) => field.includes(operand),
  '<': (field, operand) => order(field, operand) < 0,
  '<=': (field, operand) => order(field, operand) <= 0,
  '>': (field, operand) => order(field, operand) > 0,
  '>=': (field, operand) => order(field, operand) >= 0,
} satisfies Record<string, (field: string, operand: string) => boolean>;

const PUSHED: Partial<Record<Operator, string>> = {
  '=': 'EqualTo',
  '!=': 'NotEqualTo',
  startswith: 'StringStartsWith',
  endswith: 'StringEndsWith',
  contains: 'StringContains',
};

type Operator = keyof typeof TESTS;

interface Comparison {
  column: number;
  operator: Operator;
  operand: string;
}

/** A row passes if all the comparisons of one alternative hold. */
export type Filter = Comparison[][];

/** As numbers if the operand is one, and otherwise as text. */
function order(field: string, operand: string): number {
  return Number.isNaN(Number(operand))
    ? Number(field > operand) - Number(field < operand)
    : Number(field) - Number(operand);
}

const COMPARISON =
  /\s*(?:`([^`]+)`|(.+?))(?:\s*(!=|<>|<=|>=|==?|<|>)|\s+(startswith|endswith|contains)\s)\s*(?:'((?:[^']|'')*)'|"([^"]*)"|(.*?))(?:\s+(and|or)\s+|\s*$)/iy;

/** Reads `city = Oslo and amount > 10 or note contains 'a b'`. */
export function parseFilter(text: string, columnOf: (name: string) => number): Filter {
  const filter: Filter = [[]];
  for (COMPARISON.lastIndex = 0; COMPARISON.lastIndex < text.length;) {
    const match = COMPARISON.exec(text);
    if (!match)
      throw new StocatorError(
        'invalid',
        `filter by ${text}`,
        `a condition is a column, one of ${Object.keys(TESTS).join(' ')}, and a value.`,
      );
    const [, quoted, name = quoted ?? '', symbol, word = '', single, double, bare = '', joint] = match;
    const operator = (symbol?.replace('==', '=').replace('<>', '!=') ?? word.toLowerCase()) as Operator;
    filter
      .at(-1)
      ?.push({ column: columnOf(name), operator, operand: single?.replaceAll("''", "'") ?? double ?? bare });
    if (joint?.toLowerCase() === 'or') filter.push([]);
  }
  return filter;
}

export function passes(row: string[], filter: Filter): boolean {
  const holds = ({ column, operator, operand }: Comparison, field = row[column] ?? '') =>
    field === '' ? operator === '=' && operand === '' : TESTS[operator](field, operand);
  return filter.some((comparisons) => comparisons.every((comparison) => holds(comparison)));
}

export function anyOf(clauses: string[]): string {
  return clauses.reduceRight((rest, clause) => `Or(${clause},${rest})`);
}

/** The CSV storlet cuts an operand at a comma, and throws on a space. */
export function isPlainOperand(text: string): boolean {
  return /^[^\s\p{Cc},()[\]]+$/u.test(text) && !text.includes('XYZYX');
}

/** What the CSV storlet can apply of a filter without losing a row that passes. The rest is applied here. */
export function clausesOf(filter: Filter): string[] {
  const clauseOf = ({ column, operator, operand }: Comparison) =>
    PUSHED[operator] && isPlainOperand(operand) ? `${PUSHED[operator]}(${column},${operand})` : undefined;
  const [first = [], ...others] = filter;
  if (others.length === 0) return first.flatMap((comparison) => clauseOf(comparison) ?? []);
  // It drops a row that is too short for any column named, so alternatives must share theirs.
  const shared = filter.flatMap(
    (comparisons) =>
      comparisons
        .filter(({ column }) => column === first[0]?.column)
        .map(clauseOf)
        .find(Boolean) ?? [],
  );
  return shared.length === filter.length ? [anyOf(shared)] : [];
}
