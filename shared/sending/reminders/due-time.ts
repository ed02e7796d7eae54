// Which of a row's texts is the next to go, and when.

import { InputError } from '../../errors';
import { inYear } from '../../input/send-time/anniversary';
import type { EventTime } from '../../input/send-time';
import { type Offset, roughMinutes } from '../../input/send-time/duration';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../model/time';
import type { OpenHours } from '../safeguards/open-hours';
import { lastMomentOf, type Slot, slotsOf, type Timing } from './slots';

/** A text may go from `dueAt` until just before `cutoffAt`, while the hours are open. */
export interface DueTime {
  /** For a yearly date, that of the year in question. */
  event: EventTime;
  offset: Offset;
  /** The row's other offsets that are due at the same moment. */
  together: Offset[];
  /** Those that could still go, and whose place this text takes. */
  replaced: Offset[];
  /** Those that leave no time to send in. */
  tooShort: Offset[];
  dueAt: number;
  cutoffAt: number;
  /** The event's start, or the end of an all-day event. */
  endsAt: number;
  /** The first time from now on at which it may go. Undefined when there is none left. */
  nextChance?: number;
}

/** A run comes a little after a text is due, so texts that were set close together are not crowded by that. */
function isCrowded(slot: Slot, goesAt: number, next: Slot): boolean {
  const [planned, left] = [next.wanted - slot.wanted, next.at - goesAt];
  return left <= HOUR_MS && planned - left >= Math.min(HOUR_MS, planned) / 2;
}

function dueTimeOf(timing: Timing, hours: OpenHours, now: number): DueTime {
  const { event, sign, givesWay } = timing;
  const all = slotsOf(timing, hours);
  const lengthOf = ({ offset }: Slot): number => sign * roughMinutes(offset);
  const slots = all
    .filter(({ wanted, until }) => sign > 0 || wanted < until)
    .sort((a, b) => a.at - b.at || lengthOf(b) - lengthOf(a));
  // Of those that are due at one moment, the latest in the series goes.
  const moments = slots.filter(({ at }, index) => at !== slots[index - 1]?.at);
  // The last that has come replaces those before it.
  const ahead = moments.slice(
    Math.max(
      0,
      moments.findLastIndex(({ at }) => at <= now),
    ),
  );
  if (!ahead[0]) {
    throw new InputError(
      'How Long Before',
      `this leaves no time to send in. Make it longer${timing.cutoff ? ' than Not Later Than' : ''}.`,
      'bad_time',
    );
  }

  function describe(slot: Slot, nextChance?: number, last = slot): DueTime {
    const offsetsOf = (isIt: (other: Slot) => boolean): Offset[] =>
      slots.filter(isIt).map(({ offset }) => offset);
    return {
      event,
      offset: slot.offset,
      together: offsetsOf((other) => other.at === slot.at && other !== slot),
      replaced: offsetsOf(({ at, until }) => at !== slot.at && at <= last.at && now < until),
      tooShort: all.filter((one) => !slots.includes(one)).map(({ offset }) => offset),
      dueAt: slot.at,
      cutoffAt: slot.until,
      endsAt: lastMomentOf(event, hours),
      nextChance,
    };
  }

  const chanceOf = ({ at }: Slot): number => hours.nextOpening(Math.max(now, at));
  const open = ahead.filter((slot) => now < slot.until && chanceOf(slot) < slot.until);
  for (const [index, slot] of open.entries()) {
    const [chance, next] = [chanceOf(slot), open[index + 1]];
    if (!givesWay || !next || !isCrowded(slot, chance, next)) return describe(slot, chance);
    // An hourly run could miss a last reminder that is so short. It has the same words, so this goes for it.
    const isLastChance = chance < next.at && hours.nextOpening(chance + HOUR_MS) >= next.until;
    if (sign < 0 && isLastChance) return describe(slot, chance, next);
  }
  return describe(ahead[0]);
}

/** A date falls on every day of the week within so many years. */
const YEARS_AHEAD = 12;

export function dueTime(timing: Timing, hours: OpenHours, now: number): DueTime {
  const { event, offsets, sign, isYearly } = timing;
  if (!isYearly || !('day' in event)) return dueTimeOf(timing, hours, now);
  // A rough month is short, and zones differ by a day.
  const reach = sign < 0 ? 0 : Math.max(...offsets.map(roughMinutes)) * MINUTE_MS * 1.04;
  const yearOf = (time: number): number => new Date(time).getUTCFullYear();
  const [ownYear, thisYear] = [yearOf(event.day), yearOf(now - reach - 2 * DAY_MS)];
  // Nothing comes back before its first time. A year that is far ahead stands for none.
  const first = ownYear < thisYear + YEARS_AHEAD ? Math.max(ownYear, thisYear) : thisYear;
  for (let year = first; ; year++) {
    const thatYear = inYear(event, year);
    if (thatYear.day + reach + 3 * DAY_MS < now) continue;
    const due = dueTimeOf({ ...timing, event: thatYear }, hours, now);
    // On its own day, a row tells that the hours kept its text from going.
    const isToday = due.dueAt <= now && now < due.cutoffAt;
    if (due.nextChance !== undefined || isToday || year > first + YEARS_AHEAD) return due;
  }
}
