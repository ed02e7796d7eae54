import { createHash } from 'node:crypto';
import { InputError } from '../../errors';
import { reminderFields } from '../../fields/reminders';
import { ANY_HOUR } from '../../input/hours';
import type { EventTime } from '../../input/send-time';
import { type Duration, roughMinutes } from '../../input/send-time/duration';
import { ifReadable } from '../../input/values';
import { ENTRIES_PER_KIND } from '../../memory';
import { groupBy } from '../../model/batching';
import { personKey } from '../../model/keys';
import { DAY_MS, MINUTE_MS } from '../../model/time';
import type { Report, RowResult } from '../../run/report';
import type { Run } from '../../run/run';
import { eventTimeText } from '../event';
import { keyListOf, KNOWS_ITS_REPEATS, type OwnKeys } from '../remembering';
import { sendPicked } from '../sms/send-bulk';
import type { SendResult, SendRow } from '../sms/settings';
import type { Reminder } from './row';
import type { Series } from './series';

/** The same however a sheet or a calendar writes the time, to the nearest minute. */
export function timingTextOf(event: EventTime, offset: Duration): string {
  const when = 'day' in event ? eventTimeText(event) : Math.round(event.instant / MINUTE_MS);
  return `${when} ${roughMinutes(offset)}`;
}

/**
 * A reminder's Send Once Key. Memories hold it, so any change to its spelling would remind people
 * again.
 */
function keyOf({ noun }: Series, timingText: string, bookingId: string | null): string {
  // An ID may be as long as a whole key.
  const id = bookingId && createHash('sha256').update(bookingId).digest('hex').slice(0, 16);
  return `${noun} ${timingText} ${id ?? 'none'}`;
}

const SPARE_MS = 7 * DAY_MS;

/**
 * A key has to outlast a later change of Not Later Than, the hours or the zone. No reminder goes after
 * its event, but a follow-up can be up to a year late. A list has too little room for that.
 */
function keyExpiryOf(run: Run, { sign }: Series, { row, due }: Reminder): number {
  if (sign < 0) return due.endsAt + SPARE_MS;
  const days = ifReadable(() => keyListOf(run, row)) ? 30 : 366;
  return Math.max(due.cutoffAt, due.dueAt + days * DAY_MS) + SPARE_MS;
}

export function toSendRow(run: Run, series: Series, reminder: Reminder): SendRow & OwnKeys {
  const { row, timingText, hasKey, otherTimes, result } = reminder;
  return {
    ...row,
    ...KNOWS_ITS_REPEATS,
    to: result.phoneNumber,
    message: reminder.words,
    eventTime: undefined,
    sendOnceKey: hasKey ? keyOf(series, timingText, result.bookingId) : undefined,
    // So neither adding a time nor removing one sends the same reminder again.
    otherKeys: otherTimes.map((other) => ({
      key: keyOf(series, other.timingText, result.bookingId),
      holdsBack: other.isSameMoment,
    })),
    keyExpiresAt: keyExpiryOf(run, series, reminder),
    // The hours were checked with the due time.
    sendingHours: ANY_HOUR,
    checkCredits: ifReadable(() => reminderFields.checkCredits.read(row)),
  };
}

/**
 * Gives the due reminders that their list can hold, and sets the fault of the others. Every run
 * brings the same rows, so a reminder whose key dropped out of the list would go at each of them.
 */
export function withinListLimit(run: Run, series: Series, due: Reminder[]): Reminder[] {
  const inLists = due.filter(({ row }) => keyListOf(run, row));
  const byNumber = groupBy(
    inLists,
    ({ row, result }) => `${keyListOf(run, row)} ${personKey(result.phoneNumber ?? '')}`,
  );
  for (const reminders of byNumber.values()) {
    const keys = reminders.reduce((sum, { otherTimes }) => sum + 1 + otherTimes.length, 0);
    if (keys <= ENTRIES_PER_KIND) continue;
    const fault = new InputError(
      reminderFields.rememberIn.label,
      `${keys} ${series.noun}s are due for this number, and a list remembers ${ENTRIES_PER_KIND}, so some would go again at every run. Shorten ${series.sign < 0 ? series.label : reminderFields.cutoff.label}, or use several steps, each with its own list.`,
      'too_many',
    );
    for (const reminder of reminders) reminder.fault = fault;
  }
  return due.filter(({ fault }) => !fault);
}

export const sendByKeys = (
  run: Run,
  { noun }: Series,
  rows: SendRow[],
): Promise<Report<SendResult>> =>
  sendPicked(run, rows, { keyedText: `This ${noun}`, keepsOrder: true });

/** What a reminder takes over from its text's result. */
export const outcomeOf = ({ scheduledAt, message, ...outcome }: SendResult): RowResult => outcome;
