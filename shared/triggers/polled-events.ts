import { type Form, type Row, rowOf } from '../fields/define';
import { listRef } from '../fields/records';
import { jobFilterForm, jobStatusForm, messageFailedForm } from '../fields/triggers';
import * as shapes from '../outputs/events';
import type { Shape } from '../outputs/shape';
import { watchNewContacts, watchUnsubscribes } from './contact-events';
import { watchFailedMessages } from './failed-message-events';
import { watchJobStatus, watchNewJobs } from './job-events';
import type { TriggerEvent, Watcher } from './watcher';

export interface PolledEvent {
  form: Form;
  shape: Shape;
  /** A send behind it makes a new job, which can fire it again. */
  canLoop: boolean;
  /** Takes a host's values for the fields of the form. */
  watch(values: Record<string, unknown>): Watcher<TriggerEvent, unknown>;
}

function polled<F extends Form>(
  form: F,
  shape: Shape,
  watch: (row: NoInfer<Row<F>>) => Watcher<TriggerEvent, unknown>,
): PolledEvent {
  const canLoop = jobFilterForm.skipDirectSends.key in form;
  return { form, shape, canLoop, watch: (values) => watch(rowOf(form, ({ key }) => values[key])) };
}

/** What both hosts' triggers poll for. */
export const polledEvents = {
  newJob: polled(jobFilterForm, shapes.newJobEvent, watchNewJobs),
  jobStatusChanged: polled(jobStatusForm, shapes.jobStatusEvent, watchJobStatus),
  jobCompleted: polled(jobFilterForm, shapes.jobStatusEvent, (row) =>
    watchJobStatus({ ...row, statuses: 'completed' }),
  ),
  jobFailed: polled(jobFilterForm, shapes.failedJobEvent, (row) =>
    watchJobStatus({ ...row, statuses: 'failed' }),
  ),
  messageFailed: polled(messageFailedForm, shapes.failedMessageEvent, watchFailedMessages),
  newContact: polled(listRef, shapes.newContactEvent, watchNewContacts),
  contactUnsubscribed: polled(listRef, shapes.unsubscribeEvent, watchUnsubscribes),
};
