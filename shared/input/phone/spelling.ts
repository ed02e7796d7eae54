import { whyBroken } from '../broken-text';
import { LOST_DIGITS } from '../number-text';
import { type Refuse, show } from '../values';
import { labelKind, withoutLabel } from './labels';

export const LONGEST_SPELLING = 64;
export const SCIENTIFIC = /^\+?(\d)(?:[.,](\d+))?e([+-]?\d+)$/i;
export const IN_THOUSANDS = /^\d{1,3}(,\d{3})+$/;
export const EXTENSION_WORD =
  /(?:ext(?:ension|n)?|x|#|dw|durchwahl|poste|ramal|anexo|int|доб|内線)[ .:=]*/iu;

const EXTENSION = new RegExp(
  `\\d[ ),;(-]*(?:[,;pw~*]|${EXTENSION_WORD.source}) ?\\d{1,6}[#)]?$`,
  'iu',
);
const DATE =
  /^(?:(?:19|20)\d\d([-/.])(?:0\d|1[0-2])\1[0-3]\d|[0-3]?\d([-/.])[0-3]?\d\2(?:19|20)\d\d)$/;
/** A negative number or a fraction, as a sheet makes by working out +61-491-570. */
const SUM = /^(?:-[1-9]\d*|[1-9]\d{6,}\.\d\d?)$/;

const NOT_A_NUMBER =
  'is not a phone number. Use digits only, like +61 491 570 156, with no words or extension.';

export const markedUnfit = (label: string): string =>
  `is marked ${show(label)}, so it is not used. Give the person's own mobile number.`;

export const digitsOf = (text: string): string => text.replace(/\D/g, '');

/** Strips what sheets put around a number. */
const unquote = (text: string): string => text.replace(/^=?["'‘’“”`]+|["'‘’“”`]+$/g, '').trim();

/** 6.1491570006E10 in full, if every digit is there. A sheet holds 15 at most. */
function expand([text, first = '', rest = '', exponent]: RegExpExecArray): string | undefined {
  const places = Number(exponent);
  const isWhole = places > 0 && places < 15 && rest.length >= places && !Number(rest.slice(places));
  return isWhole ? `${text.startsWith('+') ? '+' : ''}${first}${rest.slice(0, places)}` : undefined;
}

/** The number alone, with its plus and the gaps between its digits. */
export function bareNumber(written: string, refuse: Refuse): string {
  if (written.length > LONGEST_SPELLING) throw refuse(NOT_A_NUMBER);
  const unlabelled = withoutLabel(unquote(written.replace(/^(?:tel|sms):/i, '')));
  const kind = labelKind(unlabelled.label);
  if (kind === 'unfit') throw refuse(markedUnfit(unlabelled.label));

  const bare = unlabelled.bare.replace(/^(\+?\d{7,})\.0+$/, '$1').replace(/^\(\+/, '+(');
  const scientific = SCIENTIFIC.exec(bare);
  if (kind && scientific) {
    const whole = expand(scientific);
    if (whole) return whole;
    throw refuse(LOST_DIGITS);
  }
  if (kind && IN_THOUSANDS.test(bare)) return digitsOf(bare);
  if (DATE.test(bare))
    throw refuse('is a date, not a phone number. Check the field that is mapped to it.');
  if (kind && /^\+?[\d ().\-/·]*\d[ )]*$/.test(bare) && !SUM.test(bare)) return bare;
  if (EXTENSION.test(bare))
    throw refuse(
      'has an extension, which a text cannot reach. Give a mobile number, with no words or extension.',
    );
  throw refuse(whyBroken(written) ?? NOT_A_NUMBER);
}

/** Why a value that came as a number holds no phone number, if so. */
export function whyOddNumber(value: number): string | undefined {
  if (value > Number.MAX_SAFE_INTEGER) return LOST_DIGITS;
  return Number.isInteger(value) && value > 0 ? undefined : NOT_A_NUMBER;
}
