const UNITS = ['B', 'KiB', 'MiB', 'GiB', 'TiB', 'PiB'];

export function formatBytes(bytes: number): string {
  const power = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), UNITS.length - 1);
  return `${power === 0 ? bytes : (bytes / 1024 ** power).toFixed(1)} ${UNITS[power]}`;
}

/** `1 part`, `1,200 parts`. */
export function count(amount: number, noun: string): string {
  return `${String(amount).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${amount === 1 ? '' : 's'}`;
}

export function totalSize(items: Iterable<{ size: number }>): number {
  let total = 0;
  for (const { size } of items) total += size;
  return total;
}

/** `3 files, 1.2 MiB`. */
export function describeTally({ objects, bytes }: { objects: number; bytes: number }, noun = 'file'): string {
  return `${count(objects, noun)}, ${formatBytes(bytes)}`;
}
