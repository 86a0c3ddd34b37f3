/** Livy's default for `livy.cache-log.size`. */
const RING = 200;
/** Fewer shared lines than this may be a coincidence. */
const CONVINCING_OVERLAP = 3;
const MARKER = /^(stdout: |\n(stderr|\w+ Diagnostics): )$/;

/** Finds what is new in each look at a log that keeps only its last lines, and whose offsets slide. */
export class LogRing {
  private readonly sections = new Map<string, string[]>();

  /** `mayHaveGap` says that lines may have slid out unseen before these. */
  advance(log: string[]): { lines: string[]; mayHaveGap: boolean } {
    const current = new Map<string, string[]>();
    let section: string[] = [];
    current.set('', section);
    for (const line of log) {
      if (MARKER.test(line)) current.set(line, (section = []));
      else section.push(line);
    }
    const news = [...current].map(([name, lines]) => newIn(this.sections.get(name) ?? [], lines));
    for (const [name, lines] of current) this.sections.set(name, lines);
    return {
      lines: news.flatMap(({ lines }) => lines),
      mayHaveGap: news.some(({ mayHaveGap }) => mayHaveGap),
    };
  }
}

function newIn(before: string[], now: string[]): { lines: string[]; mayHaveGap: boolean } {
  const overlaps: number[] = [];
  for (let length = Math.min(before.length, now.length); length > 0 && overlaps.length < 2; length--) {
    if (now.slice(0, length).every((line, index) => line === before[before.length - length + index]))
      overlaps.push(length);
  }
  const [overlap = 0, other = 0] = overlaps;
  const hasOnlyGrown = overlap === before.length && now.length !== RING;
  // Lines that repeat fit in more than one way.
  const isAmbiguous = other >= CONVINCING_OVERLAP && other * 2 >= overlap;
  return {
    lines: now.slice(overlap),
    mayHaveGap: !hasOnlyGrown && (isAmbiguous || overlap < Math.min(CONVINCING_OVERLAP, before.length || 1)),
  };
}
