import { originOf, placeOf } from '../../schemas/deployment/entry.js';
import { failureMessage, predict } from '../../schemas/services/services.js';
import { describeTarget } from '../../schemas/target.js';
import { endpointOf, requireVariables } from '../settings.js';
import { blame, type StepDefinition } from './examination.js';
import { pass } from './report.js';

export const configurationStep: StepDefinition = {
  name: 'configuration',
  isIndependent: true,
  run(examination) {
    const { deployment, connection, uri } = examination;
    requireVariables(connection);
    const { scheme, name } = connection;
    const service = uri.bucket !== undefined && uri.service === undefined ? undefined : name;
    const { failures, settings } = predict(deployment, { scheme, service, bucket: uri.bucket });
    const target = describeTarget(deployment.target);
    const [failure] = failures;
    if (failure) {
      const written = failure.from?.entry.layer === 'default' ? undefined : failure.from?.entry;
      const lost = deployment.entries.find((entry) => entry.key === failure.key && entry.lost);
      const entry = written ?? lost;
      const unheard =
        !written && lost && `${lost.name} (${placeOf(lost)}) never reaches Hadoop; stocator check says why.`;
      return {
        status: 'fail',
        detail: `${target} would not start: ${failureMessage(failure) || failure.exception}.`,
        fix:
          unheard ||
          (written ? `${failure.advice.replace(/\.$/, '')} (${placeOf(written)}).` : failure.advice),
        origin: entry ? originOf(entry) : failure.key === undefined ? undefined : { key: failure.key },
        wanted: unheard ? undefined : failure.wanted,
      };
    }
    if (connection.store === 'cos' && !settings.get('endpoint')?.from) {
      return blame(
        examination,
        'endpoint',
        `${target} finds no endpoint, and would talk to Amazon S3.`,
        'Add',
      );
    }
    endpointOf(connection);
    return pass(`${target} would start.`);
  },
};
