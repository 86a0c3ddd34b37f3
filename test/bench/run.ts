import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { hadoopJars, pyspark } from '../jvm/java.js';
import { installDebianPackages } from '../stores/packages.js';
import { installServers, realServers } from '../stores/servers.js';
import { continueIsolated } from '../support/isolation.js';
import { checking, growth, keystrokes, yamlServer } from './editing.js';
import { datasets, s3aJars } from './spark.js';
import { memory, transfers } from './transfers.js';

const BENCHMARKS = { keystrokes, checking, growth, datasets, transfers, memory };
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);

for (const install of [
  installServers,
  pyspark,
  yamlServer,
  s3aJars,
  () => hadoopJars('3.3.6'),
  () => installDebianPackages(['rclone']),
])
  install();
continueIsolated();

console.log(
  `${cpus().length} × ${cpus()[0].model}, Node ${process.version}\n\n| Work | Ours | Peer | Ratio | Target |\n|---|---|---|---|---|`,
);
const { endpoints, stop } = await realServers();
try {
  for (const name of chosen) {
    const scratch = mkdtempSync(join(tmpdir(), 'bench-'));
    await BENCHMARKS[name](scratch, endpoints).finally(() => rmSync(scratch, { recursive: true }));
  }
} finally {
  await stop();
}
