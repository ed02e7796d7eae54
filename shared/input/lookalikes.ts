import { fitsGsm } from './text-length';

const LOOKALIKES: [RegExp, string][] = [
  [/[‘’‚‛′´`ʼ‹›]/g, "'"],
  [/[“”„‟″«»]/g, '"'],
  [/[\p{Pd}\u2212•]/gu, '-'],
  [/…/g, '...'],
  [/[\p{Zs}\t]/gu, ' '],
  [/[\u2028\u2029]/g, '\n'],
  [/\p{Cf}/gu, ''],
  [/℃/g, 'C'],
  [/℉/g, 'F'],
  [/[°º˚] ?(?=[CF]\b)/g, ''],
  // After one digit and before a word, it may be an ordinal's, as in "1° piano".
  [/(?<=\d) ?°(?!(?<=(?<![\d.,-])\d°) \p{Ll}|[\p{L}\d])/gu, ' deg'],
];

export const plainCharacters = (text: string): string =>
  LOOKALIKES.reduce((result, [from, to]) => result.replace(from, to), text.normalize('NFC'));

/** Changes nothing unless the result fits GSM-7: otherwise there is nothing to gain. */
export function replaceLookalikes(text: string): string {
  if (fitsGsm(text)) return text;
  const plain = plainCharacters(text);
  return fitsGsm(plain) ? plain : text;
}
