import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { openSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';

export const HOST = '127.0.0.1';

/** Ports that are free now, and differ from one another. */
export async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, HOST));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => new Promise((resolve) => server.close(resolve))));
  return ports;
}

export function isListening(port) {
  return new Promise((resolve) => {
    const socket = connect(port, HOST, () => resolve(Boolean(socket.destroy()))).on('error', () =>
      resolve(false),
    );
  });
}

/** The processes that one test run starts in one folder, which is also where they log. */
export class Daemons {
  #children = [];

  constructor(folder, env = {}) {
    this.folder = folder;
    this.env = { ...process.env, no_proxy: `${HOST},localhost`, ...env };
    process.on('exit', () => this.#children.forEach((child) => child.kill('SIGKILL')));
  }

  async run(command, ...args) {
    return (await promisify(execFile)(command, args, { cwd: this.folder, env: this.env, timeout: 180_000 }))
      .stdout;
  }

  /** Starts a process, and waits until `isReady` says so. */
  async start(name, [command, ...args], isReady = () => true) {
    const log = join(this.folder, `${name}.log`);
    const output = openSync(log, 'a');
    const child = spawn(command, args, {
      cwd: this.folder,
      env: this.env,
      stdio: ['ignore', output, output],
    });
    this.#children.push(child);
    await once(child, 'spawn');
    for (const deadline = Date.now() + 180_000; !(await isReady()); await sleep(200)) {
      if (child.exitCode !== null || Date.now() > deadline)
        throw new Error(`${name} did not come up:\n${execFileSync('tail', ['-20', log])}`);
    }
  }

  /** Their data is thrown away, so none needs a gentle end. */
  async stop() {
    const running = this.#children.filter((child) => child.exitCode === null && child.kill('SIGKILL'));
    await Promise.all(running.map((child) => once(child, 'exit')));
  }
}

/** `{section: {key: value}}` as an INI file. */
export function ini(sections) {
  const lines = Object.entries(sections).flatMap(([name, settings]) => [
    `[${name}]`,
    ...Object.entries(settings).map(([key, value]) => `${key} = ${value}`),
  ]);
  return `${lines.join('\n')}\n`;
}
