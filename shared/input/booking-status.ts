import { InputError } from '../errors';
import { switchMeant } from './switch-words';
import { isBlank, readScalar, show, whyBroken } from './values';
import { withoutAccents } from './words';

/** These count anywhere in a status, as in "Cancelled by client". Spelt as `wordsOf` gives them. */
const OFF_ANYWHERE = `cancel, cancelled, canceled, cancellation, cancelation, cxl, no show, noshow,
  no showed, did not attend, failed to attend, unable to attend, did not show, not attending,
  not coming, not going, declined, rejected, deleted, voided, withdrawn, called off, postponed,
  annule, annulee, annullato, annullata, cancelado, cancelada, storniert, abgesagt,
  geannuleerd`.split(/,\s+/);

/** These count only as the whole status: "Stitches removed" is no cancelled booking. */
const OFF_ALONE = 'void removed denied refused dna'.split(' ');

/** "NO_SHOW", "noShow" and "No-show" all give "no show". A sign such as ❌ is a word. */
const wordsOf = (text: string): string =>
  withoutAccents(text)
    .replace(/(\p{Ll}{2})(?=\p{Lu}\p{Ll})/gu, '$1 ')
    .toLowerCase()
    .match(/[\p{L}\p{M}\d]+|\p{So}/gu)
    ?.join(' ') ?? '';

/** A list of values, such as tags, counts as one text. */
const textOf = (value: unknown, label: string): string =>
  [value]
    .flat()
    .filter((part) => !isBlank(part))
    .map((part) => (typeof part === 'boolean' ? String(part) : readScalar(part, label)))
    .join(', ');

export const readStatusWords = (value: unknown, label: string): string[] =>
  textOf(value, label)
    .split(/[,;\n]/)
    .map(wordsOf)
    .filter(Boolean);

function holds(status: string, words: string): boolean {
  const at = ` ${status} `.indexOf(` ${words} `);
  return at >= 0 && !/\b(?:not|non|never|un|free) $/.test(status.slice(0, at));
}

/** The status, if it says that the booking is off. `more` are the builder's own words. */
export function statusIfOff(value: unknown, label: string, more: string[]): string | undefined {
  const text = textOf(value, label).trim();
  if (text === '') return undefined;
  const status = wordsOf(text);
  // "NoShow" is two words, but "CanCelled" is one.
  const spellings = [status, wordsOf(text.toLowerCase())];
  const isIn = (words: string): boolean => spellings.some((one) => holds(one, words));
  if (OFF_ALONE.includes(status) || OFF_ANYWHERE.some(isIn) || more.some(isIn)) return text;

  const broken = whyBroken(text);
  if (broken) throw new InputError(label, `${show(text)} ${broken}`);
  if (more.length > 0 || /^\d/.test(text) || switchMeant(text) === undefined) return undefined;
  throw new InputError(
    label,
    `${show(text)} could mean that the booking is on, or that it is off. In the option More Statuses to Skip, enter the value that a cancelled booking has.`,
  );
}
