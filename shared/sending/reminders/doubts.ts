import type { Code, Doubt, Finding } from '../../errors/findings';
import { HOURS_FIELD } from '../../input/hours';
import { EVENT_TIME, type EventTime } from '../../input/send-time';
import { roughMinutes } from '../../input/send-time/duration';
import { ifReadable, isBlank, show } from '../../input/values';
import { personKey } from '../../model/keys';
import { oldZoneDoubt } from '../../model/old-zone-data';
import { DAY_MS, MINUTE_MS, showTime, wallClockAt } from '../../model/time';
import { warn } from '../../run/ledger';
import type { OpenHours } from '../safeguards/open-hours';
import { dueTime, type DueTime } from './due-time';
import type { ReminderResult, DatedRow, Off, Reminder, ReminderLedger } from './row';
import type { Series } from './series';
import { dayOf, type Timing } from './slots';

interface Reading {
  series: Series;
  row: DatedRow;
  result: Pick<ReminderResult, 'message' | 'bookingId'>;
  timing: Timing;
  due: DueTime;
  hours: OpenHours;
}

const LOCAL_OFFSET = /:\d\d(?:\.\d+)? ?[+-](?!00)\d\d/;

/** Midnight UTC is an ordinary hour in much of the world, so only an odd one is pointed out. */
function midnightUtc({ row, timing: { event }, hours }: Reading): Finding | undefined {
  if ('day' in event || event.isZoneAssumed || event.instant % DAY_MS !== 0) return undefined;
  const isMeant = !isBlank(row.allDay) || LOCAL_OFFSET.test(JSON.stringify(row.eventTime));
  if (isMeant || hours.nextOpening(event.instant) === event.instant) return undefined;
  const message = `Event Time is midnight UTC, which is ${showTime(event.instant, hours.zone)}. If it stands for a date alone, turn on All-Day Event. If not, add that option and turn it off.`;
  return { code: 'bad_time', message };
}

/** How many days after the event each word has its text go. */
const DAYS_AFTER: Record<string, number> = { today: 0, tonight: 0, tomorrow: -1, yesterday: 1 };

/** A booking that is made at short notice, a second reminder or the hours make these words untrue. */
function wrongDay({ series, result, due, hours }: Reading): Finding | undefined {
  const { event, offset, nextChance } = due;
  const words =
    series.sign < 0 ? /\b(?:today|tonight|tomorrow)\b/i : /\b(?:today|tonight|yesterday)\b/i;
  const word = words.exec(result.message ?? '')?.[0].toLowerCase();
  if (!word || nextChance === undefined) return undefined;
  const daysMeant = DAYS_AFTER[word];
  // A week after its due date, "Please pay today" is not about the event.
  if (series.sign > 0 && Math.floor((roughMinutes(offset) * MINUTE_MS) / DAY_MS) !== daysMeant)
    return undefined;
  const eventDay = 'day' in event ? event.day : dayOf(event.instant, hours);
  if ((dayOf(nextChance, hours) - eventDay) / DAY_MS === daysMeant) return undefined;
  const message = `The text says "${word}", which is not the booking's day when this ${series.noun} goes. Write *|Date|* instead.`;
  return { code: 'bad_message', message };
}

/** People correct names, and another Booking ID is another booking. */
function nameAsId({ series, result }: Reading): Finding | undefined {
  const { bookingId } = result;
  if (!bookingId || /\d/.test(bookingId)) return undefined;
  const words = new Set(result.message?.split(/\P{L}+/u));
  if (!bookingId.split(/\P{L}+/u).some((word) => word.length > 1 && words.has(word)))
    return undefined;
  const message = `Booking ID: ${show(bookingId)} looks like a name. If someone edits it, the ${series.noun} goes again. Use an ID that never changes.`;
  return { code: 'bad_value', message };
}

/** What the builder may not have meant, in a booking that can still be reminded of. */
export function doubtsAbout(reading: Reading): (Finding | undefined)[] {
  const { series, timing, due } = reading;
  if (due.nextChance === undefined) return [];
  const sum = timing.offsets.find(({ looksLikeSeveral }) => looksLikeSeveral);
  const [short] = due.tooShort;
  // Reminders share their words, so none is missed.
  const [passedOver] = series.sign > 0 ? due.together : [];
  return [
    sum && {
      code: 'bad_time',
      message: `${series.label}: ${show(sum.written)} is added up, and gives one ${series.noun}. For several, give each time an entry of its own. For one, write it like 1 day 2 hours.`,
    },
    short && {
      code: 'bad_time',
      message: `${series.label}: ${show(short.written)} leaves no time to send in, so it gives no reminder. Make it longer, or remove it.`,
    },
    passedOver && {
      code: 'too_late',
      message: `The follow-up after ${show(passedOver.written)} is left out, as the one after ${show(due.offset.written)} is due at the same time. To send both, set their How Long After further apart.`,
    },
    midnightUtc(reading),
    wrongDay(reading),
    nameAsId(reading),
  ];
}

