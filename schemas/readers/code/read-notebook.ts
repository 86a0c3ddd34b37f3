import { findNodeAtLocation, parseTree, type Node } from 'jsonc-parser';
import type { Span } from '../../text/span.js';
import type { Property, Reading } from '../reading.js';
import { readCode } from './read-code.js';

/** Reads a notebook's code cells as one program, and gives each place as it is in the JSON. */
export function readNotebook(json: string): Reading {
  const root = parse(json);
  const at = (node: Node | undefined, ...path: string[]) => node && findNodeAtLocation(node, path);
  const cells = at(root, 'cells')?.children?.filter((cell) => at(cell, 'cell_type')?.value === 'code') ?? [];
  let code = '';
  /** For each character of the code, where it starts in the JSON. */
  const starts: number[] = [];
  for (const source of cells.flatMap((cell) => at(cell, 'source') ?? [])) {
    let end = source.offset;
    for (const { type, offset, length, value } of source.children ?? [source]) {
      if (type !== 'string') continue;
      end = offset + length - 1;
      for (
        let place = offset + 1;
        place < end;
        place += json[place] !== '\\' ? 1 : json[place + 1] === 'u' ? 6 : 2
      )
        starts.push(place);
      code = (code + (value as string)).padEnd(starts.length).slice(0, starts.length);
    }
    code += '\n';
    starts.push(end);
  }
  const language =
    at(root, 'metadata', 'language_info', 'name') ?? at(root, 'metadata', 'kernelspec', 'language');
  const reading = readCode(code, /scala/i.test(String(language?.value)) ? 'scala' : 'python');
  const offset = (index: number) => starts[index] ?? json.length;
  const place = <T extends Span>(span: T): T => ({
    ...span,
    start: offset(span.start),
    end: offset(span.end),
  });
  const items = (reading.items as Property[]).map((item) => ({
    ...item,
    span: place(item.span),
    nameSpan: place(item.nameSpan),
    valueSpan: item.valueSpan && place(item.valueSpan),
    pieces: item.pieces?.map(({ text, start }) => ({
      text,
      start: start === undefined ? undefined : offset(start),
    })),
  }));
  return {
    ...reading,
    items,
    comments: reading.comments.map(place),
    strings: reading.strings?.map(place),
    commentStart: '',
  };
}

function parse(json: string): Node | undefined {
  try {
    return parseTree(json);
  } catch {
    // It is nested too deeply to be a notebook.
    return undefined;
  }
}
