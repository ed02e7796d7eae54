import {
  FAILURE_WINDOW,
  fields,
  outputs,
  type Run,
  type TriggerEvent,
  type Watcher,
  watchFailedMessages,
  watchJobStatus,
  watchNewContacts,
  watchNewJobs,
  watchUnsubscribes,
} from 'sentlyplus-core/hosted';
import { type Bundle, defineTrigger, type Trigger } from 'zapier-platform-core';
import { columnOutputFields } from '../common/column-fields';
import { withRun } from '../common/connect';
import { type FormStep, headOf, operationOf } from '../common/define';
import { notice } from '../common/fields';
import { readRow } from '../common/input';
import { expectAllFit } from '../common/size';

type AnyWatcher = Watcher<TriggerEvent, unknown>;

const SAMPLE_SIZE = 3;

/** Zapier keeps no state for an app. It fires for each `id` that it has not seen in an earlier poll. */
async function poll(run: Run, watcher: AnyWatcher, { meta }: Bundle): Promise<{ id: string }[]> {
  const isSample = meta?.isLoadingSample;
  // This poll starts no Zap, so the IDs are enough, and many more of them fit.
  if (meta?.isPopulatingDedupe && !isSample && watcher.pastEventIds)
    return (await watcher.pastEventIds(run)).map((id) => ({ id }));
  const events = await watcher.recent(run, isSample);
  return events
    .slice(0, isSample ? SAMPLE_SIZE : undefined)
    .map((event) => ({ id: event.eventId, ...event }));
}

export function polling<F extends fields.Form>(
  step: Omit<FormStep<F>, 'sample'> & {
    shape: outputs.Shape;
    watch: (row: NoInfer<fields.Row<F>>) => AnyWatcher;
  },
): Trigger {
  const event = outputs.sampleOf(step.shape);
  const withSample = { ...step, sample: { id: event.eventId, ...event } };
  return defineTrigger({
    ...headOf(withSample),
    operation: {
      type: 'polling',
      ...operationOf<F>(withSample),
      perform: (z, bundle) =>
        withRun(z, bundle, async (run) => {
          const events = await poll(run, step.watch(readRow(step.form, bundle)), bundle);
          expectAllFit(events, step.form);
          return events;
        }),
    },
  });
}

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
