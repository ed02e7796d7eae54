import { InputError } from '../errors';
import { isStop, readFollowUps } from '../input/follow-ups';
import { type Duration, readDuration, roughMinutes } from '../input/send-time/duration';
import { runFields } from './common';
import { defineFields, ifSet, omit, pick } from './define';
import { purposeField } from './purpose';
import { FRESH_MINUTES, ONLY_LISTED, reminderFields, reminderForm } from './reminders';

function readLateness(value: unknown, label: string): Duration {
  const length = readDuration(value, label);
  if (roughMinutes(length) > 0) return length;
  throw new InputError(label, 'this leaves no time to send in. Make it longer.', 'bad_time');
}

/** One entry of Follow-Ups. */
export const followUpParts = defineFields({
  after: {
    label: 'How Long After',
    kind: 'text',
    required: true,
    example: '2 hours',
    help: 'Such as `2 hours` or `7 days`. `0 days` is at once, or on the day of a date.',
  },
  message: {
    label: 'Message',
    kind: 'longText',
    required: true,
    help: 'The text to send. `*|Date|*` and `*|Time|*` become those of Event Time.',
  },
});

const { eventTime, bookingStatus, remindStatuses, bookingId, sendingHours, maxRecipients } =
  reminderFields;

/** One date, and the texts that follow it. What is not said here is as for a reminder. */
export const followUpFields = defineFields({
  /** `offer`, `notice` or `alert`. It gives the safeguards their starting values. Default: `offer`. */
  purpose: purposeField('followUp'),
  ...pick(reminderFields, 'sender', 'to', 'defaultCountry'),
  /** The visit, due date, sign-up or birthday. A time with no zone is in the run's `timeZone`. */
  eventTime: {
    ...eventTime,
    help: "The visit, due date, sign-up or birthday that the texts follow. A time with no zone is in the workflow's time zone.",
  },
  /** Each with its time, such as `7 days`, and its words. */
  followUps: {
    label: 'Follow-Ups',
    kind: 'entries',
    required: true,
    entry: { key: 'followUp', label: 'Follow-Up', parts: followUpParts },
    help: 'Run this workflow on a schedule with all your rows: each run sends the follow-ups that are due, and none goes twice.',
    reader: readFollowUps,
  },
  /** Such as a paid date or a count of orders. Anything but a blank, a no or 0 ends the series. */
  stopWhen: {
    label: 'Stop When',
    kind: 'text',
    isHelpShown: true,
    help: 'Map a field such as the paid date or the number of orders. Anything but a blank, a no or 0 ends the series.',
    reader: isStop,
  },
  /** A row whose status is cancelled, no-show or the like is skipped. */
  bookingStatus: {
    ...bookingStatus,
    help: "The row's status, if it has one. Cancelled, no-show and the like get no text; to text only some, such as Unpaid, add the option Only These Statuses.",
    withPurpose: {},
  },
  ...omit(reminderFields, 'purpose', 'message', 'eventTime', 'leadTime', 'bookingStatus'),
  /** The statuses that get a text, with commas between them. Any other is skipped. */
  remindStatuses: { ...remindStatuses, ...ONLY_LISTED, example: 'unpaid, overdue' },
  /** Tells apart two rows of one number and one date. */
  bookingId,
  /** How late a follow-up may still go, counted from when it is due. Default: 3 days. */
  cutoff: {
    ...reminderFields.cutoff,
    example: '1 day',
    help: 'How late each follow-up may still go, counted from when it is due. Without it, that is 3 days.',
    reader: ifSet(readLateness),
  },
  /** A run with more follow-ups to send sends none. */
  maxRecipients: {
    ...maxRecipients,
    help: 'A run with more follow-ups to send than this sends none. Rows that are not due do not count.',
  },
  /** In the recipient's time. Default: `09:00-20:00`, or `any` for an alert. */
  sendingHours: {
    ...sendingHours,
    withPurpose: {
      ...sendingHours.withPurpose,
      help: "A follow-up waits for these hours of the recipient's day, such as `Mon-Fri 09:00-18:00`; `any` turns that off.",
    },
  },
});

export const followUpForm = defineFields({
  ...followUpFields,
  bookingsReadAt: {
    ...reminderForm.bookingsReadAt,
    label: 'Rows Read At',
    help: `Map the date and time of the schedule that starts this workflow. If that is over ${FRESH_MINUTES} minutes ago, as in a replay, the step halts with nothing sent, since the rows may have changed.`,
  },
  ...omit(runFields, 'strictChecks'),
  skipBadRows: {
    ...runFields.skipBadRows,
    help: 'Whether the step succeeds though a bad row is due; the output then lists it. The other follow-ups go either way.',
  },
});
