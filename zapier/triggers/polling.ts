import {
  FAILURE_WINDOW,
  type TriggerEvent,
  type Watcher,
  watchFailedMessages,
  watchJobStatus,
  watchNewContacts,
  watchNewJobs,
  watchUnsubscribes,
} from 'sentlyplus-core/hosted';
import { defineTrigger, type Trigger } from 'zapier-platform-core';
import { columnOutputFields } from '../common/column-fields';
import { withRun } from '../common/connect';
import { formOf, headOf, type Step } from '../common/define';
import { campaign, jobStatuses, list, optional, toggle } from '../common/fields';
import { type Values, valuesOf } from '../common/input';
import * as samples from '../common/samples';

/** Zapier keeps no state for an app. It fires for each `id` that it has not seen in an earlier poll. */
function polling(
  step: Step & { eventId: string; watch(values: Values): Watcher<TriggerEvent, unknown> },
): Trigger {
  const { eventId } = step;
  return defineTrigger({
    ...headOf(step),
    operation: {
      type: 'polling',
      ...formOf({ ...step, sample: { id: eventId, eventId, ...step.sample } }),
      perform: (z, bundle) =>
        withRun(z, bundle, async (run) => {
          const events = await step
            .watch(valuesOf(bundle))
            .recent(run, bundle.meta?.isLoadingSample);
          return events.map((event) => ({ id: event.eventId, ...event }));
        }),
    },
  });
}

const anyCampaign = optional(campaign, 'Leave empty to follow every campaign and every SMS.');
const ofJobs = {
  noun: 'Job',
  fields: [anyCampaign],
  sample: samples.job,
  eventId: 'job-42-completed',
};
const ofContacts = { noun: 'Contact', fields: [list], moreOutputFields: columnOutputFields };

export const pollingTriggers = [
  polling({
    ...ofJobs,
    key: 'new_job',
    label: 'New Job',
    description: 'Triggers when a campaign is scheduled, or an SMS is sent.',
    eventId: 'job-42',
    watch: watchNewJobs,
  }),
  polling({
    ...ofJobs,
    key: 'job_status_changed',
    label: 'Job Status Changed',
    description: 'Triggers when a poll finds a job in a new status.',
    fields: [jobStatuses, anyCampaign],
    watch: watchJobStatus,
  }),
  polling({
    ...ofJobs,
    key: 'job_completed',
    label: 'Job Completed',
    description: "Triggers when all of a job's texts were handed to the phone network.",
    watch: ({ campaignId }) => watchJobStatus({ campaignId, statuses: 'completed' }),
  }),
  polling({
    ...ofJobs,
    key: 'job_failed',
    label: 'Job Failed',
    description: 'Triggers when a job could not be sent, for instance for lack of credits.',
    eventId: 'job-42-failed',
    sample: {
      ...samples.job,
      status: 'failed',
      failureReason: 'Insufficient credits',
      failureAdvice: 'Buy credits, then schedule the campaign again.',
    },
    watch: ({ campaignId }) => watchJobStatus({ campaignId, statuses: 'failed' }),
  }),
  polling({
    key: 'message_failed',
    noun: 'Failed Message',
    label: 'Message Failed',
    description: `Triggers when a text of the last ${FAILURE_WINDOW.days} days did not reach someone.`,
    fields: [
      anyCampaign,
      toggle(
        'include_unsubscribes',
        'Include Unsubscribes',
        'Trigger as well when someone opts out through a text.',
      ),
    ],
    eventId: 'job-42-61491570156-failed',
    sample: {
      kind: 'failed',
      ...samples.failedMessage,
      campaignId: 51,
      campaignName: 'Spring offer',
    },
    watch: watchFailedMessages,
  }),
  polling({
    ...ofContacts,
    key: 'new_contact',
    label: 'New Contact',
    description: 'Triggers when a contact is added to a list.',
    eventId: 'contact-crm-1042',
    sample: samples.contact,
    watch: ({ listId }) => watchNewContacts({ listId }),
  }),
  polling({
    ...ofContacts,
    key: 'contact_unsubscribed',
    label: 'Contact Unsubscribed',
    description: 'Triggers when someone in a list opts out.',
    eventId: 'unsubscribed-crm-1042',
    sample: { ...samples.contact, isUnsubscribed: true },
    watch: ({ listId }) => watchUnsubscribes({ listId }),
  }),
];
