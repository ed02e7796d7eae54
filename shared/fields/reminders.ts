import { InputError } from '../errors';
import { readStatusWords } from '../input/booking-status';
import { readKey } from '../input/custom-id';
import { readHours } from '../input/hours';
import { readDuration, readLeadTimes } from '../input/send-time/duration';
import { readTime, type TimeSettings } from '../input/send-time/read-time';
import { readScalar, show } from '../input/values';
import { common, runFields } from './common';
import { asSwitch, defineFields, ifSet, pick } from './define';
import { DAYTIME, overriding, purposeField } from './purpose';
import { memoryFields } from './repeats';
import { sendFields } from './send';

export const REMINDER_HOURS = DAYTIME;

/** For how long the bookings that were read are good to remind from. */
export const FRESH_MINUTES = 30;

export const ONLY_LISTED = {
  label: 'Only These Statuses',
  help: 'The statuses that get a text, each in full and with commas between them. Any other status is skipped, and so is an empty one.',
};

/** One booking. A reminder sets the send's time, key and repeat rules itself. */
export const reminderFields = defineFields({
  /** `offer`, `notice` or `alert`. It gives the safeguards their starting values, and the reminder the newest rules. */
  purpose: purposeField('reminder'),
  ...pick(sendFields, 'sender', 'to', 'defaultCountry'),
  /** The text. `*|Date|*` and `*|Time|*` become the booking's, on the clock of the run's `timeZone`. */
  message: {
    ...sendFields.message,
    example: 'See you on *|Date|* at *|Time|*.',
    isHelpShown: true,
    help: "`*|Date|*` and `*|Time|*` become the booking's, such as Wednesday 13 January and 9:30 am.",
  },
  /** A time with no zone is in the run's `timeZone`. A date alone is an all-day event. */
  eventTime: {
    label: 'Event Time',
    // Not a host's own date field, which would guess at 03/04/2027 and give a date alone a time.
    kind: 'text',
    required: true,
    example: '2027-01-15 18:30',
    help: "When the booking starts, as your sheet or calendar gives it. For two columns, map the date, a space and the time. A date alone is an all-day event, and a time with no zone is in the workflow's time zone.",
  },
  leadTime: {
    label: 'How Long Before',
    // With no choices to pick from, each entry is typed in.
    kind: 'choices',
    required: true,
    example: '1 day',
    help: 'One entry for each reminder, such as `1 day` and `2 hours`. Run this workflow on a schedule with all your bookings: each run sends the reminders that are due, and none goes twice.',
    reader: readLeadTimes,
    n8nBefore4: {
      kind: 'text',
      help: 'Such as `1 day` or `2 hours`. Run this workflow on a schedule with all your bookings: each run sends the reminders that are due, and none goes twice.',
    },
  },
  /** A booking whose status is cancelled, no-show, declined or the like is skipped. */
  bookingStatus: {
    label: 'Status',
    kind: 'text',
    help: "The booking's status, if your sheet or calendar has one. Cancelled, no-show, declined and the like get no reminder; if staff type their own words, add the option Statuses to Remind.",
    withPurpose: {
      help: "The booking's status, if your sheet or calendar has one. Cancelled, no-show, declined and the like get no reminder; if staff type their own words, add the option Only These Statuses.",
    },
  },
  /** More statuses that get no reminder, with commas between them. */
  skipStatuses: {
    label: 'More Statuses to Skip',
    kind: 'text',
    group: 'options',
    example: 'waitlist, paid',
    help: 'Your own words for a Status that gets no text, with commas between them.',
    reader: readStatusWords,
  },
  /** Statuses that get a reminder, with commas between them. With a `purpose`, any other is skipped; without, an unknown one is refused. */
  remindStatuses: {
    label: 'Statuses to Remind',
    kind: 'text',
    group: 'options',
    example: 'confirmed, deposit due',
    help: 'Your own statuses that get a reminder, each in full and with commas between them. Once this is filled in, a status that the step does not know is held back.',
    reader: readStatusWords,
    withPurpose: ONLY_LISTED,
  },
  /** Reads `eventTime` as a date that comes back each year. It may be of any year, or of none. */
  everyYear: {
    label: 'Every Year',
    ...asSwitch,
    group: 'options',
    suggested: true,
    help: 'Whether Event Time comes back each year, like a birthday. It can be a date of any year, or of none, such as 17 May.',
  },
  /** Reads `eventTime` as a date alone, for apps that give a date as midnight UTC. */
  allDay: {
    label: 'All-Day Event',
    ...asSwitch,
    group: 'options',
    suggested: true,
    help: 'Whether Event Time stands for a date alone. Turn it on for an app that gives a date as midnight UTC.',
  },
  /** The language of `*|Date|*` and `*|Time|*`, such as `fr`. Default: English. */
  language: { ...sendFields.language, needsPurpose: undefined },
  ...memoryFields,
  /** The ID of an empty list that holds who was reminded. A script needs it, or Redis. */
  rememberIn: sendFields.rememberIn,
  /** Tells apart two bookings of one number at one time. */
  bookingId: {
    label: 'Booking ID',
    kind: 'text',
    group: 'options',
    neverEmpty: true,
    neverPartlyEmpty: true,
    example: 'INV-1042',
    help: 'Tells apart two bookings of one number at one time, such as two invoices due on one day. Use an ID that never changes, not a name or a row number.',
    reader: ifSet(readKey),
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
    'whenEmpty',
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
  /** In the recipient's time. Default: `09:00-20:00`, or `any` for an alert. */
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
    withPurpose: {
      ...overriding(REMINDER_HOURS),
      isHelpShown: false,
      help: "No reminder goes outside these hours of the recipient's day, such as `Mon-Fri 09:00-18:00`; `any` turns that off.",
    },
  },
  /** Default: the run's `timeZone` if it is in the number's country, else that country's main zones. */
  recipientTimeZone: {
    ...sendFields.recipientTimeZone,
    help: "The zone for Sending Hours. Without it, the workflow's zone is used for numbers of the same country, and other numbers go by their own country.",
  },
});

export const reminderForm = defineFields({
  ...reminderFields,
  bookingsReadAt: {
    label: 'Bookings Read At',
    kind: 'text',
    neverEmpty: true,
    help: `Map the date and time of the schedule that starts this workflow. If that is over ${FRESH_MINUTES} minutes ago, as in a replay, the step halts with nothing sent, since bookings may have changed.`,
    // Only Zapier runs a step again by itself, hours later and on its old input.
    n8n: false,
  },
  ...runFields,
  skipBadRows: {
    ...runFields.skipBadRows,
    help: 'Whether the step succeeds though a bad row is due; the output then lists it. The other reminders go either way.',
  },
});

/** Bookings Read At in epoch milliseconds. It has no reader of its own, as it needs the run's zone. */
export function readBookingsReadAt(
  value: unknown,
  settings: TimeSettings,
  label: string = reminderForm.bookingsReadAt.label,
): number {
  const time = readTime(readScalar(value, label), label, settings);
  // It is only compared with the real clock, where an hour's error would stop every run.
  if ('instant' in time) return time.oldZone?.instant ?? time.instant;
  throw new InputError(
    label,
    `${show(value)} has no time of day. Map the schedule's date and time.`,
    'bad_time',
  );
}
