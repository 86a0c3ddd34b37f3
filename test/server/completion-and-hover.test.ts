import { describe, expect, it } from 'vitest';
import { complete } from '../../server/features/completion.js';
import { hover } from '../../server/features/hover.js';
import { atCursor } from '../support/fixture.js';
import { COS, site, SWIFT } from '../support/memory-files.js';

const labels = (files) => complete(...atCursor(files)).map(({ label }) => label);
const hoverText = (files, target) => hover(...atCursor(files, target))?.markdown;

describe('completion', () => {
  it('offers services and their keys in a half-typed file', () => {
    const offered = labels({
      'core-site.xml': site(COS, SWIFT).replace('</configuration>', '<property><name>fs.▮'),
    });
    expect(offered).toEqual(
      expect.arrayContaining([
        'fs.cos.lake.',
        'fs.cos.lake.block.size',
        'fs.swift2d.service.lab.tenant',
        'fs.cos.fast.upload',
      ]),
    );
  });

  it('offers the keys of a service that is being named', () => {
    expect(labels({ 'spark-defaults.conf': 'spark.hadoop.fs.cos.fresh.▮' })).toContain(
      'spark.hadoop.fs.cos.fresh.secret.key',
    );
  });

  it('offers values', () => {
    expect(labels({ 'core-site.xml': site(SWIFT, { 'fs.swift2d.service.lab.auth.method': '▮' }) })).toContain(
      'keystoneV3',
    );
    expect(labels({ 'spark-defaults.conf': 'spark.hadoop.fs.cos.fast.upload = t▮' })).toEqual([
      'true',
      'false',
    ]);
  });

  it('stays out of comments and of the rest of the XML', () => {
    expect(labels({ 'core-site.xml': site('<!-- <name>fs.▮ -->') })).toEqual([]);
    expect(labels({ 'core-site.xml': site('<property><▮') })).toEqual([]);
    expect(labels({ 'spark-defaults.conf': '# fs.▮' })).toEqual([]);
  });
});

describe('hover', () => {
  it('gives the meaning, the default and the entry that wins', () => {
    const text = hoverText({
      'core-site.xml': site(COS, { 'fs.cos.connection.time▮out': '1' }),
      'spark-defaults.conf': 'spark.hadoop.fs.cos.connection.timeout 2',
    });
    expect(text).toMatch(
      /stay silent[^]*Default: `800000` ms[^]*Effective: `2` ms, from .* in spark-defaults.conf:1, because it is loaded later/,
    );
  });

  it('masks a secret, and what is built from one', () => {
    expect(
      hoverText({
        'core-site.xml': site(COS, { 'fs.cos.user.agent▮.prefix': 'a${fs.cos.lake.secret.key}' }),
      }),
    ).toContain('Effective: `********`');
  });

  it('keeps a value from becoming Markdown', () => {
    expect(hoverText({ 'core-site.xml': site(COS, { 'fs.cos.user.agent▮.prefix': '`[a](b)' }) })).toContain(
      'Effective: `` `[a](b) ``',
    );
  });

  it("says nothing of others' keys", () => {
    expect(hoverText({ 'core-site.xml': site({ 'fs.s3a.threads▮.max': '1' }) })).toBeUndefined();
  });
});
