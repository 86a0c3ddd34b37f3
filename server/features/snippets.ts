import type { StoreKind } from '../../schemas/catalogue/registration-keys.js';
import { formatPairs, layoutOf } from '../../schemas/edits.js';
import { ibmHost } from '../../schemas/ibm-cos.js';
import { kindOfSource } from '../../schemas/readers/read.js';
import { editsForPairs, keysForService } from '../../schemas/services/new-service.js';
import { hasNewSwiftLogin } from '../../schemas/services/swift-start-up.js';
import type { Span } from '../../schemas/text/span.js';
import type { OpenFile } from '../workspace.js';
import type { Completion } from './completion.js';

type Template = [label: string, detail: string, store: StoreKind, settings: Record<string, string>];

/** `«…»` marks what the user fills in. */
function templates(hasNewLogin: boolean): Template[] {
  const endpoint = `https://${ibmHost('«us-south»', 'public')}`;
  const password = '${env.«OS_PASSWORD»}';
  const rest = { region: '«RegionOne»', public: 'true' };
  const keystoneUser: Record<string, string> = hasNewLogin
    ? { username: '«user-name»' }
    : { username: '«user-id»', tenant: '«project-id»' };
  return [
    [
      'cos-hmac',
      'A COS service with HMAC keys',
      'cos',
      { endpoint, 'access.key': '${env.«COS_ACCESS_KEY»}', 'secret.key': '${env.«COS_SECRET_KEY»}' },
    ],
    [
      'cos-iam',
      'A COS service with an IAM API key',
      'cos',
      { endpoint, 'iam.api.key': '${env.«COS_API_KEY»}' },
    ],
    [
      'swift-keystone-v3',
      'A Swift service on Keystone v3',
      'swift',
      { 'auth.url': 'https://«keystone.example:5000»/v3/auth/tokens', ...keystoneUser, password, ...rest },
    ],
    [
      'swift-keystone-v2',
      'A Swift service on Keystone v2',
      'swift',
      {
        'auth.url': 'https://«keystone.example:5000»/v2.0/tokens',
        'auth.method': 'keystone',
        tenant: '«tenant»',
        username: '«user»',
        password,
        ...rest,
      },
    ],
    [
      'swift-v1',
      'A Swift service with v1 auth',
      'swift',
      {
        'auth.url': 'https://«swift.example»/auth/v1.0',
        'auth.method': 'basic',
        username: '«account:user»',
        password,
        ...rest,
      },
    ],
  ];
}

/** A whole service of each kind, in the file's own layout, with the registration that the deployment lacks. */
export function serviceSnippets({ source, analysis: { deployment } }: OpenFile, span: Span): Completion[] {
  const model = deployment.entries.find((entry) => entry.source === source && entry.valueSpan && entry.value);
  const layout = { ...layoutOf(source, model), indent: '' };
  return templates(hasNewSwiftLogin(deployment.target)).map(([label, detail, store, settings]) => {
    const { changes, added } = editsForPairs(
      deployment,
      source,
      keysForService(deployment, store, '«myService»', settings),
    );
    const stops = new Map<string, number>();
    const snippet = formatPairs(kindOfSource(source), added, layout)
      .replace(/[$\\}]/g, '\\$&')
      .replace(
        /«(.*?)»/g,
        (_, text: string) => `\${${stops.get(text) ?? stops.set(text, stops.size + 1).size}:${text}}`,
      );
    return {
      label,
      kind: 'snippet',
      span,
      snippet,
      detail,
      alsoEdits: changes.filter((edit) => edit.source === source),
    };
  });
}
