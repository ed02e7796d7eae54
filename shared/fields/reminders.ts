import { plainId, readRowId } from '../input/custom-id';
import { readHours } from '../input/hours';
import { readDuration } from '../input/send-time/duration';
import { common, runFields } from './common';
import { defineFields, ifSet, pick } from './define';
import { memoryFields } from './repeats';
import { sendFields } from './send';

export const REMINDER_HOURS = '09:00-20:00';

/** One booking. A reminder sets the send's time, key and repeat rules itself. */
export const reminderFields = defineFields({
  ...pick(sendFields, 'sender', 'to', 'defaultCountry'),
  /** The text, sent as it is. Name the day: it may go later than `leadTime` says. */
  message: {
    ...sendFields.message,
    help: 'Name the day, and don\'t say "tomorrow": a booking made at short notice is reminded too.',
  },
  /** A time with no zone is in the run's `timeZone`. A date alone is an all-day event. */
  eventTime: {
    label: 'Event Time',
    // Not a host's own date field, which would guess at 03/04/2027 and give a date alone a time.
    kind: 'text',
    required: true,
    example: '2027-01-15 18:30',
    help: "When the booking starts, as your sheet or calendar gives it. A date alone is an all-day event, and a time with no zone is in the workflow's time zone.",
  },
  /** How long before the event to remind, such as `1 day` or `2 hours`. */
  leadTime: {
    label: 'How Long Before',
    kind: 'text',
    required: true,
    example: '1 day',
    help: 'Such as `1 day` or `2 hours`. Run this workflow on a schedule with all your bookings: each run sends the reminders that are due, and none goes twice.',
    reader: readDuration,
  },
  ...memoryFields,
  /** The ID of an empty list that holds who was reminded. A script needs it. */
  rememberIn: {
    ...sendFields.rememberIn,
    zapier: {
      required: true,
      group: undefined,
      help: 'Where the record of who was reminded is kept: create an empty list for it, and choose that list here.',
    },
  },
  /** Tells apart two bookings of one number at one time. */
  bookingId: {
    label: 'Booking ID',
    kind: 'text',
    group: 'options',
    neverEmpty: true,
    neverPartlyEmpty: true,
    example: 'INV-1042',
    help: 'Tells apart two bookings of one number at one time, such as two invoices due on one day. Use an ID that never changes, not a row number.',
    reader: ifSet((value, label) => plainId(readRowId(value, label))),
  },
  /** How long before the event it is too late. Default: its start, or the end of an all-day event. */
  cutoff: {
    label: 'Not Later Than',
    kind: 'text',
    group: 'options',
    example: '2 hours',
    help: 'How long before the event it is too late to remind. Without it, a reminder can go until the event starts, or until an all-day event ends.',
    reader: ifSet(readDuration),
  },
  /** `dayFirst` or `monthFirst`, for dates such as 03/04/2027. */
  dateOrder: common.dateOrder,
  ...pick(
    sendFields,
    'unsubscribeLink',
    'waitSeconds',
    'callbackUrl',
    'reference',
    'description',
    'maxSegments',
    'replaceLookalikes',
    'skipOptedOut',
    'skipUnsubscribedIn',
    'mobileOnly',
    'allowedCountries',
  ),
  /** Waits a few seconds, and fails if the account has too few credits. Default: true. */
  checkCredits: { ...sendFields.checkCredits, preset: undefined, default: true },
  /** A run with more reminders to send sends none. */
  maxRecipients: {
    ...sendFields.maxRecipients,
    help: 'A run with more reminders to send than this sends none. Rows that are not due do not count.',
  },
  /** In the recipient's time. Default: `09:00-20:00`. */
  sendingHours: {
    ...sendFields.sendingHours,
    default: REMINDER_HOURS,
    help: "No reminder goes outside these hours of the recipient's day. One that falls outside moves to the opening, or to the last open hour.",
    reader: readHours,
    // n8n drops a value that equals its default when the operation changes, so the box starts empty.
    n8n: {
      default: undefined,
      isHelpShown: true,
      help: `No reminder goes outside these hours of the recipient's day. Empty means ${REMINDER_HOURS}.`,
    },
    n8nBefore4: { default: REMINDER_HOURS },
  },
  /** Default: the run's `timeZone` if it is in the number's country, else that country's main zones. */
  recipientTimeZone: {
    ...sendFields.recipientTimeZone,
    help: "The zone for Sending Hours. Without it, the workflow's zone is used for numbers of the same country, and other numbers go by their own country.",
  },
});

export const reminderForm = defineFields({
  ...reminderFields,
  ...runFields,
  skipBadRows: {
    ...runFields.skipBadRows,
    help: 'Whether the step succeeds though a bad row is due; the output then lists it. The other reminders go either way.',
  },
});
