import { sms } from './sending';
import { many, number, oneOf, orNull, remark, text, time, withSample } from './shape';

export const reminder = {
  row: sms.row,
  /** sent: the service accepted it in this run. ready: only in a preview. */
  status: oneOf('sent', 'ready', 'not_due', 'past', 'skipped', 'rejected', 'not_sent', 'unknown'),
  phoneNumber: sms.phoneNumber,
  bookingId: remark,
  /** In UTC, or a date alone for an all-day event. */
  eventTime: orNull(text('2027-01-15T22:00:00.000Z')),
  /** When the reminder became due, or will. */
  dueAt: orNull(time),
  smsId: sms.smsId,
  jobId: sms.jobId,
  message: sms.message,
  segments: sms.segments,
  encoding: sms.encoding,
  reference: sms.reference,
  delivery: sms.delivery,
  deliveryReason: sms.deliveryReason,
  optedOut: sms.optedOut,
  reason: sms.reason,
  warning: sms.warning,
};

const waiting = {
  ...reminder,
  row: number(2),
  status: withSample(reminder.status, 'not_due'),
  reason: withSample(remark, 'Due on Fri 15 Jan 2027, 09:00 (Australia/Sydney).'),
};

/** A whole run, for a host whose step gives one object. */
export const reminderRun = {
  sentCount: number(1),
  /** Those that a preview would send. */
  readyCount: number(0),
  notDueCount: number(1),
  skippedCount: number(0),
  rejectedCount: number(0),
  /** The first that any row has. */
  warning: remark,
  sent: many(reminder),
  notSent: many(waiting),
};
