import * as vscode from 'vscode';
import type { StoreKind } from '../../schemas/catalogue/registration-keys.js';
import { IBM_ENDPOINTS } from '../../schemas/ibm-cos.js';
import { fromIbmCredentials, fromOpenrc, type Imported } from '../../schemas/services/pasted-credentials.js';
import { hasNewSwiftLogin, LOGIN_PATH } from '../../schemas/services/swift-start-up.js';
import type { Target } from '../../schemas/target.js';
import { decode } from '../../schemas/text/encoding.js';
import { answered, confirm } from '../messages.js';

const title = 'Add Service';

export async function ask(prompt: string, options: vscode.InputBoxOptions = {}): Promise<string> {
  const validateInput = (text: string) =>
    text.trim() === '' ? 'This is needed.' : options.validateInput?.(text.trim());
  return (
    await answered(
      vscode.window.showInputBox({ title, prompt, ignoreFocusOut: true, ...options, validateInput }),
    )
  ).trim();
}

export function choose<T extends vscode.QuickPickItem>(placeHolder: string, items: T[]): Promise<T> {
  return answered(
    vscode.window.showQuickPick(items, {
      title,
      placeHolder,
      ignoreFocusOut: true,
      matchOnDescription: true,
    }),
  );
}

const askUrl = (prompt: string, placeHolder: string) =>
  ask(prompt, {
    placeHolder,
    validateInput: (text) => (/^https?:\/\/\S+$/.test(text) ? undefined : 'Give an http(s) URL.'),
  });

/** A new service's store and settings, from pasted credentials or a few answers. */
export async function askForService(
  target: Target,
): Promise<{ store: StoreKind; settings: Record<string, string> }> {
  const { store, start } = await choose('What do you have?', [
    {
      label: 'IBM service credentials',
      description: 'the JSON from the IBM Cloud console',
      store: 'cos' as const,
      start: () => pasteIbm(target),
    },
    {
      label: 'An OpenStack openrc',
      description: 'on the clipboard, or in a file',
      store: 'swift' as const,
      start: () => readOpenrc(target),
    },
    {
      label: 'HMAC keys',
      description: 'for COS or another S3 server',
      store: 'cos' as const,
      start: undefined,
    },
    {
      label: 'A Swift user and password',
      description: 'Keystone or v1 auth',
      store: 'swift' as const,
      start: undefined,
    },
  ]);
  const { settings = {}, caveat } = (await start?.()) ?? {};
  if (caveat) await confirm(caveat, '', 'Go On');
  return {
    store,
    settings: await (store === 'cos' ? completeCos(settings) : completeSwift(settings, target)),
  };
}

async function pasteIbm(target: Target): Promise<Imported | undefined> {
  const validateInput = (text: string) =>
    fromIbmCredentials(text, target) ? undefined : 'This is not JSON with apikey or cos_hmac_keys.';
  return fromIbmCredentials(
    await ask('Paste the service credentials', { password: true, validateInput }),
    target,
  );
}

/** An input box would join a script's lines. */
async function readOpenrc(target: Target): Promise<Imported> {
  const { label } = await choose('Where is the openrc?', [
    { label: 'On the clipboard' },
    { label: 'In a file' },
  ]);
  const [file] =
    label === 'In a file' ? await answered(vscode.window.showOpenDialog({ title: 'Open an openrc' })) : [];
  const script = file
    ? decode(file.fsPath, Buffer.from(await vscode.workspace.fs.readFile(file))).text
    : await vscode.env.clipboard.readText();
  const imported = fromOpenrc(script, target);
  if (!imported)
    throw new Error(
      `${file ? 'The file' : 'The clipboard'} holds no openrc: it sets neither OS_AUTH_URL nor ST_AUTH.`,
    );
  return imported;
}

async function completeCos(given: Record<string, string>): Promise<Record<string, string>> {
  const other = { label: 'Another endpoint…', description: 'any S3 server', alwaysShow: true };
  const picked = await choose("Which endpoint? It must be that of your buckets' location.", [
    ...IBM_ENDPOINTS.map(({ host, description }) => ({ label: host, description })),
    other,
  ]);
  const endpoint =
    picked === other ? await askUrl('The endpoint', 'https://s3.example.com') : `https://${picked.label}`;
  if (Object.keys(given).length > 0) return { endpoint, ...given };
  return {
    endpoint,
    'access.key': await ask('The access key'),
    'secret.key': await ask('The secret key', { password: true }),
  };
}

async function completeSwift(given: Record<string, string>, target: Target): Promise<Record<string, string>> {
  const methods = [
    { label: 'keystoneV3', description: 'Keystone v3' },
    { label: 'keystone', description: 'Keystone v2' },
    { label: 'basic', description: 'v1 auth' },
  ] as const;
  const method = given['auth.method'] ?? (await choose('How do you log in?', [...methods])).label;
  const byIds = method === 'keystoneV3' && !hasNewSwiftLogin(target);
  return {
    'auth.url':
      given['auth.url'] ??
      (await askUrl(
        'The auth URL',
        `https://identity.example.com${LOGIN_PATH[method as keyof typeof LOGIN_PATH]}`,
      )),
    'auth.method': method,
    username:
      given.username ??
      (await ask(
        byIds ? "The user's id" : method === 'basic' ? 'The user, as account:name' : "The user's name",
      )),
    password: given.password ?? (await ask('The password', { password: true })),
    ...((byIds || method === 'keystone') && {
      tenant: given.tenant ?? (await ask(byIds ? "The project's id" : "The project's name")),
    }),
    region:
      given.region ?? (method === 'basic' ? 'default' : await ask('The region', { value: 'RegionOne' })),
    public: given.public ?? 'true',
  };
}
