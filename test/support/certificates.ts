import { generate } from 'selfsigned';

const DAY = 86_400_000;
const options = { keyType: 'ec', algorithm: 'sha256' };
const authority = await generate([{ name: 'commonName', value: 'Test authority' }], {
  ...options,
  extensions: [{ name: 'basicConstraints', cA: true }],
});

/** PEM text of the authority that signs the certificates below, and that nothing trusts by itself. */
export const CA = authority.cert;

/** A server's key and certificate. With `days` below zero it has expired. */
export async function certificate({ name, days = 90 } = {}) {
  const altNames = name
    ? [{ type: 2, value: name }]
    : [
        { type: 2, value: 'localhost' },
        { type: 7, ip: '127.0.0.1' },
      ];
  const dates = {
    notBeforeDate: new Date(Date.now() - 100 * DAY),
    notAfterDate: new Date(Date.now() + days * DAY),
  };
  const signed = await generate([{ name: 'commonName', value: name ?? 'localhost' }], {
    ...options,
    ...dates,
    ca: { key: authority.private, cert: CA },
    extensions: [{ name: 'subjectAltName', altNames }],
  });
  return { key: signed.private, cert: signed.cert };
}
