import type { Readable } from 'node:stream';
import { rootCertificates, type SecureVersion } from 'node:tls';
import { readFileSync } from 'node:fs';
import type { Dispatcher } from 'undici';
import { StocatorError } from '../errors.js';
import { Agent, ProxyAgent } from './agents.js';
import { networkError } from './network-errors.js';
import type { HttpOptions } from './network.js';

export interface Request {
  method: string;
  origin: string;
  /** Sent as it is, with its query: a URL parser would fold the `..` and `//` of a key. */
  path: string;
  headers?: Record<string, string | undefined>;
  body?: string | Uint8Array | Readable;
  signal?: AbortSignal;
  /** For errors: what the request is for. */
  operation: string;
}

export interface Response {
  status: number;
  headers: Record<string, string | undefined>;
  /** Each of these consumes the body. One of them must be called. */
  chunks(): AsyncIterable<Buffer>;
  text(): Promise<string>;
  json(): Promise<unknown>;
  discard(): Promise<void>;
}

/** More than any listing page or login answer, and a bound on what a wrong server can make us hold. */
const MAX_TEXT_BYTES = 32 * 1024 * 1024;

export function requestTo(url: string | URL): Pick<Request, 'origin' | 'path'> {
  const { origin, pathname, search } = new URL(url);
  return { origin, path: pathname + search };
}

/** Node drops its own and NODE_EXTRA_CA_CERTS's authorities as soon as any is given. */
export function trusted(ca: string | undefined): string[] | undefined {
  if (ca === undefined) return undefined;
  try {
    return [...rootCertificates, ca, readFileSync(process.env.NODE_EXTRA_CA_CERTS ?? '', 'utf8')];
  } catch {
    return [...rootCertificates, ca];
  }
}

/** Every request of the connector goes through here, the AWS SDK's too. It follows no redirect. */
export class Http {
  private readonly dispatchers = new Map<string | undefined, Dispatcher>();
  private readonly proxies = new Map<string, string | undefined>();

  constructor(private readonly options: HttpOptions) {}

  async send({ operation, headers = {}, ...request }: Request): Promise<Response> {
    const { method, origin, path, signal } = request;
    if (!this.proxies.has(origin)) this.proxies.set(origin, this.options.proxyFor?.(new URL(origin)));
    const proxy = this.proxies.get(origin);
    const fail = (error: unknown) => networkError(error, { operation, origin, proxy, signal });
    try {
      this.options.onRequest?.({ method, origin, path: path.replace(/(temp_url_sig=)[^&]*/, '$1') });
      const defined = Object.fromEntries(Object.entries(headers).filter(([, value]) => value !== undefined));
      const answer = await this.dispatcher(proxy).request({ ...request, headers: defined });
      if (answer.statusCode !== 407) return toResponse(answer, operation, fail);
      await answer.body.dump();
      throw new Error('Proxy response (407)');
    } catch (error) {
      throw fail(error);
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.dispatchers.values()].map((dispatcher) => dispatcher.destroy()));
  }

  private dispatcher(proxy: string | undefined): Dispatcher {
    const known = this.dispatchers.get(proxy);
    if (known) return known;
    const { connectTimeout, responseTimeout, idleTimeout, connections, ca, lookup, tlsVersion } =
      this.options;
    const version = tlsVersion?.startsWith('TLS') ? (tlsVersion as SecureVersion) : undefined;
    const connect = {
      timeout: connectTimeout,
      ca: trusted(ca),
      lookup,
      autoSelectFamily: true,
      ...(version && { minVersion: version, maxVersion: version }),
    };
    const pool = { headersTimeout: responseTimeout, bodyTimeout: idleTimeout, connections };
    const dispatcher =
      proxy === undefined
        ? new Agent({ ...pool, connect })
        : new ProxyAgent({
            ...pool,
            ...proxyLogin(proxy),
            proxyTunnel: false,
            requestTls: connect,
            proxyTls: connect,
          });
    this.dispatchers.set(proxy, dispatcher);
    return dispatcher;
  }
}

function proxyLogin(proxy: string): { uri: string; token?: string } {
  const { origin, username, password } = new URL(proxy);
  const login = `${decodeURIComponent(username)}:${decodeURIComponent(password)}`;
  return { uri: origin, token: username ? `Basic ${Buffer.from(login).toString('base64')}` : undefined };
}

function toResponse(
  { statusCode: status, headers, body }: Dispatcher.ResponseData,
  operation: string,
  fail: (error: unknown) => Error,
): Response {
  // A body that nobody is reading yet may fail, and its reader will hear of it.
  body.on('error', () => {});
  async function* chunks(): AsyncGenerator<Buffer> {
    try {
      yield* body as AsyncIterable<Buffer>;
    } catch (error) {
      throw fail(error);
    }
  }
  async function text(): Promise<string> {
    const all: Buffer[] = [];
    let size = 0;
    for await (const chunk of chunks()) {
      size += chunk.length;
      if (size > MAX_TEXT_BYTES)
        throw new StocatorError('protocol', operation, 'the answer is too large to be right.', { status });
      all.push(chunk);
    }
    return Buffer.concat(all).toString();
  }
  return {
    status,
    headers: Object.fromEntries(
      Object.entries(headers).map(([name, value]) => [name, Array.isArray(value) ? value.join(', ') : value]),
    ),
    chunks,
    text,
    json: async () => parseJson(await text()),
    discard: () => body.dump().catch(() => {}),
  };
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
