import { COS_CLIENT_KEYS, COS_KEYS, COS_SERVICE_KEYS } from './cos-keys.js';
import type { KeySpec, KeyTable } from './key-spec.js';
import {
  ENTRY_KEYS,
  FILE_SYSTEM_KEYS,
  HADOOP_KEYS,
  SCHEME_KEYS,
  type StoreKind,
} from './registration-keys.js';
import { STORLETS_KEYS } from './storlets-keys.js';
import { SWIFT_CLIENT_KEYS, SWIFT_SERVICE_KEYS } from './swift-keys.js';

/** Keys that share their prefixes and the way in which the jar looks them up. */
export interface Family {
  title: string;
  /** The spellings, highest precedence first. */
  prefixes: readonly string[];
  /** What the name between prefix and suffix stands for, where there is one. */
  scope?: 'service' | 'scheme' | 'entry';
  store?: StoreKind;
  keys: Map<string, Definition>;
}

export interface Definition extends KeySpec {
  suffix: string;
  family: Family;
}

/** A key that the catalogue knows, as one file spells it. */
export interface KnownKey {
  definition: Definition;
  prefix: string;
  /** The service, scheme or entry in the key; empty for a key without a scope. */
  name: string;
}

function family(description: Omit<Family, 'keys'>, table: KeyTable): Family {
  const made: Family = { ...description, keys: new Map() };
  for (const [suffix, spec] of Object.entries(table))
    made.keys.set(suffix, { ...spec, suffix, family: made });
  return made;
}

const STOCATOR = ['fs.stocator.'];

export const FAMILIES = {
  scheme: family({ title: 'Registration with Hadoop', prefixes: ['fs.'], scope: 'scheme' }, SCHEME_KEYS),
  entry: family({ title: 'Registration with Stocator', prefixes: STOCATOR, scope: 'entry' }, ENTRY_KEYS),
  fileSystem: family({ title: 'Both stores', prefixes: STOCATOR }, FILE_SYSTEM_KEYS),
  cosService: family(
    {
      title: 'COS, per service',
      prefixes: ['fs.cos.', 'fs.s3d.', 'fs.s3a.'],
      scope: 'service',
      store: 'cos',
    },
    COS_SERVICE_KEYS,
  ),
  cos: family(
    { title: 'COS, all services', prefixes: ['fs.cos.', 'fs.s3a.', 'fs.s3d.'], store: 'cos' },
    COS_KEYS,
  ),
  cosClient: family({ title: 'COS client', prefixes: STOCATOR, store: 'cos' }, COS_CLIENT_KEYS),
  swiftService: family(
    {
      title: 'Swift, per service',
      prefixes: ['fs.swift2d.service.', 'fs.swift.service.'],
      scope: 'service',
      store: 'swift',
    },
    SWIFT_SERVICE_KEYS,
  ),
  swiftClient: family({ title: 'Swift client', prefixes: STOCATOR, store: 'swift' }, SWIFT_CLIENT_KEYS),
  storlets: family({ title: 'spark-storlets', prefixes: ['spark.'] }, STORLETS_KEYS),
  hadoop: family({ title: 'Related keys', prefixes: [''] }, HADOOP_KEYS),
};

export const DEFINITIONS: Definition[] = Object.values(FAMILIES).flatMap(({ keys }) => [...keys.values()]);

const SERVICE_FAMILY: Record<StoreKind, Family> = {
  cos: FAMILIES.cosService,
  swift: FAMILIES.swiftService,
};

/** The families that a service's settings come from, besides its registration. */
export function familiesOf(store: StoreKind): Family[] {
  return [...Object.values(FAMILIES).filter((each) => each.store === store), FAMILIES.fileSystem];
}

export function spell(
  definition: Definition,
  name = '',
  prefix = definition.family.prefixes[0] ?? '',
): string {
  if (definition.family.scope) return `${prefix}${name}.${definition.suffix}`;
  // Stocator's constant for the read policy lacks its leading dot.
  return (definition.suffix.startsWith('experimental.') ? prefix.slice(0, -1) : prefix) + definition.suffix;
}

function definitionOf(from: Family, suffix: string): Definition {
  const definition = from.keys.get(suffix);
  if (!definition) throw new RangeError(`${from.title} has no key ${suffix}`);
  return definition;
}

export function serviceKey(store: StoreKind, service: string, suffix: string): string {
  return spell(definitionOf(SERVICE_FAMILY[store], suffix), service);
}

const UNSCOPED = new Map<string, KnownKey>();
for (const definition of DEFINITIONS.filter((each) => !each.family.scope)) {
  for (const prefix of definition.family.prefixes) {
    UNSCOPED.set(spell(definition, '', prefix), { definition, prefix, name: '' });
  }
}
const SCOPED = Object.values(FAMILIES).filter(({ scope }) => scope);

export function lookUp(key: string): KnownKey | undefined {
  const unscoped = UNSCOPED.get(key);
  if (unscoped) return unscoped;
  for (const { prefixes, keys } of SCOPED) {
    const prefix = prefixes.find((each) => key.startsWith(each));
    if (prefix === undefined) continue;
    const rest = key.slice(prefix.length);
    const dot = rest.indexOf('.');
    const definition = keys.get(rest.slice(dot + 1));
    // `fs.cos.iam.endpoint` lacks its service; it is not the endpoint of a service named iam.
    if (definition && dot > 0 && !keys.has(rest)) return { definition, prefix, name: rest.slice(0, dot) };
  }
  return undefined;
}
