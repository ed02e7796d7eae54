import { InputError, refusingAs } from '../../errors';
import type { Doubt, OnDoubt } from '../../errors/findings';
import { LIMITS } from '../../limits';
import { oldZoneDoubt, updated } from '../../model/old-zone-data';
import { delayUntil, MINUTE_MS, showTime } from '../../model/time';
import { EMPTY_MAPPING, isBlank, onlyValue, show } from '../values';
import { moved, readDuration } from './duration';
import { EXAMPLE, type Instant, readTime, type TimeSettings } from './read-time';
import type { WrittenDay } from './written-time';

const SEND_AT = 'Send At';

export interface SendTimeSettings extends TimeSettings {
  now: number;
}

/** A sheet shows a typed 3:30 as 03:30, which then no longer looks as if it lacked its pm. */
const SMALL_HOURS = /\s0[1-5](?::\d\d){1,2}\s*$/;

function reportNight(
  value: unknown,
  field: string,
  check: Doubt['check'],
  onDoubt?: OnDoubt,
): void {
  if (typeof value !== 'string' || !SMALL_HOURS.test(value)) return;
  const message = `${show(value)} is at night. If the afternoon is meant, correct it. If not, add am or the time zone.`;
  onDoubt?.({ check, field, message });
}

const FROM_NOW = /^in (.{1,60})$|^(.{1,60}) from now$/i;

/** The instant that Send At asks for, even a past one; undefined means now. What can't be read is refused. */
export function readAskedTime(given: unknown, settings: SendTimeSettings): Date | undefined {
  const value = onlyValue(given);
  if (value === EMPTY_MAPPING) {
    throw new InputError(
      SEND_AT,
      'the mapped field is empty. Give a time, or the word "now" to send at once.',
      'bad_time',
    );
  }
  if (isBlank(value) || (typeof value === 'string' && /^now$/i.test(value.trim())))
    return undefined;

  const [, ahead, fromNow] = (typeof value === 'string' && FROM_NOW.exec(value.trim())) || [];
  if (ahead ?? fromNow) {
    const length = refusingAs('bad_time', () => readDuration(ahead ?? fromNow, SEND_AT));
    const { now, timeZone = 'UTC' } = settings;
    const time = moved(now, 1, length, timeZone);
    if (time !== moved(now, 1, length, updated(timeZone)))
      settings.onDoubt?.(oldZoneDoubt(SEND_AT, timeZone));
    // The memory takes a whole minute for a typed time, and would not know this delay again.
    return new Date(time % MINUTE_MS === 0 ? time - 1 : time);
  }
  const time = readTime(value, SEND_AT, settings);
  reportNight(value, SEND_AT, 'bad_time.nightSend', settings.onDoubt);
  if ('day' in time)
    throw new InputError(SEND_AT, `${show(value)} has no time of day. ${EXAMPLE}`, 'bad_time');
  if (time.oldZone) settings.onDoubt?.(oldZoneDoubt(SEND_AT, time.oldZone.zone));
  return new Date(time.instant);
}

/** Refuses a time that is past or too far ahead. One that is only just past gives undefined: now. */
export function checkSendTime(
  asked: Date | undefined,
  { now, timeZone }: SendTimeSettings,
): Date | undefined {
  if (asked && now - asked.getTime() > LIMITS.lateSendMs) {
    throw new InputError(
      SEND_AT,
      `${showTime(asked, timeZone)} is in the past. Give a later time, or the word "now" to send at once.`,
      'bad_time',
    );
  }
  return delayUntil(asked, now, SEND_AT, timeZone) > 0 ? asked : undefined;
}

/** The instant to send at; undefined means now. */
export const readSendTime = (given: unknown, settings: SendTimeSettings): Date | undefined =>
  checkSendTime(readAskedTime(given, settings), settings);

export const EVENT_TIME = 'Event Time';

/** Sheets and databases give a time of day alone a date in 1899, 1970 or 2000. It would be `past` for ever. */
const FIRST_YEAR = 2001;

/** A date alone is an all-day event. */
export type EventTime = Instant | WrittenDay;

/** The start of an event as a sheet or a calendar gives it, however far ahead. `isAllDay`: only its date counts. */
export function readEventTime(given: unknown, settings: TimeSettings, isAllDay = false): EventTime {
  const event = readTime(onlyValue(given), EVENT_TIME, { takesSpan: true, ...settings });
  if (!isAllDay) reportNight(onlyValue(given), EVENT_TIME, 'bad_time.nightEvent', settings.onDoubt);
  const year = new Date('day' in event ? event.day : event.instant).getUTCFullYear();
  if (year >= FIRST_YEAR) return event;
  throw new InputError(
    EVENT_TIME,
    `this is in the year ${year}, so it is probably a time of day without its date, or a date of birth. Map the date on which the event takes place, with its time. For a birthday, turn on Every Year.`,
    'bad_time',
  );
}
