const PLAIN = /^(\d+(\.\d*)?|\.\d+)$/;
const SCIENTIFIC = /^(\d+(?:[.,]\d+)?)e([+-]?\d{1,3})$/i;

/** Thousands, or India's lakhs, with one mark throughout. */
const GROUPED = /^[1-9](?:\d{0,2}([,.' ])\d{3}(?:\1\d{3})*|\d?(?:,\d\d)+,\d{3})$/;

function withDecimalMark(text: string, mark: '.' | ','): number[] {
  const [whole = '', fraction = '0', ...more] = text.split(mark);
  const isSound =
    more.length === 0 && /^\d+$/.test(fraction) && (/^\d+$/.test(whole) || GROUPED.test(whole));
  return isSound ? [Number(`${whole.replace(/\D/g, '')}.${fraction}`)] : [];
}

function unsigned(text: string): number[] {
  if (PLAIN.test(text)) return [Number(text)];
  if (SCIENTIFIC.test(text)) return [Number(text.replace(',', '.'))];
  // Arabic has marks of its own, each with one meaning.
  const latin = text.replace(/[’٬]/g, "'").replace('٫', '.');
  const marks = text.includes('٫') ? (['.'] as const) : (['.', ','] as const);
  return [...new Set(marks.flatMap((mark) => withDecimalMark(latin, mark)))];
}

/** Every number that a text could mean: "1,234" gives 1234 and 1.234. */
export function numbersMeant(text: string): number[] {
  const sign = text.startsWith('-') ? -1 : 1;
  return unsigned(text.replace(/^[+-]/, '')).map((number) => sign * number);
}

export const LOST_DIGITS =
  'has lost digits: the sheet turned it into a rounded number. Format the column as text and enter it again.';

/** A sheet shows a long number by its first six digits or so, as in 1.23457E+11. */
export function isRounded(text: string): boolean {
  const [, mantissa = '', exponent] = SCIENTIFIC.exec(text.replace(/^[+-]/, '')) ?? [];
  const digits = mantissa.replace(/\D/g, '').length;
  return Number(exponent) >= 10 && digits >= 5 && digits <= Number(exponent);
}
