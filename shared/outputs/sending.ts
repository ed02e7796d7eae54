import { JOB_STATUSES } from '../model/statuses';
import { contact, job, list, namedJob } from './records';
import {
  flag,
  many,
  number,
  oneOf,
  orNull,
  remark,
  remarks,
  text,
  texts,
  time,
  withSample,
} from './shape';

/** What became of a text. All three are null where nobody asked. */
export const deliveryOutcome = {
  delivery: orNull(oneOf('delivered', 'scheduled', 'pending', 'failed', 'not_sent', 'unknown')),
  deliveryReason: orNull(text('SentlyPlus reports that the text was delivered.')),
  /** Null while SentlyPlus does not tell. */
  optedOut: orNull(flag(false)),
};

export const checkedDelivery = {
  row: number(1),
  /** skipped: the row has no job. The text's own outcome is in `delivery`. */
  status: oneOf('checked', 'skipped', 'rejected', 'not_done'),
  phoneNumber: orNull(contact.phoneNumber),
  jobId: orNull(job.jobId),
  ...deliveryOutcome,
  ...remarks,
};

const message = text('Your table is ready.');
const segments = number(1);
const encoding = oneOf('GSM-7', 'UCS-2');
/** The characters that force UCS-2, each once. */
const unicodeCharacters = texts();
const note = text('Nothing was sent.');

/** A host shows the fields in this order, and only the first few fit on its screen. */
export const sms = {
  /** sent: the service accepted it. ready: only in a preview. */
  status: oneOf('sent', 'ready', 'skipped', 'rejected', 'not_sent', 'unknown'),
  phoneNumber: orNull(contact.phoneNumber),
  message: orNull(message),
  ...remarks,
  row: number(1),
  smsId: orNull(text('0f8c2d1e-6b7a-4c39-9e51-3a2b1c0d9e8f')),
  jobId: orNull(job.jobId),
  segments: orNull(segments),
  encoding: orNull(encoding),
  /** Null when the text went at once. */
  scheduledAt: orNull(time),
  /** Comes back in the delivery event. */
  reference: remark,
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

export const change = {
  /** sent: the service accepted it in this run. ready: only in a preview. */
  status: sms.status,
  phoneNumber: sms.phoneNumber,
  message: orNull(text('The web server is down.')),
  ...remarks,
  row: sms.row,
  about: orNull(text('web server')),
  /** Null if the message's words are the state. */
  state: orNull(text('down')),
  smsId: sms.smsId,
  jobId: sms.jobId,
  segments: sms.segments,
  encoding: sms.encoding,
  scheduledAt: sms.scheduledAt,
  reference: sms.reference,
};

export const personalText = {
  customId: contact.customId,
  phoneNumber: contact.phoneNumber,
  message,
  segments,
  encoding,
  unicodeCharacters,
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
  ...remarks,
  /** Only in a preview of a text with merge tags: what each of the first 1,000 people would get. */
  recipients: many(personalText),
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
  ...remarks,
  note,
  /** Up to the limit; the counts cover the whole list. */
  recipients: many(personalText),
};

export const reminder = {
  /** sent: the service accepted it in this run. ready: only in a preview. */
  status: oneOf('sent', 'ready', 'not_due', 'past', 'skipped', 'rejected', 'not_sent', 'unknown'),
  phoneNumber: sms.phoneNumber,
  message: sms.message,
  ...remarks,
  row: sms.row,
  bookingId: remark,
  bookingStatus: remark,
  /** In UTC, or a date alone for an all-day event. */
  eventTime: orNull(text('2027-01-15T22:00:00.000Z')),
  /** The How Long Before, or After, that this result is about. */
  howLong: orNull(text('1 day')),
  /** When the reminder became due, or will. */
  dueAt: orNull(time),
  smsId: sms.smsId,
  jobId: sms.jobId,
  segments: sms.segments,
  encoding: sms.encoding,
  reference: sms.reference,
  delivery: sms.delivery,
  deliveryReason: sms.deliveryReason,
  optedOut: sms.optedOut,
};

const waiting = {
  ...reminder,
  row: number(2),
  status: withSample(reminder.status, 'not_due'),
  reason: withSample(remark, 'Due on Fri 15 Jan 2027, 09:00 (Australia/Sydney).'),
  reasonCode: withSample(remarks.reasonCode, 'not_due'),
};

/** A whole run, for a host whose step gives one object. */
export const reminderRun = {
  sentCount: number(1),
  /** Those that a preview would send. */
  readyCount: number(0),
  notDueCount: number(1),
  skippedCount: number(0),
  rejectedCount: number(0),
  /** That of the row with the most to say. */
  warning: remark,
  /** Those of all rows. */
  warningCodes: remarks.warningCodes,
  sent: many(reminder),
  notSent: many(waiting),
};
