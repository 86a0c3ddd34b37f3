import { swiftLogin } from './back-ends.js';

export const CSV_STORLET = 'csvstorlet-1.0.jar';
export const IDENTITY_STORLET = 'partitionsidentitystorlet-1.0.jar';

/** Enables the v1 account, and registers the two samples there. */
export async function deployStorlets(endpoints) {
  const { url, token } = await swiftLogin(endpoints);
  const send = (method, path, headers) =>
    fetch(url + path, { method, headers: { 'x-auth-token': token, ...headers } });
  await send('POST', '', { 'x-account-meta-storlet-enabled': 'True' });
  await send('PUT', '/storlet');
  for (const [name, main] of [
    [CSV_STORLET, 'csv.CSVStorlet'],
    [IDENTITY_STORLET, 'PartitionsIdentityStorlet'],
  ]) {
    const metadata = {
      language: 'Java',
      'interface-version': '1.0',
      'object-metadata': 'no',
      main: `org.openstack.storlet.${main}`,
    };
    await send(
      'PUT',
      `/storlet/${name}`,
      Object.fromEntries(
        Object.entries(metadata).map(([key, value]) => [`x-object-meta-storlet-${key}`, value]),
      ),
    );
  }
}
