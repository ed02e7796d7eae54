import { InputError } from '../errors';
import type { Doubt } from '../errors/findings';
import { switchMeant } from './switch-words';
import { isBlank, readScalar, show, whyBroken } from './values';
import { withoutAccents } from './words';

/** These count anywhere in a status, as in "Cancelled by client". Spelt as `wordsOf` gives them. */
const OFF_ANYWHERE =
  `cancel, cancelled, canceled, cancellation, cancelation, canc, cancled, canceld, cancelld, cx, cxl, cxld, cxled, cxd, no show, noshow,
  no showed, did not attend, failed to attend, unable to attend, did not show, not attending,
  not coming, not going, will not attend, won t attend, cannot attend, can t attend, can t make it,
  declined, rejected, deleted, voided, withdrawn, called off, postponed,
  deceased, in error, do not text, do not contact, do not remind, don t text, no text, no texts,
  no sms, opted out, opt out, optout, optedout, unsubscribe, unsubscribed, wrong number,
  annule, annulee, annullato, annullata, cancelado, cancelada, storniert, abgesagt,
  geannuleerd, отменено, отменен, отменена, отмена`.split(/,\s+/);

/** These count only as the whole status: "Stitches removed" is no cancelled booking. */
const OFF_ALONE =
  `stop, stop all, stopall, void, removed, denied, refused, dna, ns, n s, waitlist, waitlisted, wait list,
  waiting list, arrived, checked in, ❌, ✗, ✘, 🚫`.split(/,\s+/);

/** The whole status has to be of these: "Booked elsewhere" is no booking. */
const USUAL =
  /^(?:(?:(?:un|not )?(?:confirmed|paid)|booked|scheduled|reserved|accepted|approved|tentative|pending|active|upcoming|open|new|ok|busy|needs action)(?: |$))+$/;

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

/** 0 and 1 may be two of an app's many codes. */
const yesOrNo = (text: string): boolean | undefined =>
  /^\d/.test(text) ? undefined : switchMeant(text);

/** Some apps give this status to the old booking, and some to the new one. */
const MOVED = /\b(?:re ?(?:sched|book)\w*|moved|r s)\b/;

/** The builder's own words. */
export interface StatusWords {
  skip: string[];
  /** Whole statuses that get a reminder, whatever words they hold. With any, an unknown status gets none. */
  remind: string[];
}

export interface StatusReading {
  /** The status, if it says that the booking is off. */
  off?: string;
  doubt?: Doubt;
}

function saysOff(text: string, skip: string[]): boolean {
  // "NoShow" is two words, but "CanCelled" is one. The "free" of "Slot free, cancelled" is of another clause.
  const spellings = [text, text.toLowerCase(), ...text.split(/[,;:./|()[\]–—\n]| - /)].map(wordsOf);
  const isIn = (words: string): boolean => spellings.some((one) => holds(one, words));
  // A yes or no counts only as the whole status: "No insurance" is no cancelled booking.
  const own = skip.filter((words) => yesOrNo(words) === undefined);
  const isWhole = [...OFF_ALONE, ...skip].includes(wordsOf(text));
  return isWhole || OFF_ANYWHERE.some(isIn) || own.some(isIn);
}

export function readStatus(
  value: unknown,
  label: string,
  { skip, remind }: StatusWords,
): StatusReading {
  const text = textOf(value, label).trim();
  const status = wordsOf(text);
  if (text === '' || remind.includes(status)) return {};
  const answer = yesOrNo(status) ?? yesOrNo(text);
  const skips = (one: boolean): boolean => skip.some((word) => yesOrNo(word) === one);
  if (saysOff(text, skip) || (answer !== undefined && skips(answer))) return { off: text };

  const broken = whyBroken(text);
  if (broken) throw new InputError(label, `${show(text)} ${broken}`);
  if (answer === undefined ? USUAL.test(status) : skips(!answer)) return {};
  const isMoved = MOVED.test(status);
  const fix = 'Add it to the option More Statuses to Skip, or to Statuses to Remind.';
  const doubt = isMoved
    ? 'could mean that Event Time is the old time, or the new one.'
    : 'could mean that the booking is on, or that it is off.';
  const message = `${show(text)} ${doubt} ${fix}`;
  if (answer !== undefined || remind.length > 0) throw new InputError(label, message);
  const check = isMoved ? 'bad_value.movedStatus' : 'bad_value.unknownStatus';
  const warning = (): string => `${label}: ${show(text)} gets a reminder, but ${doubt} ${fix}`;
  return { doubt: { check, field: label, message, warning } };
}
