import { randomUUID } from 'node:crypto';
import { COS_REGISTRATION } from './memory-files.js';

const prefixed = (prefix, settings) =>
  Object.fromEntries(
    Object.entries(settings).flatMap(([suffix, value]) =>
      value === undefined ? [] : [[prefix + suffix, String(value)]],
    ),
  );

const REGISTRATION = {
  ...COS_REGISTRATION,
  'fs.stocator.scheme.list': 'cos,swift2d',
  'fs.swift2d.impl': COS_REGISTRATION['fs.cos.impl'],
};

/** The keys of a COS service on the embedded store or on Ceph. */
export function cosKeys(endpoints, settings = {}, name = 'lake') {
  return {
    ...REGISTRATION,
    ...prefixed(`fs.cos.${name}.`, {
      endpoint: endpoints.s3,
      'access.key': 'tester',
      'secret.key': 'testing',
      ...settings,
    }),
  };
}

/** The keys of a Swift service that logs in by Keystone v3. */
export function swiftKeys(endpoints, settings = {}, name = 'lab') {
  const own = {
    'auth.url': `${endpoints.keystone}/auth/tokens`,
    username: 'homed',
    password: 'testing',
    region: 'RegionOne',
    public: true,
    ...settings,
  };
  return { ...REGISTRATION, ...prefixed(`fs.swift2d.service.${name}.`, own) };
}

export function swiftV1Keys(endpoints, settings = {}, name = 'lab') {
  return swiftKeys(
    endpoints,
    { 'auth.url': endpoints.swiftAuth, 'auth.method': 'basic', username: 'test:tester', ...settings },
    name,
  );
}

export const uniqueBucket = () => `test-${randomUUID().slice(0, 13)}`;

export const attempt = (task, number, job = '0001') =>
  `attempt_20260101120000123_${job}_m_${String(task).padStart(6, '0')}_${number}`;
