import { thrown, type JavaException } from '../java/exception.js';
import { atLeast } from '../target.js';

export type Environment = Record<string, string | undefined>;

export const REFERENCE = /\$\{([^}$ ]+)\}/;
const MAX_STEPS = 20;

export interface Expansion {
  text: string;
  /** The variables that were replaced. */
  used: string[];
  /** The variable at which expansion stopped. */
  unbound?: string;
  failure?: JavaException;
}

/** Expands `${…}` as Hadoop's `Configuration.get` does. */
export function expand(
  raw: string,
  rawValueOf: (key: string) => string | undefined,
  environment: Environment,
  hadoop: string,
): Expansion {
  if (!raw.includes('${')) return { text: raw, used: [] };
  const isModern = atLeast(hadoop, '2.8');
  const used: string[] = [];
  let text = raw;
  for (let step = 0; step < MAX_STEPS; step++) {
    const match = REFERENCE.exec(text);
    if (!match?.[1]) return { text, used };
    const [reference, name] = match;
    const value = (isModern ? fromEnvironment(name, environment) : undefined) ?? rawValueOf(name);
    if (value === undefined) return { text, used, unbound: name };
    if (isModern && value.includes(reference)) return { text: raw, used, unbound: name };
    used.push(name);
    text = text.slice(0, match.index) + value + text.slice(match.index + reference.length);
  }
  const failure = thrown(
    'IllegalStateException',
    `Variable substitution depth too large: ${MAX_STEPS} ${raw}`,
  );
  return { text: raw, used, failure };
}

function fromEnvironment(variable: string, environment: Environment): string | undefined {
  const [, name, separator, fallback] = /^env\.(.*?)(?:(:?-)(.*))?$/s.exec(variable) ?? [];
  if (name === undefined) return undefined;
  const value = Object.hasOwn(environment, name) ? environment[name] : undefined;
  return value === undefined || (value === '' && separator === ':-') ? fallback : value;
}
