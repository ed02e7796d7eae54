import { JOB_STATUSES } from '../model/statuses';
import { cells, flag, many, number, oneOf, orNull, remark, text, time, withSample } from './shape';

// The service's own records, as the connector gives them.

export const column = {
  name: text('First Name'),
  /** text, number or phone, unless the service has gained another. */
  type: text('text'),
  isRequired: flag(false),
  defaultValue: remark,
};

export const list = {
  listId: text('5a4d0b0c-0000-4000-8000-000000000001'),
  /** The documented replies carry no name, so this is usually null. */
  name: orNull(text('Customers')),
  columns: many(column),
  contactCount: number(120),
  unsubscribedCount: number(2),
  bouncingCount: number(1),
};

export const contact = {
  listId: list.listId,
  customId: text('crm-1042'),
  phoneNumber: text('+61491570156'),
  isUnsubscribed: flag(false),
  isBouncing: flag(false),
  /** By column name. */
  fields: cells,
};

export const sender = {
  senderId: text('5e4d0e00-0000-4000-8000-000000000001'),
  /** The number or word that recipients see. */
  name: text('FernCafe'),
  isApproved: flag(true),
};

export const campaign = {
  campaignId: number(51),
  name: text('Spring offer'),
  message: text('Hi *|First Name|*, cake is half price today.'),
  listId: list.listId,
  listName: list.name,
  senderId: sender.senderId,
  senderName: orNull(sender.name),
  recipientCount: orNull(number(118)),
  unsubscribeLink: flag(true),
  /** Whether the service may put its header before the text. */
  header: flag(true),
  createdAt: orNull(time),
  updatedAt: orNull(time),
};

const status = oneOf(...JOB_STATUSES, 'unknown');

export const job = {
  jobId: number(42),
  campaignId: campaign.campaignId,
  listId: orNull(list.listId),
  status: withSample(status, 'completed'),
  failureReason: remark,
  failureAdvice: remark,
  scheduledAt: orNull(time),
  updatedAt: orNull(time),
  creditsNeeded: number(118),
  creditsDeducted: flag(true),
  sentCount: number(118),
  deliveredCount: number(117),
  failedCount: number(1),
  unsubscribedCount: number(0),
};

export const failedMessage = {
  jobId: job.jobId,
  phoneNumber: contact.phoneNumber,
  /** This job's text did not arrive. */
  failedInJob: flag(true),
  /** The person opted out through this job's text. */
  unsubscribedInJob: flag(false),
  isUnsubscribed: flag(false),
  isBouncing: flag(true),
  flaggedAt: orNull(time),
  fields: cells,
};

export const labelledList = { ...list, label: text('Customers (120 contacts)') };

export const listColumn = { listId: list.listId, ...column };

export const namedJob = { ...job, campaignName: orNull(campaign.name) };
