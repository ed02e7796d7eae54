import {
  FAILURE_WINDOW,
  type fields,
  outputs,
  type PolledEvent,
  polledEvents,
  type Run,
  type TriggerEvent,
  type Watcher,
} from 'sentlyplus-core/hosted';
import { type Bundle, defineTrigger, type Trigger } from 'zapier-platform-core';
import { columnOutputFields } from '../common/column-fields';
import { withRun } from '../common/connect';
import { type FormStep, headOf, operationOf } from '../common/define';
import { notice } from '../common/fields';
import { readRow } from '../common/input';
import { toZapierEvent } from '../common/output';
import { expectAllFit } from '../common/size';

const SAMPLE_SIZE = 3;

/** Zapier keeps no state for an app. It fires for each `id` that it has not seen in an earlier poll. */
async function poll(
  run: Run,
  watcher: Watcher<TriggerEvent, unknown>,
  { meta }: Bundle,
): Promise<{ id: string }[]> {
  const isSample = meta?.isLoadingSample;
  // This poll starts no Zap, so the IDs are enough, and many more of them fit.
  if (meta?.isPopulatingDedupe && !isSample && watcher.pastEventIds)
    return (await watcher.pastEventIds(run)).map((id) => ({ id }));
  const events = await watcher.recent(run, isSample);
  return events.slice(0, isSample ? SAMPLE_SIZE : undefined).map(toZapierEvent);
}

const LOOP_NOTE = notice(
  'loop_note',
  'A send behind this trigger makes a new job, which can fire it again without end. To prevent that, choose a campaign that this Zap does not send, or use Send SMS with Skip Direct Sends on.',
);

function polling(
  { form, shape, canLoop, watch }: PolledEvent,
  own: Omit<FormStep<fields.Form>, 'form' | 'sample'>,
): Trigger {
  const notices = [...(canLoop ? [LOOP_NOTE] : []), ...(own.notices ?? [])];
  const step = { ...own, notices, form, sample: toZapierEvent(outputs.sampleOf(shape)) };
  return defineTrigger({
    ...headOf(step),
    operation: {
      type: 'polling',
      ...operationOf(step),
      perform: (z, bundle) =>
        withRun(z, bundle, async (run) => {
          const events = await poll(run, watch(readRow(form, bundle)), bundle);
          expectAllFit(events, form);
          return events;
        }),
    },
  });
}

const ofContacts = { noun: 'Contact', moreOutputFields: columnOutputFields };

export const pollingTriggers = [
  polling(polledEvents.newJob, {
    key: 'new_job',
    noun: 'Job',
    label: 'New Job',
    description: 'Triggers when a campaign is scheduled, or an SMS is sent.',
  }),
  polling(polledEvents.jobStatusChanged, {
    key: 'job_status_changed',
    noun: 'Job',
    label: 'Job Status Changed',
    description: 'Triggers when a poll finds a job in a new status.',
  }),
  polling(polledEvents.jobCompleted, {
    key: 'job_completed',
    noun: 'Job',
    label: 'Job Completed',
    description: "Triggers when all of a job's texts were handed to the phone network.",
  }),
  polling(polledEvents.jobFailed, {
    key: 'job_failed',
    noun: 'Job',
    label: 'Job Failed',
    description: 'Triggers when a job could not be sent, for instance for lack of credits.',
  }),
  polling(polledEvents.messageFailed, {
    key: 'message_failed',
    noun: 'Failed Message',
    label: 'Message Failed',
    description: `Triggers when a text of the last ${FAILURE_WINDOW.days} days did not reach someone.`,
    notices: [
      // Zapier knows an event by its ID, which has the number in it and has to keep its spelling.
      notice(
        'corrected_note',
        `If a failed number is corrected within ${FAILURE_WINDOW.days} days, this fires once more, with the new number, which was never texted.`,
      ),
    ],
  }),
  polling(polledEvents.newContact, {
    ...ofContacts,
    key: 'new_contact',
    label: 'New Contact',
    description: 'Triggers when a contact is added to a list.',
  }),
  polling(polledEvents.contactUnsubscribed, {
    ...ofContacts,
    key: 'contact_unsubscribed',
    label: 'Contact Unsubscribed',
    description: 'Triggers when someone in a list opts out.',
  }),
];
