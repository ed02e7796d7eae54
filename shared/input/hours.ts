import { LIMITS } from '../limits';
import { MINUTE_MS } from '../model/time';
import { timeOfDay } from './send-time/clock';
import { readScalar, type Refuse, refusing, toAscii } from './values';
import { DAYS_OF_WEEK, daysIn } from './weekdays';

export const HOURS_FIELD = 'Sending Hours';

/** Stands for the whole day. */
export const ANY_HOUR = 'any';

/** Minutes after midnight. When `from` is the later one, it runs through the night. */
export interface Opening {
  from: number;
  to: number;
  /** The days on which it opens, with Monday as 0. Default: all. */
  days?: number[];
}

export type Hours = Opening[];

const DAY = 24 * 60;
const [LATE_NIGHT, EARLY_MORNING, NOON, ONE_PM] = [3 * 60, 7 * 60, 12 * 60, 13 * 60];

const CLOCK = /^(?<hour>\d{1,2})(?:[:.h](?<minute>[0-5]\d))? ?(?:(?<half>[ap])\.?m\.?)?$/;

function readClock(text: string): number {
  const clock = CLOCK.exec(text)?.groups;
  return clock ? timeOfDay(clock) / MINUTE_MS : NaN;
}

const hasAmOrPm = (time: string): boolean => /m\.?$/.test(time);

/** Whether a time that has no am or pm may well be meant twelve hours later. */
function mayMeanAfternoon([opens = '', closes = '']: string[], { from, to }: Opening): boolean {
  const isBareOpening = !hasAmOrPm(opens) && !opens.startsWith('0');
  // 1-8pm
  if (hasAmOrPm(closes)) return isBareOpening && from + NOON < to;
  // 1-5, as hardly anyone opens that early only to close by lunch.
  if (to > from) return isBareOpening && from < EARLY_MORNING && to < ONE_PM;
  if (to === 0) return false;
  // 9-5 and 09:00-05:00, but not 08:00-01:00.
  if (from < ONE_PM) return !(closes.startsWith('0') && to < LATE_NIGHT);
  // 1pm-5 and 13-5, but not 22-6 or 13:00-05:00.
  return to + NOON > from && (hasAmOrPm(opens) || !/^(0|\d\d\D)/.test(closes));
}

export const isAlwaysOpen = (hours: Hours): boolean =>
  hours.some(({ from, to, days }) => to - from === DAY && !days);

const NOT_HOURS =
  'are not opening and closing times. Write them like 09:00-20:00 or Mon-Fri 09:00-18:00, or write "any".';

function readOpening(text: string, refuse: Refuse): Opening {
  if (text === ANY_HOUR) return { from: 0, to: DAY };
  const parts = text.split(/ *- *| to /);
  const [from = NaN, to = NaN] = parts.map(readClock);
  if (parts.length !== 2 || !(from < DAY && to <= DAY) || from === to) throw refuse(NOT_HOURS);
  if (mayMeanAfternoon(parts, { from, to }))
    throw refuse('could mean morning or afternoon. Put am or pm on both, like 9am-5pm.');
  return { from, to };
}

const readOpenings = (text: string, refuse: Refuse): Hours =>
  text.split(/ ?[,;&] ?| and /).map((part) => readOpening(part, refuse));

/** What joins days to their times, and one entry to the next. */
const JOINTS = /^(?:[ ,;:(]|from |and )+|(?:[ ,;:()]|\bon|\band)+$/g;

/** Such as "09:00-20:00", or "Mon-Fri 09:00-18:00, Sat 10:00-14:00". A day that is not named is closed. */
export function readHours(value: unknown): Hours {
  const refuse = refusing(value, HOURS_FIELD);
  const written = toAscii(readScalar(value, HOURS_FIELD));
  if (written.length > LIMITS.hoursLength) throw refuse(NOT_HOURS);
  const text = written.toLowerCase().replace(/\s+/g, ' ');
  const parts = text.split(DAYS_OF_WEEK);
  if (parts.length === 1) return readOpenings(text, refuse);

  const days = parts.filter((_, index) => index % 2 === 1).map(daysIn);
  const times = parts.filter((_, index) => index % 2 === 0).map((part) => part.replace(JOINTS, ''));
  // The days stand before their times, or else all stand after them.
  const spare = times[0] ? times.pop() : times.shift();
  if (spare || times.includes(''))
    throw refuse('need both days and times. Write them like Mon-Fri 09:00-18:00, or Mon-Fri any.');
  if (new Set(days.flat()).size < days.flat().length)
    throw refuse('name a day twice. Write them like Mon-Fri 09:00-12:00 and 14:00-18:00.');
  const hours = days.flatMap((own, index) => {
    const openings = times[index] === 'closed' ? [] : readOpenings(times[index] ?? '', refuse);
    return openings.map((opening) => (own.length < 7 ? { ...opening, days: own } : opening));
  });
  if (hours.length === 0)
    throw refuse(
      'name no day that is open. Name the days on which texts may go, like Mon-Fri 09:00-18:00.',
    );
  return hours;
}