/** The doubt about a text that newer zone data would time differently. One that is past either way has none. */
export function oldZoneDoubtAbout(
  { series, timing, hours, due }: Reading,
  now: number,
): Doubt | undefined {
  const { event } = timing;
  const misread = 'instant' in event ? event.oldZone : undefined;
  const rightFor = (meant: EventTime): DueTime | undefined =>
    ifReadable(() => dueTime({ ...timing, event: meant }, hours.updated, now));
  if (misread) {
    const { zone, instant } = misread;
    const chance = due.nextChance ?? rightFor(instant ? { instant } : event)?.nextChance;
    // A text's key holds its event's instant.
    const repeats = ` A ${series.noun} that has gone and is still due then goes once more.`;
    return chance === undefined ? undefined : oldZoneDoubt(EVENT_TIME, zone, { more: repeats });
  }
  if (!hours.oldZone) return undefined;
  const right = rightFor(event);
  const isSame =
    right?.nextChance === due.nextChance &&
    (due.nextChance === undefined || right?.dueAt === due.dueAt);
  return isSame ? undefined : oldZoneDoubt(HOURS_FIELD, hours.oldZone, { mayBeRecipients: true });
}

export function isOnOtherClock(
  { event }: Timing,
  { zones }: OpenHours,
  workflowZone = 'UTC',
): boolean {
  if ('day' in event || !event.isZoneAssumed) return false;
  const shown = wallClockAt(event.instant, workflowZone);
  return zones.every((zone) => wallClockAt(event.instant, zone) !== shown);
}

/** Of rows that are one reminder, the first sound one stands for all. Gives the others, which are not sent. */
export function findRepeatedRows(reminders: Reminder[]): Map<Reminder, Reminder> {
  const firstOf = new Map<Reminder, Reminder>();
  const byKey = new Map<string, Reminder>();
  const warned = new Set<Reminder>();
  for (const reminder of reminders) {
    const { fault, timingText, hasKey, isDue, result } = reminder;
    if (!hasKey || result.status === 'past') continue;
    const key = `${personKey(result.phoneNumber ?? '')} ${timingText} ${isDue} ${result.bookingId ?? ''}`;
    const first = byKey.get(key);
    if (first) firstOf.set(reminder, first);
    else if (!fault) byKey.set(key, reminder);
    if (!first || fault || first.result.message === result.message) continue;
    const warning = `Rows ${first.result.row} and ${result.row} have different words, but one number and time, so only the first is sent. To send both, give each its own Booking ID that never changes, so not a name. Once you add Booking ID, people who already had their text can get it once more.`;
    warn(result, 'repeat', warning);
    if (!warned.has(first)) warn(first.result, 'repeat', warning);
    warned.add(first);
  }
  return firstOf;
}

const warnAll = (all: Pick<Off, 'result'>[], code: Code, message: string): void =>
  all.forEach(({ result }) => warn(result, code, message));

/** One guest from abroad is ordinary. If everyone is, the workflow's zone was probably never set. */
export function warnOfWrongZone(reminders: Reminder[], workflowZone: string | undefined): void {
  const readable = reminders.filter(({ fault }) => !fault);
  if (!readable.every(({ isOnOtherClock }) => isOnOtherClock)) return;
  const message = `Event Time is read in ${workflowZone}, which is no recipient's time zone. If that is wrong, set the time zone of the workflow or Zap. If it is right, add the zone to Event Time.`;
  warnAll(readable, 'bad_time', message);
}

/** A step whose every row is left out gives a green run, though one setting may be all that it lacks. */
export function warnIfNoneCanGo(reminders: Reminder[], off: Off[], now: number): void {
  const isLongAgo = ({ due }: Reminder): boolean => due.endsAt < now - 2 * 366 * DAY_MS;
  if (reminders.every(isLongAgo))
    warnAll(
      reminders,
      'bad_time',
      'Every Event Time is years ago. For birthdays, turn on Every Year.',
    );
  const lacksStatus = ({ result }: Off): boolean =>
    result.reasonCode === 'booking_off' && result.bookingStatus === null;
  if (reminders.length === 0 && off.every(lacksStatus))
    warnAll(
      off,
      'bad_value',
      'No row has a Status, so Only These Statuses skips them all. Map the status.',
    );
}

const bookingOf = ({ result: { bookingId, phoneNumber }, when }: Off): string =>
  JSON.stringify([bookingId, when, phoneNumber]);

/** A log of changes holds a booking twice. With no Booking ID, the other row may be a new booking of that slot. */
export function withoutCancelled(
  reminders: Reminder[],
  off: Off[],
  ledger: ReminderLedger,
): Reminder[] {
  const named = off.filter(({ result }) => result.bookingId);
  const cancelled = new Map(named.map((one) => [bookingOf(one), one.result]));
  if (cancelled.size === 0) return reminders;
  return reminders.filter((reminder) => {
    const twin = cancelled.get(bookingOf(reminder));
    if (!twin) return true;
    const message = `Row ${twin.row} is the same booking. ${twin.reason}`;
    reminder.result.bookingStatus = twin.bookingStatus;
    ledger.mark(reminder.result, 'skipped', { code: twin.reasonCode ?? 'booking_off', message });
    return false;
  });
}
