import * as vscode from 'vscode';
import { isLoopback } from '../connector/http/network.js';

/** VS Code's proxy for an origin: `http.proxy`, else the environment's, minus the exceptions of either. */
export function editorProxy({ protocol, hostname, port }: URL): string | undefined {
  const settings = vscode.workspace.getConfiguration('http');
  const { env } = process;
  if (settings.get('proxySupport') === 'off') return undefined;
  const own = settings.get<string>('proxy');
  const inherited =
    (protocol === 'https:' ? (env.https_proxy ?? env.HTTPS_PROXY) : undefined) ??
    env.http_proxy ??
    env.HTTP_PROXY;
  const proxy = own || (isLoopback(hostname) ? undefined : inherited);
  const listed = settings.get<string[]>('noProxy') ?? [];
  const exceptions = listed.length > 0 ? listed : (env.no_proxy ?? env.NO_PROXY ?? '').split(',');
  const isExcepted = exceptions.some((exception) => {
    const [name = '', onlyPort] = exception
      .trim()
      .replace(/^\*?\./, '')
      .split(':');
    return (
      name === '*' || (name !== '' && `.${hostname}`.endsWith(`.${name}`) && (onlyPort ?? port) === port)
    );
  });
  if (!proxy || isExcepted) return undefined;
  return proxy.includes('://') ? proxy : `http://${proxy}`;
}
