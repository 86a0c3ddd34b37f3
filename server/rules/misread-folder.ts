import type { Rule } from '../rule.js';
import { urisOf } from '../uris.js';

/** A part itself, a glob of parts, or a file that is no dataset. */
const FILE = /^part-[\d*?{[\0]|^part-[mr]-|\.(jar|py|zip|egg|whl|xml|conf)$/;
/** A committer's own folder is what Stocator takes it for. */
const COMMITTER_FOLDER = /(^|\/)_temporary(\0|\/?$|\/[\d*?\0])/;

export const misreadFolder: Rule = {
  name: 'misread-folder',
  doc: 'Stocator looks for `_temporary`, and on COS for `part-`, anywhere in a key. A folder with either in its name is taken for a piece of a job. See [what Spark misreads](misreads.md).',
  example: { text: 'spark.sql.warehouse.dir cos://data.lake/spare-part-list' },
  *check(analysis) {
    for (const { source, span, uri, knownKey, store } of urisOf(analysis)) {
      const names = knownKey.split('/');
      const folders = FILE.test(names.at(-1) ?? '') ? names.slice(0, -1) : names;
      const temporary = COMMITTER_FOLDER.test(knownKey)
        ? undefined
        : folders.find((name) => name.includes('_temporary'));
      const partLike =
        store === 'cos' && !/\.(jar|py|zip)$/.test(uri.key)
          ? folders.find((name) => name.includes('part-'))
          : undefined;
      const name = temporary ?? partLike;
      if (name === undefined) continue;
      const start = span.end - uri.key.length + knownKey.indexOf(name);
      const end = Math.min(start + name.length, span.end);
      const outcome = temporary
        ? 'finds nothing there, and writes to another folder'
        : 'reads a dataset there wrongly, most often as empty';
      const message = `Stocator takes the “${temporary ? '_temporary' : 'part-'}” in this name for a mark of its own, so Spark ${outcome}. Rename the folder.`;
      yield { source, span: { start, end }, severity: 'warning', message };
    }
  },
};
