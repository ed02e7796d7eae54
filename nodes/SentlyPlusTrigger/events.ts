import type { INodeProperties } from 'n8n-workflow';
import {
  type TriggerEvent,
  type Watcher,
  watchFailedMessages,
  watchJobStatus,
  watchNewContacts,
  watchNewJobs,
  watchUnsubscribes,
} from '../../shared/hosted';
import { campaignLocator, jobStatusesField, listLocator, optional } from '../common/locators';

type Settings = Record<'listId' | 'campaignId' | 'statuses' | 'includeUnsubscribes', unknown>;

interface PolledEvent {
  name: string;
  value: string;
  action: string;
  description: string;
  fields: INodeProperties[];
  watch(settings: Settings): Watcher<TriggerEvent, unknown>;
}

const campaign = optional(campaignLocator, 'Leave empty to follow every campaign and every SMS');

export const EVENTS: PolledEvent[] = [
  {
    name: 'Contact Unsubscribed',
    value: 'contactUnsubscribed',
    action: 'On contact unsubscribed',
    description: 'Someone in a list opted out',
    fields: [listLocator],
    watch: watchUnsubscribes,
  },
  {
    name: 'Job Completed',
    value: 'jobCompleted',
    action: 'On job completed',
    description: "All of a job's texts were handed to the phone network",
    fields: [campaign],
    watch: ({ campaignId }) => watchJobStatus({ campaignId, statuses: 'completed' }),
  },
  {
    name: 'Job Failed',
    value: 'jobFailed',
    action: 'On job failed',
    description: 'A job could not be sent, for instance for lack of credits',
    fields: [campaign],
    watch: ({ campaignId }) => watchJobStatus({ campaignId, statuses: 'failed' }),
  },
  {
    name: 'Job Status Changed',
    value: 'jobStatusChanged',
    action: 'On job status changed',
    description:
      'A poll found a job in a new status; one that passes between two polls is not seen',
    fields: [jobStatusesField, campaign],
    watch: watchJobStatus,
  },
  {
    name: 'Message Failed',
    value: 'messageFailed',
    action: 'On message failed',
    description: 'A text did not reach someone',
    fields: [
      campaign,
      {
        displayName: 'Include Unsubscribes',
        name: 'includeUnsubscribes',
        type: 'boolean',
        default: false,
        description: 'Whether to fire as well when someone opts out through a text',
      },
    ],
    watch: watchFailedMessages,
  },
  {
    name: 'New Contact',
    value: 'newContact',
    action: 'On new contact',
    description: 'A contact was added to a list',
    fields: [listLocator],
    watch: watchNewContacts,
  },
  {
    name: 'New Job',
    value: 'newJob',
    action: 'On new job',
    description: 'A campaign was scheduled, or an SMS was sent',
    fields: [campaign],
    watch: watchNewJobs,
  },
];

export const properties: INodeProperties[] = [
  {
    displayName: 'Trigger On',
    name: 'event',
    type: 'options',
    noDataExpression: true,
    options: EVENTS.map(({ fields, watch, ...option }) => option),
    default: 'jobCompleted',
  },
  ...EVENTS.flatMap(({ value, fields }) =>
    fields.map((field) => ({ ...field, displayOptions: { show: { event: [value] } } })),
  ),
];
