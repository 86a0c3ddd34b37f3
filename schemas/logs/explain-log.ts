import type { Deployment } from '../deployment/deployment.js';
import type { Origin } from '../deployment/entry.js';
import { connectionOf, keyAndPlace } from '../services/connection.js';
import { remedyOf } from '../services/remedy.js';
import { declaredServices, failureMessage, predict, storeOfScheme } from '../services/services.js';
import { SYMPTOMS, type Symptom } from './symptoms.js';

export interface Explanation {
  name: string;
  cause: string;
  fix: string;
  /** Where the deployment shows the fault, or has the key to look at. */
  origin?: Origin;
}

/** More than the longest stretch that a pattern spans. */
const OVERLAP = 16 * 1024;
const WINDOW = 256 * 1024;
const SIGN = /com\.ibm\.stocator|org\.javaswift|\b(?:cos|swift2d|s3d):\/\//;
const URI = /\b(cos|swift2d|s3d):\/\/[\w.-]+\.([\w-]+)(?![\w.-]*\w)/g;

interface Sign {
  symptom: Symptom;
  group: string;
  uri?: { scheme: string; service: string };
}

/** Names the causes that a log of any size shows. An exception that is not known gets no guess. */
export async function explainLog(
  log: AsyncIterable<string> | Iterable<string>,
  deployment?: Deployment,
): Promise<Explanation[]> {
  const found = new Map<string, Sign>();
  // PySpark shows a bad number with no word of Stocator. The deployment can vouch for it.
  const failures = deployment
    ? declaredServices(deployment).flatMap(
        ({ scheme, name }) => predict(deployment, { scheme, service: name }).failures,
      )
    : [];
  function search(text: string): void {
    for (const symptom of SYMPTOMS.filter(({ name }) => !found.has(name))) {
      for (const match of text.matchAll(new RegExp(symptom.pattern, 'g'))) {
        const from = Math.max(match.index - OVERLAP / 4, 0);
        const around = text.slice(from, match.index + match[0].length + OVERLAP / 2);
        const isVouchedFor =
          match[1] !== undefined &&
          failures.some(
            (failure) =>
              failure.cause === symptom.failure && failureMessage(failure).includes(`"${match[1]}"`),
          );
        if (symptom.isCommon && !SIGN.test(around) && !isVouchedFor) continue;
        const uris = [...around.matchAll(URI)];
        const [, scheme, service] = uris.findLast(({ index }) => from + index < match.index) ?? uris[0] ?? [];
        found.set(symptom.name, {
          symptom,
          group: match[1] ?? '',
          uri: scheme && service ? { scheme, service } : undefined,
        });
        break;
      }
    }
  }
  let text = '';
  for await (const piece of log) {
    text += piece;
    if (text.length < WINDOW) continue;
    search(text);
    text = text.slice(-OVERLAP);
  }
  search(text);
  return [...found.values()]
    .filter(({ symptom }) => !symptom.unless?.some((name) => found.has(name)))
    .map((sign) => explain(sign, deployment));
}

function explain(sign: Sign, deployment: Deployment | undefined): Explanation {
  const { symptom, group, uri } = sign;
  const fill = (text: string) =>
    text.replaceAll('$1', group).replace('<service>', uri?.service ?? '<service>');
  const general = { name: symptom.name, cause: fill(symptom.cause), fix: fill(symptom.fix) };
  return { ...general, ...(deployment && pointInto(deployment, sign, general.fix)) };
}

function pointInto(
  deployment: Deployment,
  { symptom, group, uri }: Sign,
  fix: string,
): Partial<Explanation> | undefined {
  const declared = declaredServices(deployment).filter(({ store }) => store === (symptom.store ?? store));
  const candidates =
    uri && storeOfScheme(deployment, uri.scheme)
      ? [uri]
      : declared.map(({ scheme, name }) => ({ scheme, service: name }));
  for (const service of candidates.map((each) => predict(deployment, each))) {
    const failure = service.failures.find(
      (each) =>
        each.cause === symptom.failure && (each.cause !== 'bad-value' || each.message.includes(group)),
    );
    if (!failure) continue;
    const remedy = remedyOf(deployment, service, failure);
    // Of two timeouts that both need setting, the deployment would name only the first.
    return { origin: remedy.origin, fix: symptom.name === 'hadoop-timeouts' ? fix : remedy.fix };
  }
  const [service, other] = declared.filter(({ name }) => name === (uri?.service ?? name));
  if (!service || other || symptom.suffix === undefined) return undefined;
  const connection = connectionOf(deployment, service);
  const suffix = symptom.suffix === 'endpoint' && service.store === 'swift' ? 'auth.url' : symptom.suffix;
  const origin = connection.origins[suffix];
  return origin?.file ? { origin, fix: `${fix} See ${keyAndPlace(connection, suffix)}.` } : undefined;
}
