/** `String.trim`: it removes control characters, and keeps a no-break space. */
export function javaTrim(text: string, isBlank = (code: number) => code <= 0x20): string {
  let [start, end] = [0, text.length];
  while (start < end && isBlank(text.charCodeAt(start))) start++;
  while (end > start && isBlank(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}

/** `String.split`: empty parts at the end vanish. */
export function javaSplit(text: string, separator: string): string[] {
  const parts = text.split(separator);
  while (text !== '' && parts.at(-1) === '') parts.pop();
  return parts;
}
