import { formatBytes } from '../../schemas/text/quantities.js';
import type { CsvResult } from './query.js';

/** What the storlet saved, or why it did not run. */
export function describeTransfer({ size, transferred, plainBecause }: CsvResult): string {
  const saving = transferred < size ? `, ${formatBytes(size - transferred)} saved` : '';
  const plain =
    plainBecause.size > 0
      ? ` Read plainly and filtered locally, since ${[...plainBecause].join('; and ')}.`
      : '';
  return `${formatBytes(transferred)} transferred for ${formatBytes(size)} of data${saving}.${plain}`;
}
