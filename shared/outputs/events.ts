import { campaign, contact, failedMessage, job, namedJob } from './records';
import { sms } from './sending';
import { cells, flag, oneOf, orNull, remark, text, time, withSample } from './shape';

// What the triggers give. An `eventId` is the same for every sighting of one event.

const jobId = job.jobId.sample;
const customId = contact.customId.sample;

export const newJobEvent = { eventId: text(`job-${jobId}`), ...namedJob };

export const jobStatusEvent = { ...newJobEvent, eventId: text(`job-${jobId}-completed`) };

export const failedJobEvent = {
  ...newJobEvent,
  eventId: text(`job-${jobId}-failed`),
  status: withSample(job.status, 'failed'),
  failureReason: withSample(job.failureReason, 'Insufficient credits'),
  failureAdvice: withSample(job.failureAdvice, 'Buy credits, then schedule the campaign again.'),
};

export const failedMessageEvent = {
  eventId: text(`job-${jobId}-${contact.phoneNumber.sample.slice(1)}-failed`),
  kind: oneOf('failed', 'unsubscribed'),
  ...failedMessage,
  campaignId: campaign.campaignId,
  campaignName: namedJob.campaignName,
};

export const newContactEvent = { eventId: text(`contact-${customId}`), ...contact };

export const unsubscribeEvent = {
  ...newContactEvent,
  eventId: text(`unsubscribed-${customId}`),
  isUnsubscribed: flag(true),
};

const smsId = text(sms.smsId.sample ?? '');

export const deliveryEvent = {
  eventId: text(`${jobId}-${smsId.sample}-delivered`),
  jobId: job.jobId,
  /** In lower case, as the send gives it. For a campaign, it is the contact's Custom ID. */
  smsId,
  status: oneOf('delivered', 'sent', 'failed', 'other'),
  /** What the send put into its callback URL. Anyone who knows the URL can set it. */
  reference: orNull(text('order-1042')),
  receivedAt: time,
  /** True once the job was found in this account. */
  jobVerified: flag(true),
  campaignId: orNull(campaign.campaignId),
  customId: orNull(contact.customId),
  /** A campaign contact's Custom ID in its own case. Null rather than a guess. */
  exactCustomId: orNull(contact.customId),
  phoneNumber: orNull(contact.phoneNumber),
  fields: cells,
  /** Why a look-up that was asked for gave nothing. */
  lookupProblem: remark,
};
