import type { KeySpec } from './key-spec.js';

/** The conditions on a key, as Markdown sentences. */
export function notesOn({ since, build, effect, formerDefault, secret }: KeySpec): string[] {
  return [
    secret && 'Secret.',
    since && `From Stocator ${since}.`,
    build && `Only in the ${build === 'ibm' ? '`-ibm-sdk`' : 'standard'} build.`,
    formerDefault && `Before ${formerDefault.before} the default is \`${formerDefault.value}\`.`,
    effect === 'none' && 'It has no effect.',
  ].filter((note) => typeof note === 'string');
}

export function withUnit(text: string, { unit }: KeySpec): string {
  return unit ? `${text} ${unit}` : text;
}
