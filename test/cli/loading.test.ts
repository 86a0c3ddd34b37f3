import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';

/** A bundle with all that it imports before it runs. */
function loadedBy(path, seen = new Map()) {
  if (seen.has(path)) return seen;
  seen.set(path, readFileSync(path, 'utf8'));
  for (const [, other] of seen.get(path).matchAll(/(?:from|import) ?"(\.[^"]+\.js)"/g))
    loadedBy(join(dirname(path), other), seen);
  return seen;
}

const chunk = (name) =>
  join(
    'dist/chunks',
    readdirSync('dist/chunks').find((each) => each.startsWith(`${name}-`)),
  );
const holdsHeavyCode = (path) => /ListObjectsV2|PAR1/.test([...loadedBy(path).values()].join());

it('loads no S3 or Parquet code to activate, to serve or to check', () => {
  expect(['dist/extension.js', 'dist/cli.js', chunk('serve'), chunk('check')].filter(holdsHeavyCode)).toEqual(
    [],
  );
  expect([chunk('cos-store'), chunk('parquet')].every(holdsHeavyCode)).toBe(true);
});
