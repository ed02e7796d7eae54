import { JOB_STATUSES } from '../model/statuses';
import { deliveryOutcome } from './delivery';
import { contact, job, list, namedJob } from './records';
import { flag, many, number, oneOf, orNull, remark, text, texts, time, withSample } from './shape';

const message = text('Your table is ready.');
const segments = number(1);
const encoding = oneOf('GSM-7', 'UCS-2');
/** The characters that force UCS-2, each once. */
const unicodeCharacters = texts();
const note = text('Nothing was sent.');

export const sms = {
  row: number(1),
  /** sent: the service accepted it. ready: only in a preview. */
  status: oneOf('sent', 'ready', 'skipped', 'rejected', 'not_sent', 'unknown'),
  phoneNumber: orNull(contact.phoneNumber),
  smsId: orNull(text('0f8c2d1e-6b7a-4c39-9e51-3a2b1c0d9e8f')),
  jobId: orNull(job.jobId),
  message: orNull(message),
  segments: orNull(segments),
  encoding: orNull(encoding),
  /** Null when the text went at once. */
  scheduledAt: orNull(time),
  /** Comes back in the delivery event. */
  reference: remark,
  reason: remark,
  warning: remark,
  ...deliveryOutcome,
};

const { smsId, jobId, delivery, deliveryReason, optedOut, ...unsent } = sms;

export const smsPreview = {
  ...unsent,
  status: withSample(sms.status, 'ready'),
  unicodeCharacters,
  /** These two count all the texts that the whole run would send. */
  recipientCount: number(1),
  totalSegments: number(1),
  note,
};

export const scheduledJob = {
  ...namedJob,
  /** The job's. ready: only in a preview, which makes no job. */
  status: oneOf(...JOB_STATUSES, 'unknown', 'ready', 'skipped'),
  /** The list's subscribed contacts when the step ran. */
  recipientCount: orNull(number(118)),
  /** The numbers that Remove Opted-Out Contacts deleted first. */
  removedContacts: orNull(texts()),
  /** The same text was scheduled before. If an earlier row of the run did that, this is its job. */
  skipped: flag(false),
  reason: remark,
  warning: remark,
};

export const personalText = {
  customId: contact.customId,
  phoneNumber: contact.phoneNumber,
  message,
  segments,
  encoding,
  unicodeCharacters,
};

export const campaignPreview = {
  listId: list.listId,
  recipientCount: number(118),
  /** In the list, but left out. */
  unsubscribedCount: list.unsubscribedCount,
  totalSegments: number(118),
  /** UCS-2 when any one text needs it. */
  encoding,
  unicodeCharacters,
  /** When the campaign would go; null means at once. */
  scheduledAt: orNull(time),
  /** Why a safeguard would hold the campaign back. */
  reason: remark,
  warning: remark,
  note,
  /** Up to the limit; the counts cover the whole list. */
  recipients: many(personalText),
};
