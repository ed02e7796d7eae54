import { sms } from './sending';
import { oneOf, orNull, remark, text, time } from './shape';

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
  reason: sms.reason,
  warning: sms.warning,
};
