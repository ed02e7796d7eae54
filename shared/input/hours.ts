import { InputError } from '../errors';
import { LIMITS } from '../limits';
import { readScalar, show, toAscii } from './values';

export const HOURS_FIELD = 'Sending Hours';

/** Stands for the whole day. */
export const ANY_HOUR = 'any';

/** Minutes after midnight. When `from` is the later one, the hours run through the night. */
export interface Hours {
  from: number;
  to: number;
}

const DAY = 24 * 60;
const [LATE_NIGHT, EARLY_MORNING, NOON, ONE_PM] = [3 * 60, 7 * 60, 12 * 60, 13 * 60];

function readClock(text: string): number {
  const [, hour, minute = '0', half] =
    /^(\d{1,2})(?:[:.h]([0-5]\d))? ?(?:([ap])\.?m\.?)?$/.exec(text) ?? [];
  const hours = Number(hour);
  if (!half) return hours * 60 + Number(minute);
  return hours >= 1 && hours <= 12
    ? ((hours % 12) + (half === 'p' ? 12 : 0)) * 60 + Number(minute)
    : NaN;
}

const hasAmOrPm = (time: string): boolean => /m\.?$/.test(time);

/** Whether a time that has no am or pm may well be meant twelve hours later. */
function mayMeanAfternoon([opens = '', closes = '']: string[], { from, to }: Hours): boolean {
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

export const isAllDay = ({ from, to }: Hours): boolean => to - from === DAY;

export function readHours(value: unknown): Hours {
  const text = toAscii(readScalar(value, HOURS_FIELD)).toLowerCase();
  if (text === ANY_HOUR) return { from: 0, to: DAY };
  const parts = text.length > LIMITS.timeLength ? [] : text.split(/ *- *| to /);
  const [from = NaN, to = NaN] = parts.map(readClock);
  const refuse = (problem: string): InputError =>
    new InputError(HOURS_FIELD, `${show(value)} ${problem}`);
  if (parts.length !== 2 || !(from < DAY && to <= DAY) || from === to)
    throw refuse('are not opening and closing times. Write them like 09:00-20:00, or write "any".');
  if (mayMeanAfternoon(parts, { from, to }))
    throw refuse('could mean morning or afternoon. Put am or pm on both, like 9am-5pm.');
  return { from, to };
}
