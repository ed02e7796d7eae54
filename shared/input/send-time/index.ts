import { InputError } from '../../errors';
import { LIMITS } from '../../limits';
import { delayUntil } from '../../model/delay';
import { showTime } from '../../model/time';
import { EMPTY_MAPPING, isBlank, onlyValue, show } from '../values';
import { EXAMPLE, readTime, type TimeSettings } from './read-time';

export { showTime };
export { DATE_ORDERS, type DateOrder } from './dates';

const FIELD = 'Send At';

export interface SendTimeSettings extends TimeSettings {
  now: number;
}

/** The instant that Send At asks for, even a past one; undefined means now. What can't be read is refused. */
export function readAskedTime(given: unknown, settings: TimeSettings): Date | undefined {
  const value = onlyValue(given);
  if (value === EMPTY_MAPPING) {
    throw new InputError(
      FIELD,
      'the mapped field is empty. Give a time, or the word "now" to send at once.',
    );
  }
  if (isBlank(value) || (typeof value === 'string' && /^now$/i.test(value.trim())))
    return undefined;

  const time = readTime(value, FIELD, settings);
  if ('instant' in time) return new Date(time.instant);
  throw new InputError(FIELD, `${show(value)} has no time of day. ${EXAMPLE}`);
}

/** Refuses a time that is past or too far ahead. One that is only just past gives undefined: now. */
export function checkSendTime(
  asked: Date | undefined,
  { now, timeZone }: SendTimeSettings,
): Date | undefined {
  if (asked && now - asked.getTime() > LIMITS.lateSendMs) {
    throw new InputError(
      FIELD,
      `${showTime(asked, timeZone)} is in the past. Give a later time, or the word "now" to send at once.`,
    );
  }
  return delayUntil(asked, now, FIELD, timeZone) > 0 ? asked : undefined;
}

/** The instant to send at; undefined means now. */
export const readSendTime = (given: unknown, settings: SendTimeSettings): Date | undefined =>
  checkSendTime(readAskedTime(given, settings), settings);
