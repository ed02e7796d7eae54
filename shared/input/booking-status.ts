import { InputError } from '../errors';
import type { Doubt } from '../errors/findings';
import { LIMITS } from '../limits';
import { switchMeant } from './switch-words';
import { filledEntries, readList, readScalar, show, whyBroken } from './values';
import { withoutAccents } from './words';

/** These count anywhere in a status, as in "Cancelled by client". Spelt as `wordsOf` gives them. */
const OFF_ANYWHERE =
  `cancel, cancelled, canceled, cancellation, cancelation, canc, cancled, canceld, cancelld, cx, cxl, cxld, cxled, cxd, no show, noshow,
  no showed, did not attend, failed to attend, unable to attend, did not show, not attending,
  not coming, not going, will not attend, won t attend, cannot attend, can t attend, can t make it,
  declined, rejected, deleted, voided, withdrawn, called off, postponed,
  deceased, died, passed away, in error, do not text, do not contact, do not remind, don t text, no text, no texts,
  no sms, opted out, opt out, optout, optedout, unsubscribe, unsubscribed, wrong number,
  annule, annulee, annullato, annullata, cancelado, cancelada, storniert, abgesagt,
  geannuleerd, отменено, отменен, отменена, отмена`.split(/,\s+/);

/** These count only as the whole status: "Stitches removed" is no cancelled booking. */
const OFF_ALONE =
  `stop, stop all, stopall, void, removed, denied, refused, dna, ns, n s, waitlist, waitlisted, wait list,
  waiting list, ❌, ✗, ✘, 🚫`.split(/,\s+/);

/** The whole status has to be of these: "Booked elsewhere" is no booking. */
const USUAL =
  /^(?:(?:(?:un|not )?(?:confirmed|paid)|booked|scheduled|reserved|accepted|approved|tentative|pending|active|upcoming|open|new|ok|busy|needs action)(?: |$))+$/;

/** They need no reminder any more, and do get a follow-up. */
const CAME = ['arrived', 'checked in'];

/** What else is usual once a visit is over, or an order or an invoice is out. */
const USUAL_AFTER =
  /^(?:arrived|checked (?:in|out)|attended|showed(?: up)?|seen|visited|completed?|done|finished|closed|fulfilled|shipped|delivered|sent|issued|invoiced|authori[sz]ed|(?:over|past )?due|outstanding|awaiting payment|subscribed)$/;

/** "NO_SHOW", "noShow" and "No-show" all give "no show". A sign such as ❌ is a word. */
const wordsOf = (text: string): string =>
  withoutAccents(text)
    .replace(/(\p{Ll}{2})(?=\p{Lu}\p{Ll})/gu, '$1 ')
    .toLowerCase()
    .match(/[\p{L}\p{M}\d]+|\p{So}/gu)
    ?.join(' ') ?? '';

/** A list of values, such as tags, counts as one text. */
function textOf(value: unknown, label: string): string {
  const text = filledEntries(value)
    .map((part) => (typeof part === 'boolean' ? String(part) : readScalar(part, label)))
    .join(', ');
  if (text.length <= LIMITS.statusLength) return text;
  throw new InputError(
    label,
    `this has ${text.length} characters, and the limit is ${LIMITS.statusLength}. Map the field that holds just the status.`,
  );
}

export const readStatusWords = (value: unknown, label: string): string[] =>
  readList(textOf(value, label), label).map(wordsOf).filter(Boolean);

function holds(status: string, words: string): boolean {
  const at = ` ${status} `.indexOf(` ${words} `);
  return at >= 0 && !/\b(?:not|non|never|un|free) $/.test(status.slice(0, at));
}

/** 0 and 1 may be two of an app's many codes. */
const yesOrNo = (text: string): boolean | undefined =>
  /^\d/.test(text) ? undefined : switchMeant(text);

/** Some apps give this status to the old booking, and some to the new one. */
const MOVED = /\b(?:re ?(?:sched|book)\w*|moved|r s)\b/;

/** The builder's own words, and how the step takes them. */
export interface StatusRules {
  skip: string[];
  /** Whole statuses that get a text, whatever words they hold. With any, an unknown status gets none. */
  listed: string[];
  listLabel: string;
  /** With any listed, every other status is skipped. */
  onlyListed: boolean;
  /** The text follows the event. */
  isAfter: boolean;
}

export interface StatusReading {
  text: string;
  /** Why it gets no text, if it gets none. */
  off?: string;
  doubt?: Doubt;
}

function saysOff(text: string, { skip, isAfter }: StatusRules): boolean {
  // "NoShow" is two words, but "CanCelled" is one. The "free" of "Slot free, cancelled" is of another clause.
  const spellings = [text, text.toLowerCase(), ...text.split(/[,;:./|()[\]–—\n]| - /)].map(wordsOf);
  const isIn = (words: string): boolean => spellings.some((one) => holds(one, words));
  // A yes or no counts only as the whole status: "No insurance" is no cancelled booking.
  const own = skip.filter((words) => yesOrNo(words) === undefined);
  const isWhole = [...OFF_ALONE, ...(isAfter ? [] : CAME), ...skip].includes(wordsOf(text));
  return isWhole || OFF_ANYWHERE.some(isIn) || own.some(isIn);
}

export function readStatus(value: unknown, label: string, rules: StatusRules): StatusReading {
  const { skip, listed, listLabel, isAfter } = rules;
  const text = textOf(value, label).trim();
  const status = wordsOf(text);
  const answer = yesOrNo(status) ?? yesOrNo(text);
  const has = (words: string[], one?: boolean): boolean =>
    one !== undefined && words.some((word) => yesOrNo(word) === one);
  const isOnly = rules.onlyListed && listed.length > 0;
  if (listed.includes(status) || (isOnly ? has(listed, answer) : text === '')) return { text };
  if (saysOff(text, rules) || has(skip, answer))
    return { text, off: `The booking's status is ${show(text)}.` };

  const broken = whyBroken(text);
  if (broken) throw new InputError(label, `${show(text)} ${broken}`);
  if (isOnly)
    return { text, off: `${listLabel} does not list ${text ? show(text) : 'an empty status'}.` };

  const goes = `${label}: ${show(text)} gets a ${isAfter ? 'follow-up' : 'reminder'}`;
  const isUsual = USUAL.test(status) || (isAfter && USUAL_AFTER.test(status));
  if (answer === undefined ? isUsual : has(skip, !answer)) {
    if (listed.length === 0) return { text };
    const message = `${goes}, though ${listLabel} does not list it. If it should get none, add it to More Statuses to Skip.`;
    const check = 'bad_value.unknownStatus';
    return { text, doubt: { check, field: label, message, warning: () => message } };
  }
  const isMoved = MOVED.test(status);
  const fix = `Add it to the option More Statuses to Skip, or to ${listLabel}.`;
  const doubt = isMoved
    ? 'could mean that Event Time is the old time, or the new one.'
    : 'could mean that the booking is on, or that it is off.';
  const message = `${show(text)} ${doubt} ${fix}`;
  if (answer !== undefined || listed.length > 0) throw new InputError(label, message);
  const check = isMoved ? 'bad_value.movedStatus' : 'bad_value.unknownStatus';
  const warning = (): string => `${goes}, but ${doubt} ${fix}`;
  return { text, doubt: { check, field: label, message, warning } };
}
