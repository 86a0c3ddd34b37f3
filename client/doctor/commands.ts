import { TEST_CONNECTION, type ServiceAddress } from '../../schemas/protocol.js';
import { allServices, pickService } from '../pick-service.js';
import type { Workbench } from '../workbench.js';
import { ConnectionTests, type Patient } from './test-connection.js';

export function doctorCommands(workbench: Workbench) {
  const { extension, connections, server } = workbench;
  const tests = new ConnectionTests(extension, connections);
  return {
    [TEST_CONNECTION]: async (from?: ServiceAddress | Patient) => {
      const given = from ?? (await pickService(await allServices(server), 'Test Connection'));
      return tests.test(['service' in given ? given : { service: given }]);
    },
  };
}
