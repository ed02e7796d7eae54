/** Direction marks, zero-width characters, byte-order marks, soft hyphens and the like. */
export function visible(text: string): string {
  return text.replace(/[\p{Cf}\p{Default_Ignorable_Code_Point}\0]/gu, '').trim();
}

/** Normalizing sorts the accents on each letter, in time that grows with their square. No script has 30. */
export const withFewMarks = (text: string): string =>
  text.replace(/([\p{M}\p{Grapheme_Extend}]{30})[\p{M}\p{Grapheme_Extend}]+/gu, '$1');

const DIGIT = /\p{Nd}/u;

/** Unicode lays the digits of every script out in runs of ten that start at zero. */
function digitValue(digit: string): string {
  const point = digit.codePointAt(0) ?? 0;
  let first = point;
  while (DIGIT.test(String.fromCodePoint(first - 1))) first--;
  return String((point - first) % 10);
}

/** Rewrites other scripts' digits, full-width signs, dashes and wide spaces in ASCII. */
export function toAscii(text: string): string {
  if (/^[ -~]*$/.test(text)) return text.trim();
  return visible(text)
    .replace(/(?![0-9])\p{Nd}/gu, digitValue)
    .replace(/[\uFF01-\uFF5E\uFE50-\uFE66]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[\p{Pd}\u2212\u30FC]/gu, '-')
    .replace(/\p{Zs}/gu, ' ');
}
