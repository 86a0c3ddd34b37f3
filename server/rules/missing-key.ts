import { serviceKey } from '../../schemas/catalogue/catalogue.js';
import { addPairs } from '../../schemas/edits.js';
import {
  anchorOf,
  distinctServices,
  severityOf,
  symptom,
  type AnalysedService,
  type Analysis,
} from '../analysis.js';
import { atKey, unsafeFix, type Report, type Rule, type Severity } from '../rule.js';
import { strayServices } from './stray-service.js';

const CREDENTIALS = ['access.key', 'secret.key', 'iam.api.key', 'iam.token', 'username', 'password'];

export const missingKey: Rule = {
  name: 'missing-key',
  doc: 'A service lacks a key that it cannot work without. It is a warning where the key may come from elsewhere: when the service has no credential at all, or stands in a file on top of a deployment. Without `endpoint` the jar starts, and talks to Amazon S3.',
  example: {
    text: 'spark.hadoop.fs.cos.archive.endpoint s3.eu-de.cloud-object-storage.appdomain.cloud\nspark.hadoop.fs.cos.archive.access.key ${env.COS_ACCESS_KEY}',
  },
  *check(analysis) {
    if (analysis.deployment.incomplete) return;
    const strays = strayServices(analysis);
    const explained = new Set(
      [...strays].flatMap(([stray, main]) =>
        stray.entries.map(({ known }) => serviceKey(main.store, main.name, known?.definition.suffix ?? '')),
      ),
    );
    for (const service of distinctServices(analysis)) {
      if (strays.has(service)) continue;
      const mayComeLater =
        analysis.deployment.scope.overlay !== undefined ||
        !CREDENTIALS.some((suffix) => service.settings.get(suffix)?.from);
      for (const failure of service.failures) {
        if (failure.cause !== 'missing-key' || !failure.key || explained.has(failure.key)) continue;
        const message = `The service ${service.name} fails to start with ${symptom(failure)}. ${failure.advice}`;
        yield* report(
          analysis,
          service,
          failure.key,
          mayComeLater ? 'warning' : severityOf(analysis, failure),
          message,
        );
      }
      const endpoint = service.settings.get('endpoint');
      if (endpoint && !endpoint.from && !explained.has(endpoint.key)) {
        const message = `The service ${service.name} has no endpoint, so Stocator sends its requests to Amazon S3. Add ${endpoint.key}.`;
        yield* report(analysis, service, endpoint.key, 'warning', message);
      }
    }
  },
};

function report(
  analysis: Analysis,
  service: AnalysedService,
  key: string,
  severity: Severity,
  message: string,
): Report[] {
  const anchor = anchorOf(analysis, service.entries);
  if (!anchor) return [];
  const last = service.entries.findLast(({ source }) => source === anchor.source);
  const variable = key
    .replace(/^fs\.(cos|swift2d\.service)\./, '')
    .replace(/\W/g, '_')
    .toUpperCase();
  const fix = unsafeFix(`Add ${key}`, addPairs(anchor.source, [[key, `\${env.${variable}}`]], last));
  return [{ ...atKey(anchor), severity, message, fix }];
}
