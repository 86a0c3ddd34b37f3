import { writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { HOST, ini, isListening } from './daemons.js';

export const KEYSTONE_PACKAGES = ['keystone', 'python3-keystonemiddleware'];
export const ADMIN_PASSWORD = 'admin-testing';
/** The one that has Debian's OpenStack modules. */
export const DEBIAN_PYTHON = '/usr/bin/python3';

/** Keystone v3, with the users `tester` and `homed`, of whom only the second has a default project. */
export async function startKeystone(daemons, port, swiftPort, closedPort) {
  const url = `http://${HOST}:${port}/v3`;
  const at = (name) => join(daemons.folder, name);
  const keys = { key_repository: at('fernet') };
  const settings = {
    database: { connection: `sqlite:///${at('keystone.db')}` },
    cache: { backend: 'dogpile.cache.memory' },
    identity: { password_hash_rounds: 4 },
    fernet_tokens: keys,
    fernet_receipts: keys,
  };
  writeFileSync(at('keystone.conf'), ini(settings));
  // Without a write-ahead log, Keystone locks itself out of its database.
  await daemons.run(
    DEBIAN_PYTHON,
    '-c',
    'import sqlite3; sqlite3.connect("keystone.db").execute("pragma journal_mode = wal")',
  );
  const manage = (...args) => daemons.run('keystone-manage', '--config-file', 'keystone.conf', ...args);
  const { uid, gid } = userInfo();
  await manage('db_sync');
  await manage('fernet_setup', '--keystone-user', String(uid), '--keystone-group', String(gid));
  await manage(
    'bootstrap',
    '--bootstrap-password',
    ADMIN_PASSWORD,
    '--bootstrap-region-id',
    'RegionOne',
    '--bootstrap-public-url',
    url,
    '--bootstrap-internal-url',
    url,
  );
  await daemons.start(
    'keystone',
    ['keystone-wsgi-public', '--host', HOST, '--port', port, '--', '--config-file', 'keystone.conf'],
    () => isListening(port),
  );

  const admin = { name: 'admin', domain: { id: 'default' } };
  const auth = {
    identity: { methods: ['password'], password: { user: { ...admin, password: ADMIN_PASSWORD } } },
    scope: { project: admin },
  };
  const login = await fetch(`${url}/auth/tokens`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ auth }),
  });
  const headers = {
    'content-type': 'application/json',
    'x-auth-token': login.headers.get('x-subject-token'),
  };
  async function call(method, path, body) {
    const response = await fetch(`${url}/${path}`, { method, headers, body: JSON.stringify(body) });
    if (!response.ok) throw new Error(`Keystone refused ${method} ${path}: ${await response.text()}`);
    return response.status === 204 ? undefined : response.json();
  }
  const create = async (kind, fields) => (await call('POST', `${kind}s`, { [kind]: fields }))[kind].id;

  const projectId = await create('project', { name: 'test' });
  const userId = await create('user', { name: 'tester', password: 'testing' });
  const homedId = await create('user', { name: 'homed', password: 'testing', default_project_id: projectId });
  const [member] = (await call('GET', 'roles?name=member')).roles;
  for (const id of [userId, homedId])
    await call('PUT', `projects/${projectId}/users/${id}/roles/${member.id}`);
  const service_id = await create('service', { name: 'swift', type: 'object-store' });
  await create('region', { id: 'Walled' });
  // The two host names show which endpoint a client chose. Walled's internal one is out of reach.
  const endpoints = [
    ['RegionOne', 'public', `${HOST}:${swiftPort}`],
    ['RegionOne', 'internal', `localhost:${swiftPort}`],
    ['Walled', 'public', `${HOST}:${swiftPort}`],
    ['Walled', 'internal', `${HOST}:${closedPort}`],
  ];
  for (const [region_id, kind, host] of endpoints)
    await create('endpoint', {
      service_id,
      region_id,
      interface: kind,
      url: `http://${host}/v1/KEY_%(project_id)s`,
    });
  return { keystone: url, userId, projectId };
}
