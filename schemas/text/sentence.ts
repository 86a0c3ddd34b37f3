/** Starts a text with a capital, unless it starts with a key, a host or a file's name. */
export function sentence(text: string): string {
  return /^\S*\.\w/.test(text) ? text : text.charAt(0).toUpperCase() + text.slice(1);
}
