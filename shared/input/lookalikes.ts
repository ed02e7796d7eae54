import { fitsGsm } from './text-length';

const LOOKALIKES: [RegExp, string][] = [
  [/[‘’‚‛′´`ʼ‹›]/g, "'"],
  [/[“”„‟″«»]/g, '"'],
  [/[\p{Pd}\u2212•]/gu, '-'],
  [/…/g, '...'],
  [/[\p{Zs}\t]/gu, ' '],
  [/[\u2028\u2029]/g, '\n'],
  [/℃/g, 'C'],
  [/℉/g, 'F'],
  [/[°º˚] ?(?=[CF]\b)/g, ''],
  // After one digit and before a word, it may be an ordinal's, as in "1° piano".
  [/(?<=\d) ?°(?!(?<=(?<![\d.,-])\d°) \p{Ll}|[\p{L}\d])/gu, ' deg'],
];

/** With another character, a link would lead elsewhere. */
const LINK = /(:\/\/\S{0,2000}[\p{L}\d])/u;

const replaceAll = (words: string): string =>
  LOOKALIKES.reduce((result, [from, to]) => result.replace(from, to), words);

export const plainCharacters = (text: string): string =>
  text
    .normalize('NFC')
    .replace(/\p{Cf}/gu, '')
    .split(LINK)
    .map((piece, place) => (place % 2 === 1 ? piece : replaceAll(piece)))
    .join('');

/** Changes nothing unless the result fits GSM-7: otherwise there is nothing to gain. */
export function replaceLookalikes(text: string): string {
  if (fitsGsm(text)) return text;
  const plain = plainCharacters(text);
  return fitsGsm(plain) ? plain : text;
}
