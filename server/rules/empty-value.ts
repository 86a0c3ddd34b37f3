import { placeOf } from '../../schemas/deployment/entry.js';
import { removeEntry } from '../../schemas/edits.js';
import { atKey, unsafeFix, type Rule } from '../rule.js';

export const emptyValue: Rule = {
  name: 'empty-value',
  doc: 'An empty `<value>` sets nothing: it does not clear the key, so an earlier value survives. That is a warning where there is one.',
  example: {
    file: 'hdfs-site.xml',
    text: '<configuration>\n  <property><name>fs.cos.lake.access.key</name><value/></property>\n</configuration>',
  },
  *check({ deployment, entries }) {
    for (const entry of entries) {
      if (entry.value !== undefined || !entry.known || entry.final || entry.losesCdata) continue;
      const history = deployment.intended.history(entry.key);
      const survivor = deployment.intended.get(entry.key)?.entry;
      const survives =
        survivor && survivor.layer !== 'default' && history.indexOf(survivor) < history.indexOf(entry);
      yield {
        ...atKey(entry),
        severity: survives ? 'warning' : 'info',
        message: `An empty value sets nothing${survives ? `, so the one at ${placeOf(survivor)} still holds` : ''}. Give it a value, or remove the property.`,
        fix: unsafeFix('Remove the property', removeEntry(entry)),
      };
    }
  },
};
