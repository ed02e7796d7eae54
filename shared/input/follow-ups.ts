import { InputError } from '../errors';
import { isRecord } from '../model/json';
import { type Offset, readOffset, roughMinutes } from './send-time/duration';
import { switchMeant } from './switch-words';
import {
  expectEvaluated,
  expectNotTooLong,
  filledEntries,
  isBlank,
  show,
  toAscii,
  whyBroken,
} from './values';

export interface FollowUp {
  after?: unknown;
  message?: unknown;
}

/** An entry that was added and left empty is passed over. */
export function readFollowUps(value: unknown, label: string): FollowUp[] {
  expectEvaluated([value]);
  const entries = filledEntries(value);
  if (!entries.every(isRecord))
    throw new InputError(label, 'expected a list of entries, each with "after" and "message".');
  const filled = entries.filter(({ after, message }) => !isBlank(after) || !isBlank(message));
  if (filled.length > 0) return filled;
  throw new InputError(label, 'this is empty. Add one, with How Long After and a Message.');
}

/** A follow-up is known by its time, so two can't share one. */
export function readAfters(values: unknown[], label: string): Offset[] {
  const offsets = values.map((value, index) => readOffset(value, label, index));
  const twin = offsets.find(
    (one) => offsets.find((other) => roughMinutes(other) === roughMinutes(one)) !== one,
  );
  if (!twin) return offsets;
  const problem = `two follow-ups have the time ${show(twin.written)}, and only one could go. Give each a time of its own.`;
  throw new InputError(label, problem, 'bad_time');
}

/** In any spelling, such as 0.00, A$0, 0 EUR, 0000-00-00 or the dash of a sheet's accounts. */
const ZERO = /^(?:[A-Z]{1,3} ?(?=[\p{Sc}0]))?[\p{Sc}0 .,:()%-]+(?:(?<=0 ?)[A-Z]{3})?$/u;

const saysNo = (text: string): boolean =>
  ZERO.test(text) || switchMeant(text) === false || text.toLowerCase() === 'none';

/** Why a value that counts as a stop may not be meant as one. It reads on from the value. */
export const whyOddStop = (text: string): string | undefined =>
  /^(?:n\/?a|tb[acd]|never|pending|unpaid|not .*)$/i.test(text.trim())
    ? 'may mean "not yet". Map a field that is empty until the follow-ups should stop, or use Only These Statuses.'
    : whyBroken(text);

/** A date that could not be read has null for its JSON. */
const holdsAnything = (group: { toJSON?: unknown }): boolean =>
  typeof group.toJSON === 'function' ? group.toJSON() !== null : Object.keys(group).length > 0;

/** Anything but a blank, a no or 0 is a stop. Several fields may stand side by side. */
export function isStop(value: unknown, label: string): boolean {
  expectEvaluated([value]);
  return [value].flat(2).some((one) => {
    if (isBlank(one)) return false;
    if (typeof one === 'object') return holdsAnything(one as object);
    expectNotTooLong(one, label);
    const text = toAscii(String(one));
    if (saysNo(text) || /^(?:\[\]|\{\})$/.test(text)) return false;
    return !text.split(/[\s,]+/).every((word) => word === '' || saysNo(word));
  });
}
