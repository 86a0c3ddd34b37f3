import { thrown } from '../java/exception.js';
import type { Span } from '../text/span.js';
import { MAX_FAULTS, type Fault } from './reading.js';

export function xmlFault(kind: 'malformed-xml' | 'limit', message: string, span: Span): Fault {
  return { kind, message, span, throws: thrown('WstxParsingException', `Malformed XML: ${message}`) };
}

/** Collects a file's faults, up to a number that a person could still use. */
export class XmlFaults {
  readonly all: Fault[] = [];
  /** Set past a limit, after which the rest of the file is not read. */
  stopped = false;

  malformed(message: string, span: Span, noticedAt?: number): void {
    this.add({ ...xmlFault('malformed-xml', message, span), noticedAt });
  }

  external(message: string, span: Span): void {
    this.add({ kind: 'external-content', message, span });
  }

  limit(message: string, span: Span): void {
    this.add(xmlFault('limit', message, span));
    this.stopped = true;
  }

  private add(fault: Fault): void {
    if (this.stopped) return;
    this.stopped = this.all.push(fault) >= MAX_FAULTS;
  }
}
