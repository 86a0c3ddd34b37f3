import { memoize } from '../../text/source.js';
import type { Reading, Receiver } from '../reading.js';
import { Program, type Range } from './program.js';
import { joined, mayBeKey, propertyOf, uriSpans } from './text.js';
import { tokenize, type Language } from './tokens.js';

const SETTERS = /^(set(Int|Long|Boolean|Strings|IfUnset|IfMissing|Conf|Property)?|config|option|put)$/;
/** These bring in settings from out of sight, unless they are given a literal. */
const LOADERS = /^(setAll|addResource|putAll)$/;
const OF_HADOOP =
  /hadoopConfiguration|newHadoopConf|(^|new|\.)(Configuration|JobConf)(\(|$)|FileSystem.*getConf/;
const OF_SPARK = /SparkConf|(sc|[sS]parkContext)\.getConf/;
const OF_SESSION = /^(self\.)?(spark|session|ss|\w*[sS]park_?[sS]ession)\.conf(\(\))?$/;

/** Finds the settings of a Python, Scala or Java file: calls of setters, and the pairs of maps. */
export function readCode(text: string, language: Language): Reading {
  const { tokens, comments } = tokenize(text, language);
  const program = new Program(text, tokens, language);
  const reading: Required<Reading> = {
    items: [],
    faults: [],
    comments,
    commentStart: language === 'python' ? '#' : '//',
    strings: [],
    isDynamic: false,
  };

  function add(key: Range, value: Range, receiver: Receiver, isCall: boolean): void {
    const name = program.evaluate(key);
    // A map's key with a hole in it may be a template for later.
    const isTemplate = !isCall && /[${]/.test(joined(name));
    const property = isTemplate
      ? undefined
      : propertyOf(name, program.spanOf(key), program.evaluate(value), program.spanOf(value), receiver);
    if (property) reading.items.push(property);
    if (property ? /[${]/.test(property.name) : mayBeKey(name) && (isCall || !joined(name).startsWith('\0')))
      reading.isDynamic = true;
  }

  function call(index: number): void {
    const method = program.textAt(index);
    const [key, value, ...more] = program.split(program.inside(index + 1), ',');
    if (!key) return;
    const receiver = receiverOf(program, index);
    // With two values, `put` and `option` belong to many things other than a configuration.
    const isSetter = receiver !== 'either' || method.startsWith('set');
    if (value && more.length === 0 && SETTERS.test(method)) add(key, value, receiver, isSetter);
    else if (LOADERS.test(method) || (method === 'config' && tokens[key[0]]?.kind !== 'string'))
      reading.isDynamic = true;
    else if (!value && isSetter) add(key, [key[1], key[1]], receiver, false);
  }

  for (const [index, token] of tokens.entries()) {
    const [previous, next] = [program.textAt(index - 1), program.textAt(index + 1)];
    if (token.content && !isProse(program, index))
      reading.strings.push(
        ...uriSpans(text, token.content, next === '+' || tokens[index + 1]?.kind === 'string'),
      );
    if (
      token.kind === 'word' &&
      previous === '.' &&
      next === '(' &&
      (SETTERS.test(token.text) || LOADERS.test(token.text))
    )
      call(index);
    else if (token.kind === 'symbol' && '([{'.includes(token.text))
      for (const [key, value] of pairsIn(program, index, language))
        add(key, value, mapReceiver(program, index), false);
  }
  reading.items.sort((a, b) => a.span.start - b.span.start);
  return reading;
}

/** A docstring, or the help of an option. */
function isProse(program: Program, index: number): boolean {
  const { startsLine, parent, text } = program.tokens[index] ?? {};
  const standsAlone =
    startsLine === true &&
    program.textAt(parent ?? -1) !== '(' &&
    /^\w?("""|''')/.test(text ?? '') &&
    program.textAt(index - 1) !== '=';
  return standsAlone || /^(help|metavar|description)=$/.test(program.spelling([index - 2, index]));
}

/** The pairs of a dict, a Scala or Java map, a tuple in a list, or `settings[key] = value`. */
function pairsIn(program: Program, opener: number, language: Language): [Range, Range][] {
  const { text, partner, parent } = program.tokens[opener] ?? {};
  if (partner === undefined) return [];
  const items = program.split(program.inside(opener), ',');
  const [first, second] = items;
  if (text === '[' && first && !second && program.textAt(partner + 1) === '=')
    return [[first, [partner + 2, program.endOfExpression(partner + 2)]]];
  if (text === '(' && program.spelling([opener - 3, opener]).endsWith('Map.of'))
    return items.flatMap((key, index) =>
      index % 2 === 0 && items[index + 1] ? [[key, items[index + 1] as Range]] : [],
    );
  const isTuple =
    text === '(' &&
    parent !== undefined &&
    /^[[(,]$/.test(program.textAt(opener - 1)) &&
    program.textAt(parent) !== '{';
  if (isTuple && first && second && items.length === 2 && !/^fs\./.test(joined(program.evaluate(second))))
    return [[first, second]];
  if (text !== (language === 'python' ? '{' : '(')) return [];
  return items
    .map((item) => program.split(item, language === 'python' ? ':' : '->'))
    .flatMap(([key, value, more]) => (key && value && !more ? [[key, value]] : []));
}

function mapReceiver(program: Program, opener: number): Receiver {
  for (
    let [at, depth] = [opener as number | undefined, 0];
    at !== undefined && depth < 3;
    [at, depth] = [program.tokens[at]?.parent, depth + 1]
  ) {
    if (/^\.(setAll|config)\($/.test(program.spelling([at - 2, at + 1]))) return receiverOf(program, at - 1);
  }
  return 'either';
}

/** Whose method is called. Where that cannot be told, either prefix is taken for right. */
function receiverOf(program: Program, method: number): Receiver {
  if (program.textAt(method) === 'config') return 'spark';
  let start = method;
  for (let steps = 0; program.textAt(start - 1) === '.' && steps < 1000; steps++) {
    start -= 2;
    if (program.textAt(start) === ')') start = (program.tokens[start]?.partner ?? start) - 1;
  }
  const chain = program.spelling([Math.max(start, 0), method - 1]);
  const isVariable = /^(self\.|this\.)?\w+($|\.set)/.test(chain);
  if (!isVariable) return kindOf(chain);
  return kindOfVariable(program, program.textAt(start + (/^(self|this)\./.test(chain) ? 2 : 0)));
}

const variableKinds = memoize<Program, Map<string, Receiver>>(() => new Map());

/** What all its assignments agree on. */
function kindOfVariable(program: Program, name: string): Receiver {
  const known = variableKinds(program).get(name);
  if (known) return known;
  const origins = program
    .assignedTo(name)
    .map((range) => program.types.get(name) ?? (range ? program.spelling(range) : ''));
  const [first = 'either', ...others] = new Set(origins.map(kindOf));
  const kind = others.length === 0 ? first : 'either';
  variableKinds(program).set(name, kind);
  return kind;
}

/** A running session copies its keys to Hadoop as they are. */
function kindOf(spelling: string): Receiver {
  const head = spelling.replace(/\.set.*/, '');
  return OF_HADOOP.test(head) || OF_SESSION.test(head) ? 'hadoop' : OF_SPARK.test(head) ? 'spark' : 'either';
}
