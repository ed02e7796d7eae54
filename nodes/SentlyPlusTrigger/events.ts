import type { INodeProperties } from 'n8n-workflow';
import {
  outputs,
  type TriggerEvent,
  type Watcher,
  watchFailedMessages,
  watchJobStatus,
  watchNewContacts,
  watchNewJobs,
  watchUnsubscribes,
} from '../../shared/hosted';
import { campaignLocator, jobStatusesField, listLocator, optional } from '../common/locators';

type Setting = 'campaignId' | 'skipDirectSends' | 'statuses' | 'includeUnsubscribes';
type Settings = { listId: unknown } & Partial<Record<Setting, unknown>>;

interface PolledEvent {
  name: string;
  value: string;
  action: string;
  description: string;
  fields: INodeProperties[];
  shape: outputs.Shape;
  watch(settings: Settings): Watcher<TriggerEvent, unknown>;
}

const whichJobs: INodeProperties[] = [
  optional(campaignLocator, 'Leave empty to follow every campaign and every SMS'),
  {
    displayName: 'Skip Direct Sends',
    name: 'skipDirectSends',
    type: 'boolean',
    default: false,
    description: 'Whether to leave out the jobs of SMS > Send, and follow campaigns only',
  },
  {
    displayName:
      'A send behind this trigger makes a new job, which can fire it again without end. To prevent that, choose a campaign that this workflow does not send, or use SMS > Send with Skip Direct Sends on.',
    name: 'loopNotice',
    type: 'notice',
    default: '',
  },
];

export const EVENTS: PolledEvent[] = [
  {
    name: 'Contact Unsubscribed',
    value: 'contactUnsubscribed',
    action: 'On contact unsubscribed',
    description: 'Someone in a list opted out',
    fields: [listLocator],
    shape: outputs.unsubscribeEvent,
    watch: watchUnsubscribes,
  },
  {
    name: 'Job Completed',
    value: 'jobCompleted',
    action: 'On job completed',
    description: "All of a job's texts were handed to the phone network",
    fields: whichJobs,
    shape: outputs.jobStatusEvent,
    watch: (settings) => watchJobStatus({ ...settings, statuses: 'completed' }),
  },
  {
    name: 'Job Failed',
    value: 'jobFailed',
    action: 'On job failed',
    description: 'A job could not be sent, for instance for lack of credits',
    fields: whichJobs,
    shape: outputs.failedJobEvent,
    watch: (settings) => watchJobStatus({ ...settings, statuses: 'failed' }),
  },
  {
    name: 'Job Status Changed',
    value: 'jobStatusChanged',
    action: 'On job status changed',
    description:
      'A poll found a job in a new status; one that passes between two polls is not seen',
    fields: [jobStatusesField, ...whichJobs],
    shape: outputs.jobStatusEvent,
    watch: watchJobStatus,
  },
  {
    name: 'Message Failed',
    value: 'messageFailed',
    action: 'On message failed',
    description: 'A text did not reach someone',
    fields: [
      {
        displayName: 'Include Unsubscribes',
        name: 'includeUnsubscribes',
        type: 'boolean',
        default: false,
        description: 'Whether to fire as well when someone opts out through a text',
      },
      ...whichJobs,
    ],
    shape: outputs.failedMessageEvent,
    watch: watchFailedMessages,
  },
  {
    name: 'New Contact',
    value: 'newContact',
    action: 'On new contact',
    description: 'A contact was added to a list',
    fields: [listLocator],
    shape: outputs.newContactEvent,
    watch: watchNewContacts,
  },
  {
    name: 'New Job',
    value: 'newJob',
    action: 'On new job',
    description: 'A campaign was scheduled, or an SMS was sent',
    fields: whichJobs,
    shape: outputs.newJobEvent,
    watch: watchNewJobs,
  },
];

export const properties: INodeProperties[] = [
  {
    displayName: 'Trigger On',
    name: 'event',
    type: 'options',
    noDataExpression: true,
    options: EVENTS.map(({ fields, shape, watch, ...option }) => option),
    default: 'jobCompleted',
  },
  ...EVENTS.flatMap(({ value, fields }) =>
    fields.map((field) => ({ ...field, displayOptions: { show: { event: [value] } } })),
  ),
];
