import {
  fields,
  hasFailed,
  InputError,
  isBlank,
  outputs,
  type ReminderResult,
  type ReminderRow,
  type Run,
  type Report,
  sendReminders,
  showTime,
  warn,
} from 'sentlyplus-core/hosted';
import { HaltError } from '../common/errors';
import { toInputField } from '../common/fields';
import { createMany } from '../common/line-items';
import { countOf, settleRepeatable, warningsOf } from '../common/output';
import { expectResultsFit } from './sms';

type Summary = outputs.Output<typeof outputs.reminderRun>;

type Line = Pick<ReminderRow, 'to' | 'eventTime' | 'isBlankRecord'> & { bookingsReadAt?: unknown };

const BOOKINGS = { key: 'bookings', label: 'Bookings' };

const FRESH_MS = fields.FRESH_MINUTES * 60_000;

/** A replay brings the lines of the run that failed, however old. A halt is not replayed. */
function expectFresh({ now, timeZone, policy }: Run, given: unknown, label: string): void {
  const readAt = fields.readBookingsReadAt(given, { timeZone, policy }, label);
  const shown = showTime(readAt, timeZone);
  if (readAt - now > FRESH_MS) {
    throw new InputError(
      label,
      `${shown} is still to come. Map the schedule's date and time, and check the Zap's time zone.`,
      'bad_time',
    );
  }
  if (now - readAt <= FRESH_MS) return;
  throw new HaltError(
    `Nothing was sent: the bookings were read over ${fields.FRESH_MINUTES} minutes ago, on ${shown}, and may have changed. The next scheduled run sends what is due. To test, load a new record of the schedule.`,
    { reasonCode: 'too_late' },
  );
}

/** A failure stays an error, so that the builder hears of it, though some reminders went. */
const REPLAY = 'Do not replay: the next scheduled run tries again those that certainly did not go.';

function summarise(results: ReminderResult[]): Summary {
  return {
    sentCount: countOf(results, 'sent'),
    readyCount: countOf(results, 'ready'),
    notDueCount: countOf(results, 'not_due'),
    skippedCount: countOf(results, 'skipped'),
    rejectedCount: results.filter(hasFailed).length,
    ...warningsOf(results),
    sent: results.filter(({ status }) => status === 'sent'),
    notSent: results.filter(({ status }) => status !== 'sent'),
  };
}

/** Runs a step that a schedule feeds with dated lines. `readAtLabel` names its guard against replays. */
export async function sendLines<Row extends Line>(
  run: Run,
  lines: Row[],
  task: (run: Run, rows: Row[]) => Promise<Report<ReminderResult>>,
  readAtLabel: string,
): Promise<Summary> {
  const readAt = lines[0]?.bookingsReadAt;
  if (!isBlank(readAt)) expectFresh(run, readAt, readAtLabel);
  // An empty calendar gives one line, which holds only the fixed words of Message.
  const rows = lines.map((row) => ({
    ...row,
    isBlankRecord: isBlank(row.to) && isBlank(row.eventTime),
  }));
  const summary = summarise(settleRepeatable(run, await task(run, rows), REPLAY));
  if (rows.every((row) => row.isBlankRecord))
    warn(
      summary,
      'empty',
      'No booking has a To or an Event Time. If your source has some, check the mapping.',
    );
  if (isBlank(readAt))
    warn(
      summary,
      'not_checked',
      `${readAtLabel} is not set, so a replay of this step could text people about what was cancelled or changed since. Map the time of the schedule into it.`,
    );
  return summary;
}

const { leadTime, remindStatuses, bookingsReadAt } = fields.reminderForm;

/** Zapier shows all Zaps one form, and an older one keeps the rule that the field had under its own name. */
const listedStatuses = toInputField({
  ...remindStatuses,
  ...fields.ONLY_LISTED,
  help: `${fields.ONLY_LISTED.help} With no Purpose, this is ${remindStatuses.label}: usual ones such as Booked go too.`,
});

export const sendRemindersStep = createMany({
  key: 'send_reminders',
  noun: 'Reminder',
  label: 'Send Reminders',
  description:
    'Texts the people whose bookings are coming up, once each. Run it on a schedule, with all your bookings as line items.',
  form: fields.reminderForm,
  lineItems: {
    ...BOOKINGS,
    fields: [
      'to',
      'message',
      'eventTime',
      'bookingStatus',
      'allDay',
      'bookingId',
      'reference',
      'recipientTimeZone',
    ],
    mayBeEmpty: true,
  },
  replace: {
    leadTime: [{ ...toInputField(leadTime), list: true }],
    remindStatuses: [listedStatuses],
  },
  lockedBy: fields.reminderForm.sender,
  sample: outputs.sampleOf(outputs.reminderRun),
  async perform(run, lines) {
    expectResultsFit(lines, BOOKINGS.label);
    return sendLines(run, lines, sendReminders, bookingsReadAt.label);
  },
});
