import { atLeast, stocatorName } from '../../schemas/target.js';
import { distinctServices } from '../analysis.js';
import { atValue, type Rule } from '../rule.js';
import { urisOf } from '../uris.js';

export const lostPartitions: Rule = {
  name: 'lost-partitions',
  doc: 'Dynamic partition overwrite renames folders. Stocator cannot do that on Swift, nor rightly on COS before 1.1.2.',
  example: { text: 'spark.sql.sources.partitionOverwriteMode dynamic' },
  *check(analysis) {
    const { intended, target, scope } = analysis.deployment;
    const mode = intended.get('spark.sql.sources.partitionOverwriteMode');
    if (mode?.text.trim().toLowerCase() !== 'dynamic') return;
    // A job's own URIs show which store it uses.
    const named = urisOf(analysis).filter(({ source }) => source.path === scope.overlay);
    const stores = new Set((named.length > 0 ? named : distinctServices(analysis)).map(({ store }) => store));
    const report = (outcome: string, advice: string) => ({
      ...atValue(mode.entry),
      severity: 'warning' as const,
      message: `${outcome}. ${advice}.`,
    });
    if (stores.has('swift'))
      yield report(
        'On Swift, a dynamic overwrite deletes the old partition and then fails',
        "Overwrite each partition's folder by its own path",
      );
    if (stores.has('cos') && !atLeast(target.stocator, '1.1.2')) {
      yield report(
        `With ${stocatorName(target)}, a dynamic overwrite reports success and the new rows never arrive`,
        'Use Stocator 1.1.2 or later',
      );
    }
  },
};
