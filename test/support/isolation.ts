import { spawnSync } from 'node:child_process';
import { networkInterfaces } from 'node:os';
import { installDebianPackages } from '../stores/packages.js';

export function isIsolated() {
  return Object.values(networkInterfaces())
    .flat()
    .every(({ internal }) => internal);
}

/**
 * Runs a command where there is no network but loopback, and exits as it does. Chromium calls home,
 * and Stocator talks to Amazon when it lacks an endpoint.
 */
export function runIsolated(command) {
  installDebianPackages(['iproute2']);
  const flags = process.getuid() === 0 ? ['--net'] : ['--net', '--map-root-user'];
  const [program, ...args] = isIsolated()
    ? command
    : ['unshare', ...flags, 'sh', '-c', 'ip link set lo up && exec "$@"', 'sh', ...command];
  process.exit(spawnSync(program, args, { stdio: 'inherit' }).status ?? 1);
}

export function continueIsolated() {
  if (!isIsolated()) runIsolated([process.execPath, ...process.execArgv, ...process.argv.slice(1)]);
}
