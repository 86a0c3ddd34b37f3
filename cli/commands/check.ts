import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { diskFiles } from '../../schemas/deployment/disk.js';
import { COMMAND_LINE } from '../../schemas/deployment/entry.js';
import { count } from '../../schemas/text/quantities.js';
import { check } from '../../server/check.js';
import { fixAll } from '../../server/fix-all.js';
import { Workspace } from '../../server/workspace.js';
import { FORMATS } from '../finding-formats.js';
import type { CommonOptions } from '../options.js';
import { save } from '../save.js';
import { note, UsageError } from '../terminal.js';

export function run(given: string[], options: CommonOptions & { fix?: boolean }): void {
  const { confDir, conf, stocator, hadoop, format } = options;
  const fromEnvironment = [process.env.HADOOP_CONF_DIR, process.env.SPARK_CONF_DIR].flatMap(
    (folder) => folder || [],
  );
  const named = given.length > 0 ? given : confDir === undefined ? fromEnvironment : [confDir];
  const missing = named.find((path) => !existsSync(path));
  if (missing !== undefined) throw new UsageError(`There is no file or folder ${missing}.`);
  const paths = (named.length > 0 ? named : ['.']).map((path) => resolve(path));
  const folders = (
    confDir === undefined ? (given.length > 0 ? [] : fromEnvironment.reverse()) : [confDir]
  ).map((path) => resolve(path));

  const workspace = new Workspace(diskFiles(), { conf, target: { stocator, hadoop } }, folders);
  if (options.fix) {
    const { files, fixes } = fixAll(workspace, (each) =>
      check(each, paths).findings.filter(({ source }) => source.path !== COMMAND_LINE),
    );
    files.forEach(save);
    note(`Fixed ${count(fixes, 'finding')} in ${count(files.length, 'file')}.`);
  }
  const result = check(workspace, paths);
  FORMATS[format]?.(result);
  if (result.findings.some(({ severity }) => severity === 'error')) process.exitCode = 1;
}
