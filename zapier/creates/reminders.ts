import {
  fields,
  hasFailed,
  isBlank,
  outputs,
  type ReminderResult,
  type ReminderRow,
  sendReminders,
} from 'sentlyplus-core/hosted';
import { createMany } from '../common/line-items';
import { countOf, settleRepeatable } from '../common/output';
import { expectResultsFit } from './sms-step';

const BOOKINGS = { key: 'bookings', label: 'Bookings' };

const NO_BOOKINGS =
  'No booking has a To or an Event Time. If your source has some, check the mapping.';

/** An empty calendar gives one line, which holds only the fixed words of Message. */
const markBlank = (row: ReminderRow): ReminderRow => ({
  ...row,
  isBlankRecord: isBlank(row.to) && isBlank(row.eventTime),
});

function summarise(results: ReminderResult[]): outputs.Output<typeof outputs.reminderRun> {
  return {
    sentCount: countOf(results, 'sent'),
    readyCount: countOf(results, 'ready'),
    notDueCount: countOf(results, 'not_due'),
    skippedCount: countOf(results, 'skipped'),
    rejectedCount: results.filter(hasFailed).length,
    warning: results.find(({ warning }) => warning)?.warning ?? null,
    sent: results.filter(({ status }) => status === 'sent'),
    notSent: results.filter(({ status }) => status !== 'sent'),
  };
}

export const sendRemindersStep = createMany({
  key: 'send_reminders',
  noun: 'Reminder',
  label: 'Send Reminders',
  description:
    'Texts the people whose bookings are coming up, once each. Run it on a schedule, with all your bookings as line items.',
  form: fields.reminderForm,
  lineItems: {
    ...BOOKINGS,
    fields: ['to', 'message', 'eventTime', 'bookingId', 'reference', 'recipientTimeZone'],
    mayBeEmpty: true,
  },
  lockedBy: fields.reminderForm.rememberIn,
  sample: outputs.sampleOf(outputs.reminderRun),
  async perform(run, lines) {
    expectResultsFit(lines, BOOKINGS.label);
    const rows = lines.map(markBlank);
    // Every reminder has a key in the list, so Zapier may replay a run that failed.
    const summary = summarise(settleRepeatable(run, await sendReminders(run, rows)));
    return rows.every((row) => row.isBlankRecord) ? { ...summary, warning: NO_BOOKINGS } : summary;
  },
});
