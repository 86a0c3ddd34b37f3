import { mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { copy, download, upload } from '../../../connector/index.js';
import { backEndsOf, bucketWith, rawKeys, servers } from '../../support/back-ends.js';
import { folderWith } from '../../support/command.js';
import { filesIn } from '../../support/data.js';
import { attempt } from '../../support/services.js';

const backEnds = backEndsOf(await servers());

describe.each(backEnds)('$name', (backEnd) => {
  it('round-trips a folder, through the other kind of store too', async () => {
    const files = { 'a b+c%20#.csv': '1', 'é/日本.json': '22', empty: '' };
    const source = folderWith(files);
    mkdirSync(join(source, 'nothing'));
    const [fs, other] = [
      await bucketWith(backEnd),
      await bucketWith(backEnds.find(({ store }) => store !== backEnd.store)),
    ];
    expect(await upload(source, fs, 'in')).toEqual({ objects: 3, bytes: 3 });
    await copy(fs, 'in', fs, 'again');
    await copy(fs, 'again', other, '');
    expect((await other.status('é/日本.json')).contentType).toMatch(/^application\/json/);
    const target = folderWith();
    await download(other, '', target);
    expect([filesIn(target), readdirSync(join(target, 'nothing'))]).toEqual([files, []]);
  });

  it("downloads a dataset's right view, or all of it", async () => {
    const [loser, winner] = [0, 1].map((number) => `part-00000-${attempt(0, number)}`);
    const fs = await bucketWith(backEnd, {
      'a/out': '',
      [`a/out/${loser}`]: 'x',
      [`a/out/${winner}`]: 'xy',
      'a/out/_SUCCESS': '',
    });
    const target = folderWith();
    await download(fs, 'a', target);
    expect(filesIn(target)).toEqual({ [`out/${winner}`]: 'xy', 'out/_SUCCESS': '' });
    await download(fs, 'a', target, { raw: true });
    expect(filesIn(target)[`out/${loser}`]).toBe('x');
  });

  it('keeps a download inside its folder', async () => {
    const fs = await bucketWith(backEnd, {
      'in/../../up': '1',
      'in/%2E%2E/%2E%2E/up': '2',
      'in//a': '3',
      'in/a': '4',
      'linked/link/b/c': '5',
    });
    const [outer, elsewhere] = [folderWith(), folderWith()];
    await download(fs, 'in', join(outer, 'x', 'y'));
    expect(filesIn(outer)).toEqual({
      'x/y/%2E%2E/%2E%2E/up': '1',
      'x/y/%%2E%2E/%%2E%2E/up': '2',
      'x/y/%2F/a': '3',
      'x/y/a': '4',
    });
    symlinkSync(elsewhere, join(outer, 'link'), 'junction');
    await expect(download(fs, 'linked', outer)).rejects.toThrow('it is a link');
    expect(readdirSync(elsewhere)).toEqual([]);
  });

  it('keeps or refuses what exists, when asked to', async () => {
    const fs = await bucketWith(backEnd, { 'in/a': 'remote' });
    const folder = folderWith({ a: 'local', b: 'b' });
    await expect(download(fs, 'in', folder, { existing: 'refuse' })).rejects.toMatchObject({
      kind: 'conflict',
    });
    await upload(folder, fs, 'in', { existing: 'keep' });
    expect([String(await fs.read('in/a')), await rawKeys(fs), filesIn(folder).a]).toEqual([
      'remote',
      ['in/a', 'in/b'],
      'local',
    ]);
  });
});
