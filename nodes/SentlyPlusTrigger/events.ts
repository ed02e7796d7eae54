import type { INodeProperties } from 'n8n-workflow';
import {
  fields,
  outputs,
  type TriggerEvent,
  type Watcher,
  watchFailedMessages,
  watchJobStatus,
  watchNewContacts,
  watchNewJobs,
  watchUnsubscribes,
} from '../../shared/hosted';
import { notice, propertiesOf, shownWhen } from '../common/property';

interface PolledEvent<Settings> {
  name: string;
  value: string;
  action: string;
  description: string;
  shape: outputs.Shape;
  watch: (settings: Settings) => Watcher<TriggerEvent, unknown>;
}

const LOOP_NOTICE = notice(
  'loopNotice',
  'A send behind this trigger makes a new job, which can fire it again without end. To prevent that, choose a campaign that this workflow does not send, or use SMS > Send with Skip Direct Sends on.',
);

/** An event whose watcher gets the node's values for the fields of its form. */
function polled<F extends fields.Form>({
  form,
  watch,
  ...event
}: PolledEvent<NoInfer<fields.Row<F>>> & { form: F }): PolledEvent<Record<string, unknown>> & {
  fields: INodeProperties[];
} {
  const canLoop = fields.jobFilterForm.skipDirectSends.key in form;
  return {
    ...event,
    fields: [...propertiesOf(form), ...(canLoop ? [LOOP_NOTICE] : [])],
    watch: (values) => watch(fields.rowOf(form, ({ key }) => values[key])),
  };
}

export const EVENTS = [
  polled({
    name: 'Contact Unsubscribed',
    value: 'contactUnsubscribed',
    action: 'On contact unsubscribed',
    description: 'Someone in a list opted out',
    form: fields.listRef,
    shape: outputs.unsubscribeEvent,
    watch: watchUnsubscribes,
  }),
  polled({
    name: 'Job Completed',
    value: 'jobCompleted',
    action: 'On job completed',
    description: "All of a job's texts were handed to the phone network",
    form: fields.jobFilterForm,
    shape: outputs.jobStatusEvent,
    watch: (settings) => watchJobStatus({ ...settings, statuses: 'completed' }),
  }),
  polled({
    name: 'Job Failed',
    value: 'jobFailed',
    action: 'On job failed',
    description: 'A job could not be sent, for instance for lack of credits',
    form: fields.jobFilterForm,
    shape: outputs.failedJobEvent,
    watch: (settings) => watchJobStatus({ ...settings, statuses: 'failed' }),
  }),
  polled({
    name: 'Job Status Changed',
    value: 'jobStatusChanged',
    action: 'On job status changed',
    description:
      'A poll found a job in a new status; one that passes between two polls is not seen',
    form: fields.jobStatusForm,
    shape: outputs.jobStatusEvent,
    watch: watchJobStatus,
  }),
  polled({
    name: 'Message Failed',
    value: 'messageFailed',
    action: 'On message failed',
    description: 'A text did not reach someone',
    form: fields.messageFailedForm,
    shape: outputs.failedMessageEvent,
    watch: watchFailedMessages,
  }),
  polled({
    name: 'New Contact',
    value: 'newContact',
    action: 'On new contact',
    description: 'A contact was added to a list',
    form: fields.listRef,
    shape: outputs.newContactEvent,
    watch: watchNewContacts,
  }),
  polled({
    name: 'New Job',
    value: 'newJob',
    action: 'On new job',
    description: 'A campaign was scheduled, or an SMS was sent',
    form: fields.jobFilterForm,
    shape: outputs.newJobEvent,
    watch: watchNewJobs,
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
