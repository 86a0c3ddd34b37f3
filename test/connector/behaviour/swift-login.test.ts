import { expect, it } from 'vitest';
import { bucketWith, servers } from '../../support/back-ends.js';
import { swiftKeys, swiftV1Keys } from '../../support/services.js';

const { endpoints } = await servers();
const { userId, projectId } = endpoints;
const OLD_JAR = { 'spark.jars': 'stocator-1.0.38.jar' };
const swift = (conf) => ({ conf, host: (bucket) => `swift2d://${bucket}.lab` });

it.each([
  ['a name with a default project', swiftKeys(endpoints)],
  ['a name and a project name', swiftKeys(endpoints, { username: 'tester', tenant: 'test' })],
  ['ids', swiftKeys(endpoints, { username: userId, tenant: projectId })],
  ['ids on 1.0.38', { ...swiftKeys(endpoints, { username: userId, tenant: projectId }), ...OLD_JAR }],
  ['names on 1.0.38', { ...swiftKeys(endpoints, { username: 'tester', tenant: 'test' }), ...OLD_JAR }],
  ['basic', swiftV1Keys(endpoints)],
  ['swiftauth', swiftV1Keys(endpoints, { 'auth.method': 'swiftauth', username: 'tester', tenant: 'test' })],
])('logs in with %s', async (_, conf) => {
  const fs = await bucketWith(swift(conf), { a: 'content' });
  expect(String(await fs.read('a'))).toBe('content');
});

it('lists the regions when the one asked for is not in the catalog', async () => {
  await expect(bucketWith(swift(swiftKeys(endpoints, { region: 'regionone' })))).rejects.toThrow(
    /It has: .*RegionOne/,
  );
});

it('sends objects through the internal endpoint unless public is true', async () => {
  const fs = await bucketWith(swift(swiftKeys(endpoints, { public: false })), { a: 'content' });
  await fs.status('a');
  await fs.read('a');
  expect(fs.requests.map(({ method, origin }) => `${method} ${new URL(origin).hostname}`)).toEqual([
    'HEAD 127.0.0.1',
    'GET localhost',
  ]);
});
