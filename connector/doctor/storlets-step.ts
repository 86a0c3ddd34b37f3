import { STORLETS_KEY } from '../../schemas/catalogue/storlets-keys.js';
import { originOf } from '../../schemas/deployment/entry.js';
import { declaredServices } from '../../schemas/services/services.js';
import { sentence } from '../../schemas/text/sentence.js';
import { checkStorlet } from '../storlets/storlet.js';
import type { StepDefinition } from './examination.js';
import { accountOf } from './login-steps.js';
import { pass, skip } from './report.js';

export const storletsStep: StepDefinition = {
  name: 'storlets',
  appliesTo: ({ connection, deployment }) =>
    connection.store === 'swift' && deployment.entries.some(({ key }) => STORLETS_KEY.test(key)),
  isIndependent: true,
  async run({ deployment, connection, store, signal }) {
    if (!store) return skip('There was no login.');
    const name = connection.storlets['storlets.storlet.name'];
    const found = await checkStorlet(accountOf(store), name, { signal });
    if (found.fault === undefined)
      return pass(`The middleware is there, the account is enabled, and ${name} is deployed.`);
    const entry = deployment.intended.get('spark.storlets.storlet.name')?.entry;
    // The keys name no service, so among several they may be meant for another.
    const isMeant =
      (connection.store === 'swift' &&
        connection.storlets['swift.auth.username'] === connection.settings.username) ||
      declaredServices(deployment).filter((each) => each.store === 'swift').length === 1;
    return {
      status: isMeant ? 'fail' : 'warn',
      detail: `${sentence(found.fault)}.`,
      fix: found.fix,
      origin: entry && originOf(entry),
    };
  },
};
