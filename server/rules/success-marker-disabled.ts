import { setValue } from '../../schemas/edits.js';
import { registrationOf, schemesOf } from '../../schemas/services/services.js';
import { symptom } from '../analysis.js';
import { atValue, unsafeFix, type Rule } from '../rule.js';

export const successMarkerDisabled: Rule = {
  name: 'success-marker-disabled',
  doc: 'Stocator commits a job by `_SUCCESS`, and refuses to start where that is switched off.',
  example: { text: 'spark.hadoop.mapreduce.fileoutputcommitter.marksuccessfuljobs false' },
  *check({ deployment }) {
    const [scheme] = schemesOf(deployment).keys();
    const failure =
      scheme === undefined
        ? undefined
        : registrationOf(deployment.intended, scheme).failures.find(
            ({ cause }) => cause === 'no-success-marker',
          );
    if (!failure?.from || failure.from.entry.lost) return;
    const { entry } = failure.from;
    const message = `Stocator fails to start with ${symptom(failure)}. ${failure.advice}`;
    yield {
      ...atValue(entry),
      severity: 'error',
      message,
      fix: unsafeFix('Change to true', setValue(entry, 'true')),
    };
  },
};
