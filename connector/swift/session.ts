import { keyAndPlace, type SwiftConnection } from '../../schemas/services/connection.js';
import { StocatorError, type ErrorKind } from '../errors.js';

/** What a login gives. */
export interface Session {
  token?: string;
  publicUrl: string;
  internalUrl: string;
  renewAt: number;
}

export const LOG_IN = 'log in';

export function loginError(
  connection: SwiftConnection,
  kind: ErrorKind,
  reason: string,
  suspects: string[],
  details: { status?: number; code?: string } = {},
): StocatorError {
  const keys = suspects.map((suffix) => keyAndPlace(connection, suffix)).join(' and ');
  return new StocatorError(kind, LOG_IN, `${reason} Check ${keys}.`, { ...details, suspects });
}

/** The error for a login that gave no token. `path` is how the method's URL ends. */
export function refusal(
  connection: SwiftConnection,
  status: number,
  path: string,
  suspects = ['password', 'username'],
): StocatorError {
  if (status >= 500 || status === 429)
    return new StocatorError('server', LOG_IN, `the server answered ${status}. Try again later.`, { status });
  const hasPath = new URL(connection.settings['auth.url'] ?? '').pathname.replace(/\/$/, '').endsWith(path);
  if ((status === 401 || status === 403) && (hasPath || status === 401)) {
    return loginError(
      connection,
      'authentication',
      'the password is wrong, or the user is unknown: the server does not say which.',
      suspects,
      { status },
    );
  }
  const reason = hasPath
    ? `the answer (${status}) is not that of a ${connection.settings['auth.method']} login.`
    : `the auth URL lacks its path: for ${connection.settings['auth.method']} it ends in ${path}.`;
  return loginError(connection, 'protocol', reason, hasPath ? ['auth.url', 'auth.method'] : ['auth.url'], {
    status,
  });
}
