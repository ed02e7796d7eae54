import {
  FAILURE_WINDOW,
  fields,
  outputs,
  watchFailedMessages,
  watchJobStatus,
  watchNewContacts,
  watchNewJobs,
  watchUnsubscribes,
} from 'sentlyplus-core/hosted';
import { columnOutputFields } from '../common/column-fields';
import { notice } from '../common/fields';
import { polling } from './poll';

const notices = [
  notice(
    'loop_note',
    'A send behind this trigger makes a new job, which can fire it again without end. To prevent that, choose a campaign that this Zap does not send, or use Send SMS with Skip Direct Sends on.',
  ),
];
const ofJobs = { noun: 'Job', notices, form: fields.jobFilterForm, shape: outputs.jobStatusEvent };
const ofContacts = { noun: 'Contact', form: fields.listRef, moreOutputFields: columnOutputFields };

export const pollingTriggers = [
  polling({
    ...ofJobs,
    key: 'new_job',
    label: 'New Job',
    description: 'Triggers when a campaign is scheduled, or an SMS is sent.',
    shape: outputs.newJobEvent,
    watch: watchNewJobs,
  }),
  polling({
    ...ofJobs,
    key: 'job_status_changed',
    label: 'Job Status Changed',
    description: 'Triggers when a poll finds a job in a new status.',
    form: fields.jobStatusForm,
    watch: watchJobStatus,
  }),
  polling({
    ...ofJobs,
    key: 'job_completed',
    label: 'Job Completed',
    description: "Triggers when all of a job's texts were handed to the phone network.",
    watch: (row) => watchJobStatus({ ...row, statuses: 'completed' }),
  }),
  polling({
    ...ofJobs,
    key: 'job_failed',
    label: 'Job Failed',
    description: 'Triggers when a job could not be sent, for instance for lack of credits.',
    shape: outputs.failedJobEvent,
    watch: (row) => watchJobStatus({ ...row, statuses: 'failed' }),
  }),
  polling({
    key: 'message_failed',
    noun: 'Failed Message',
    label: 'Message Failed',
    description: `Triggers when a text of the last ${FAILURE_WINDOW.days} days did not reach someone.`,
    notices: [
      ...notices,
      // Zapier knows an event by its ID, which has the number in it and has to keep its spelling.
      notice(
        'corrected_note',
        `If a failed number is corrected within ${FAILURE_WINDOW.days} days, this fires once more, with the new number, which was never texted.`,
      ),
    ],
    form: fields.messageFailedForm,
    shape: outputs.failedMessageEvent,
    watch: watchFailedMessages,
  }),
  polling({
    ...ofContacts,
    key: 'new_contact',
    label: 'New Contact',
    description: 'Triggers when a contact is added to a list.',
    shape: outputs.newContactEvent,
    watch: watchNewContacts,
  }),
  polling({
    ...ofContacts,
    key: 'contact_unsubscribed',
    label: 'Contact Unsubscribed',
    description: 'Triggers when someone in a list opts out.',
    shape: outputs.unsubscribeEvent,
    watch: watchUnsubscribes,
  }),
];
