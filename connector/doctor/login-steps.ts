import { connectionOf, type SwiftConnection } from '../../schemas/services/connection.js';
import {
  authMethodOf,
  hasNewSwiftLogin,
  looksLikeKeystoneId,
} from '../../schemas/services/swift-start-up.js';
import { stocatorName } from '../../schemas/target.js';
import { count } from '../../schemas/text/quantities.js';
import { isKind, unless, type StocatorError } from '../errors.js';
import { requestTo } from '../http/http.js';
import type { Store } from '../store/store.js';
import type { Account } from '../swift/account.js';
import { NO_PROJECT, NOT_IN_CATALOG } from '../swift/keystone.js';
import type { SwiftStore } from '../swift/swift-store.js';
import { blame, fromError, type Examination, type StepDefinition } from './examination.js';
import { pass, skip, type Outcome } from './report.js';

export const accountOf = (store: Store | undefined): Account => (store as SwiftStore).account;

const authentication: StepDefinition = {
  name: 'authentication',
  async run(examination) {
    const { connection } = examination;
    examination.store = await examination.open(connection);
    return connection.store === 'cos'
      ? signIn(examination, examination.store)
      : logIn(examination, connection);
  },
};

async function signIn(examination: Examination, store: Store): Promise<Outcome> {
  const { settings } = examination.connection;
  const usesIam = ['iam.api.key', 'iam.token'].some(
    (suffix) => (settings as Record<string, unknown>)[suffix],
  );
  const credentials = usesIam ? 'the IAM token' : 'the HMAC keys';
  try {
    examination.buckets = await store.listBuckets({ signal: examination.signal });
    return pass(
      `The server accepts ${credentials}, and lists ${count(examination.buckets.length, 'bucket')}.`,
    );
  } catch (error) {
    // Without a service instance id, COS cannot tell whose buckets to list.
    if (!isKind(error, 'forbidden') && !(usesIam && isKind(error, 'invalid'))) throw error;
    if (usesIam && examination.uri.bucket === undefined && error.kind === 'forbidden') {
      return {
        ...fromError(examination, error),
        status: 'warn',
        fix: 'Test a URI with a bucket to tell a refused token from one that only may not list buckets.',
      };
    }
    return pass(`These credentials may not list buckets, which Spark never needs.`);
  }
}

async function logIn(examination: Examination, connection: SwiftConnection): Promise<Outcome> {
  const method = connection.settings['auth.method'];
  if (authMethodOf(method, connection.target) === 'external') {
    examination.store = undefined;
    return {
      status: 'warn',
      detail: 'The method external logs in through a Java class, which only the jar can load.',
    };
  }
  try {
    await accountOf(examination.store).sessions.get(examination.signal);
  } catch (error) {
    if (isKind(error, 'authentication')) return refused(examination, connection, error);
    // The login itself succeeded. The next step meets this again, and reports it.
    if (!isKind(error, 'configuration') || error.code !== NOT_IN_CATALOG) throw error;
  }
  return pass(`The login by ${method} succeeds.`);
}

/** The jar's way of logging in was refused. If another way works, the password is right and the fault is elsewhere. */
async function refused(
  examination: Examination,
  connection: SwiftConnection,
  error: StocatorError,
): Promise<Outcome> {
  const { username = '', tenant } = connection.settings;
  const method = authMethodOf(connection.settings['auth.method'], connection.target);
  const isNew = hasNewSwiftLogin(connection.target);
  const hasOtherWay =
    method === 'v1'
      ? isNew || username.includes(':')
      : method === 'keystoneV3' &&
        (looksLikeKeystoneId(username) === isNew || (!isNew && !looksLikeKeystoneId(tenant ?? '')));
  if (!hasOtherWay || error.code === NO_PROJECT) return fromError(examination, error);
  const lenient = await examination.open(connectionOf(examination.deployment, connection));
  const works = await unless(
    accountOf(lenient).sessions.get(examination.signal),
    'authentication',
    'configuration',
  );
  if (!works) return fromError(examination, error);

  const jar = stocatorName(connection.target);
  const intro = 'The password is right and we can log in, but Spark could not';
  if (method === 'v1') {
    const account = username.includes(':') ? username : `${tenant}:${username}`;
    const outcome = blame(
      examination,
      'auth.method',
      `${intro}: ${jar} sends the v1 user as ${isNew ? username : tenant}:${username}.`,
      undefined,
      'basic',
    );
    return account === username
      ? outcome
      : { ...outcome, fix: `${outcome.fix?.slice(0, -1)}, and username to ${account}.`, wanted: undefined };
  }
  if (isNew)
    return blame(
      examination,
      'username',
      `${intro}: this is a user id, and ${jar} wants the user's name.`,
      "Put the user's name in",
    );
  return blame(
    examination,
    looksLikeKeystoneId(username) ? 'tenant' : 'username',
    `${intro}: this is a name, and ${jar} wants an id.`,
    'Put the id in',
  );
}

const catalog: StepDefinition = {
  name: 'catalog',
  appliesTo: ({ connection }) => connection.store === 'swift',
  async run(examination) {
    if (!examination.store) return skip('There was no login.');
    const { signal } = examination;
    const account = accountOf(examination.store);
    const { publicUrl, internalUrl } = await account.sessions.get(signal);
    const [publicHost, internalHost] = [publicUrl, internalUrl].map((url) => new URL(url).host);
    const answers = async (url: string) => {
      const response = await unless(
        account.http.send({ ...requestTo(url), method: 'HEAD', operation: 'reach Swift', signal }),
        'unknown-host',
        'unreachable',
        'timeout',
      );
      await response?.discard();
      return response !== undefined;
    };
    const usesInternal =
      !(examination.connection as SwiftConnection).settings.public && internalUrl !== publicUrl;
    const [isPublicUp, isInternalUp] = await Promise.all([
      answers(publicUrl),
      !usesInternal || answers(internalUrl),
    ]);
    if (!isPublicUp)
      return blame(
        examination,
        'region',
        `The login gives the public storage URL at ${publicHost}, which cannot be reached.`,
      );
    if (!isInternalUp) {
      const detail = `Stocator reads and writes objects through the internal endpoint ${internalHost}, which cannot be reached from here, while the public one answers.`;
      return blame(examination, 'public', detail, undefined, 'true');
    }
    examination.buckets = await unless(examination.store.listBuckets({ signal }), 'forbidden');
    return pass(
      usesInternal
        ? `Objects go through ${internalHost} (internal), and the rest through ${publicHost}.`
        : `Swift answers at ${publicHost}.`,
    );
  },
};

export const LOGIN_STEPS = [authentication, catalog];
