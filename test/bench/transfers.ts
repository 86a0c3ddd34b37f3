import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { forEachAtOnce } from '../../connector/concurrency.js';
import { openFileSystem } from '../../connector/index.js';
import { ini } from '../stores/daemons.js';
import { CLI } from '../support/command.js';
import { MIB, noise } from '../support/data.js';
import { site } from '../support/memory-files.js';
import { cosKeys, swiftKeys, uniqueBucket } from '../support/services.js';
import { exec, race, report } from './measure.js';

const AT_ONCE = 10;

/** Both stores, for us and for rclone, with the same number of transfers at once. */
function storesOf(endpoints, scratch) {
  const conf = {
    ...cosKeys(endpoints),
    ...swiftKeys(endpoints),
    'fs.cos.threads.max': `${AT_ONCE}`,
    'fs.stocator.MaxPerRoute': `${AT_ONCE}`,
  };
  writeFileSync(join(scratch, 'core-site.xml'), site(conf));
  const s3 = {
    type: 's3',
    provider: 'Ceph',
    endpoint: endpoints.s3,
    access_key_id: 'tester',
    secret_access_key: 'testing',
  };
  const swift = {
    type: 'swift',
    auth: endpoints.keystone,
    auth_version: 3,
    domain: 'Default',
    user: 'homed',
    key: 'testing',
    region: 'RegionOne',
  };
  writeFileSync(join(scratch, 'rclone.conf'), ini({ s3, swift }));
  const bucket = uniqueBucket();
  const stores = [
    ['Ceph', `cos://${bucket}.lake/`, `s3:${bucket}/`],
    ['Swift', `swift2d://${bucket}.lab/`, `swift:${bucket}/`],
  ];
  return stores.map(([name, root, remote]) => ({
    name,
    root,
    remote,
    open: () => openFileSystem(root, { conf }),
  }));
}

export async function transfers(scratch, endpoints) {
  const ours = (...args) => exec([process.execPath, CLI, ...args], { cwd: scratch });
  const rclone = (...args) =>
    exec(
      [
        'rclone',
        '--config',
        'rclone.conf',
        '--transfers',
        AT_ONCE,
        '--checkers',
        AT_ONCE,
        '--use-server-modtime',
        ...args,
      ],
      { cwd: scratch },
    );
  writeFileSync(join(scratch, 'large'), noise(256 * MIB));
  mkdirSync(join(scratch, 'small'));
  for (let index = 0; index < 1000; index++)
    writeFileSync(join(scratch, 'small', `${index}.bin`), noise(4096, index));

  for (const { name, root, remote, open } of storesOf(endpoints, scratch)) {
    const fs = await open();
    await fs.mkdirs('');
    const compare = async (work, rounds, own, theirs, tidy) => {
      const [a, b] = await race(rounds, [() => ours(...own), () => rclone(...theirs)], tidy);
      report(`${work}, ${name}`, a, 'rclone', b, 1);
    };
    for (const [work, path] of [
      ['256 MiB', 'large'],
      ['1,000 files of 4 KiB', 'small'],
    ]) {
      await compare(
        `upload ${work}`,
        3,
        ['cp', '-r', path, root + path],
        ['copyto', path, remote + path],
        () => fs.delete(path, { recursive: true }),
      );
      await ours('cp', '-r', path, root + path);
      await compare(
        `download ${work}`,
        3,
        ['cp', '-r', root + path, 'copy'],
        ['copyto', remote + path, 'copy'],
        () => rmSync(join(scratch, 'copy'), { recursive: true }),
      );
    }
    await forEachAtOnce(Array(10_000).keys(), AT_ONCE, (index) =>
      fs.put(`many/${index}`, 'x', { isNew: true }),
    );
    await compare('list 10,000 keys', 5, ['ls', `${root}many`], ['lsl', `${remote}many`]);
    const [many, few] = await race(3, [() => ours('ls', `${root}many`), () => ours('ls', `${root}small`)]);
    report('the same', many, '1,000 keys', few, 12);
    await fs.close();
  }
}

export async function memory(scratch, endpoints) {
  const probe = encodeURIComponent(
    `process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS))`,
  );
  const stocator = `"${process.execPath}" --import "data:text/javascript,${probe}" "${CLI}"`;
  for (const { name, root, open } of storesOf(endpoints, scratch)) {
    const fs = await open();
    await fs.mkdirs('');
    for (const [work, line] of [
      ['up', `head -c 2G /dev/zero | ${stocator} cp - ${root}stream --conf fs.cos.fast.upload=true`],
      ['down', `${stocator} cat ${root}stream`],
    ]) {
      const log = await exec(['sh', '-c', line], { cwd: scratch });
      report(
        `peak memory streaming 2 GiB ${work}, ${name}`,
        (/peak (\d+)/.exec(log)[1] * 1024) / 1e6,
        'limit',
        250,
        1,
        'MB',
      );
    }
    await fs.delete('stream');
    await fs.close();
  }
}
