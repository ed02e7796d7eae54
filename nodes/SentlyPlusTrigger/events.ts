import type { INodeProperties } from 'n8n-workflow';
import { type PolledEvent, polledEvents } from '../../shared/hosted';
import { notice, propertiesOf, shownWhen } from '../common/property';

interface EventOption {
  name: string;
  value: keyof typeof polledEvents;
  action: string;
  description: string;
}

const LOOP_NOTICE = notice(
  'loopNotice',
  'A send behind this trigger makes a new job, which can fire it again without end. To prevent that, choose a campaign that this workflow does not send, or use SMS > Send with Skip Direct Sends on.',
);

function polled(option: EventOption): EventOption & PolledEvent & { fields: INodeProperties[] } {
  const event = polledEvents[option.value];
  const fields = [...propertiesOf(event.form), ...(event.canLoop ? [LOOP_NOTICE] : [])];
  return { ...option, ...event, fields };
}

export const EVENTS = [
  polled({
    name: 'Contact Unsubscribed',
    value: 'contactUnsubscribed',
    action: 'On contact unsubscribed',
    description: 'Someone in a list opted out',
  }),
  polled({
    name: 'Job Completed',
    value: 'jobCompleted',
    action: 'On job completed',
    description: "All of a job's texts were handed to the phone network",
  }),
  polled({
    name: 'Job Failed',
    value: 'jobFailed',
    action: 'On job failed',
    description: 'A job could not be sent, for instance for lack of credits',
  }),
  polled({
    name: 'Job Status Changed',
    value: 'jobStatusChanged',
    action: 'On job status changed',
    description:
      'A poll found a job in a new status; one that passes between two polls is not seen',
  }),
  polled({
    name: 'Message Failed',
    value: 'messageFailed',
    action: 'On message failed',
    description: 'A text did not reach someone',
  }),
  polled({
    name: 'New Contact',
    value: 'newContact',
    action: 'On new contact',
    description: 'A contact was added to a list',
  }),
  polled({
    name: 'New Job',
    value: 'newJob',
    action: 'On new job',
    description: 'A campaign was scheduled, or an SMS was sent',
  }),
];

export const EVENT_CHOICE: INodeProperties = {
  displayName: 'Trigger On',
  name: 'event',
  type: 'options',
  noDataExpression: true,
  options: EVENTS.map(({ name, value, action, description }) => ({
    name,
    value,
    action,
    description,
  })),
  default: 'jobCompleted',
};

export const properties: INodeProperties[] = [
  EVENT_CHOICE,
  ...EVENTS.flatMap((event) => event.fields.map(shownWhen({ [EVENT_CHOICE.name]: [event.value] }))),
];
