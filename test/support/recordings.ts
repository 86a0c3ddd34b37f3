import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';

const folder = new URL('../recordings/', import.meta.url);

export function recordedLines(name) {
  const bytes = readFileSync(new URL(name, folder));
  const text = (name.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString();
  return text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}

export function recordedDatasets() {
  return readdirSync(new URL('datasets/', folder)).map((file) => ({
    file,
    ...JSON.parse(readFileSync(new URL(`datasets/${file}`, folder), 'utf8')),
  }));
}
