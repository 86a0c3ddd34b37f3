import { parseTree, type Node as JsonNode } from 'jsonc-parser';
import { isMap, isScalar, isSeq, parseAllDocuments } from 'yaml';
import type { Span } from '../../text/span.js';
import type { Reading, Receiver } from '../reading.js';
import { mayBeKey, propertyOf, UNKNOWN, uriSpans, type Text } from './text.js';

/** What JSON and YAML have in common. A scalar's span is without its quotes. */
interface Tree {
  span: Span;
  scalar?: string;
  pairs?: [key: Tree, value: Tree][];
  items?: Tree[];
}

const MAX_DEPTH = 100;
const PROSE = /^(description|summary|help|title|doc|comment)s?$/i;

export function readJson(text: string): Reading {
  const toTree = ({ type, offset, length, value, children = [] }: JsonNode): Tree => {
    const span = inner(text, offset, offset + length);
    if (type === 'object')
      return {
        span,
        pairs: children.flatMap(({ children: [key, each] = [] }) =>
          key ? [[toTree(key), each ? toTree(each) : emptyAfter(key.offset + key.length)]] : [],
        ),
      };
    return type === 'array'
      ? { span, items: children.map(toTree) }
      : {
          span,
          scalar:
            type === 'null'
              ? undefined
              : type === 'number'
                ? text.slice(span.start, span.end)
                : String(value),
        };
  };
  return readTrees(text, '', () => [parseTree(text) ?? []].flat().map(toTree));
}

export function readYaml(text: string): Reading {
  const toTree = (node: unknown): Tree => {
    const [start = 0, end = 0] = (node as { range?: number[] } | null)?.range ?? [];
    const span = inner(text, start, end);
    if (isMap(node))
      return {
        span,
        pairs: node.items.map(({ key, value }) => {
          const name = toTree(key);
          return [name, value ? toTree(value) : emptyAfter(name.span.end)];
        }),
      };
    return isSeq(node)
      ? { span, items: node.items.map(toTree) }
      : { span, scalar: isScalar(node) && node.value !== null ? node.source : undefined };
  };
  const comments = [...text.matchAll(/(?<=^|\s)#.*/gm)].map(({ 0: comment, index }) => ({
    start: index,
    end: index + comment.length,
  }));
  // YAML takes a lone CR for a line's end, and this parser does not.
  const withLineFeeds = text.replace(/\r(?!\n)/g, '\n');
  const reading = readTrees(text, '#', () =>
    parseAllDocuments(withLineFeeds, { uniqueKeys: false, prettyErrors: false }).map(({ contents }) =>
      toTree(contents),
    ),
  );
  return { ...reading, comments, isDynamic: reading.isDynamic === true || /\{\{|\{%|<<:/.test(text) };
}

const emptyAfter = (at: number): Tree => ({ span: { start: at, end: at } });

function inner(text: string, start: number, end: number): Span {
  const quote = /['"]/.exec(text.charAt(start))?.[0];
  return quote
    ? { start: start + 1, end: Math.max(end - Number(text[end - 1] === quote), start + 1) }
    : { start, end };
}

function readTrees(text: string, commentStart: string, parse: () => Tree[]): Reading {
  const reading: Required<Reading> = {
    items: [],
    faults: [],
    comments: [],
    commentStart,
    strings: [],
    isDynamic: false,
  };
  const textOf = ({ scalar, span }: Tree): Text =>
    scalar === undefined ? UNKNOWN : [{ text: scalar, start: span.start }];

  function visit({ span, scalar, pairs = [], items = [] }: Tree, receiver: Receiver, depth: number): void {
    if (scalar !== undefined && !scalar.includes('\n')) reading.strings.push(...uriSpans(text, span, false));
    // Settings in an argument or an embedded file are out of sight.
    if (scalar !== undefined && /fs\.(cos|s3d|swift2d)\./.test(scalar)) reading.isDynamic = true;
    if (depth > MAX_DEPTH) return;
    for (const item of items) visit(item, 'either', depth + 1);
    for (const [key, value] of pairs) {
      const property =
        value.pairs && !text.startsWith('{{', value.span.start)
          ? undefined
          : propertyOf(textOf(key), key.span, textOf(value), value.span, receiver);
      if (property) reading.items.push(property);
      else if (key.scalar !== undefined && mayBeKey(textOf(key))) reading.isDynamic = true;
      if (!PROSE.test(key.scalar ?? '')) visit(value, receiverOf(key.scalar, pairs, value), depth + 1);
    }
  }
  try {
    for (const tree of parse()) visit(tree, 'either', 0);
  } catch (error) {
    // The parsers recurse, and nesting that deep is no job file.
    if (!(error instanceof RangeError)) throw error;
  }
  return reading;
}

/** The Spark operator puts `spark.hadoop.` before each key of `hadoopConf` itself. */
function receiverOf(name = '', siblings: NonNullable<Tree['pairs']>, { pairs = [] }: Tree): Receiver {
  if (/^hadoop_?conf$/i.test(name)) return 'hadoop';
  const isJob = () =>
    siblings.some(([key]) => /^(file|application|kind|className)$/.test(key.scalar ?? '')) ||
    pairs.some(([key]) => key.scalar?.startsWith('spark.'));
  return /^spark_?conf$/i.test(name) || (name === 'conf' && isJob()) ? 'spark' : 'either';
}
