import { outputs } from 'sentlyplus-core/hosted';

const { sampleOf } = outputs;

export const column = sampleOf(outputs.listColumn);
export const list = sampleOf(outputs.labelledList);
export const contact = sampleOf(outputs.contact);
export const syncedContact = sampleOf(outputs.syncedContact);
export const sender = sampleOf(outputs.sender);
export const campaign = sampleOf(outputs.campaign);
export const job = sampleOf(outputs.namedJob);
export const scheduledJob = sampleOf(outputs.scheduledJob);
export const failedMessage = sampleOf(outputs.failedMessage);
export const sms = sampleOf(outputs.sms);
export const smsPreview = sampleOf(outputs.smsPreview);
export const campaignPreview = sampleOf(outputs.campaignPreview);

const { smsId, phoneNumber, scheduledAt: time } = sms;

export const delivery = {
  eventId: `42-${smsId}-delivered`,
  jobId: 42,
  smsId,
  status: 'delivered',
  receivedAt: time,
  jobVerified: true,
  campaignId: 51,
  customId: 'crm-1042',
  phoneNumber,
  fields: {},
  lookupProblem: null,
};
