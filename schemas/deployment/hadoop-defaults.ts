import { atLeast } from '../target.js';
import { sourceOf } from '../text/source.js';
import type { Entry } from './entry.js';

const VERSIONS = ['2.7', '3.0', '3.3.0', '3.3.5', '3.4.0', '3.4.1'];
const TMP = '${hadoop.tmp.dir}/s3a';
const LOCAL_DIRS = '${env.LOCAL_DIRS:-${hadoop.tmp.dir}}/s3a';
const NATIVE_SWIFT = 'org.apache.hadoop.fs.swift.snative.SwiftNativeFileSystem';

/**
 * What core-default.xml holds of the keys that Stocator falls back on. Each value holds from that
 * column of VERSIONS on, and the last one given holds for the rest. Empty means absent.
 */
const DEFAULTS: Record<string, string[]> = {
  'hadoop.tmp.dir': ['/tmp/hadoop-${user.name}'],
  'fs.swift.impl': [NATIVE_SWIFT, NATIVE_SWIFT, NATIVE_SWIFT, ''],
  'fs.s3a.threads.max': ['256', '10', '64', '64', '96'],
  'fs.s3a.max.total.tasks': ['1000', '5', '32'],
  'fs.s3a.threads.keepalivetime': ['60', '60', '60', '60', '60s'],
  'fs.s3a.connection.maximum': ['15', '15', '96', '96', '500'],
  'fs.s3a.connection.timeout': ['50000', '200000', '200000', '200000', '200s'],
  'fs.s3a.connection.establish.timeout': ['5000', '5000', '5000', '5000', '5s', '30s'],
  'fs.s3a.attempts.maximum': ['10', '20', '20', '20', '5'],
  'fs.s3a.socket.send.buffer': ['', '8192'],
  'fs.s3a.socket.recv.buffer': ['', '8192'],
  'fs.s3a.paging.maximum': ['5000'],
  'fs.s3a.multipart.size': ['104857600', '100M', '64M'],
  'fs.s3a.multipart.threshold': ['2147483647', '2147483647', '128M'],
  'fs.s3a.multipart.purge.age': ['86400', '86400', '86400', '86400', '24h'],
  'fs.s3a.readahead.range': ['', '64K'],
  'fs.s3a.buffer.dir': [TMP, TMP, TMP, LOCAL_DIRS],
  'fs.s3a.fast.upload.buffer': ['', 'disk'],
  'fs.s3a.fast.upload.active.blocks': ['', '4'],
};

const source = sourceOf('core-default.xml', '');
const span = { start: 0, end: 0 };

export function hadoopDefaults(hadoop: string): Entry[] {
  const column = Math.max(
    VERSIONS.findLastIndex((version) => atLeast(hadoop, version)),
    0,
  );
  return Object.entries(DEFAULTS).flatMap(([key, values]): Entry[] => {
    const value = values[column] ?? values.at(-1);
    return value
      ? [{ key, name: key, value, source, span, nameSpan: span, receiver: 'hadoop', layer: 'default' }]
      : [];
  });
}
