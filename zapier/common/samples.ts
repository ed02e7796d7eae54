import { outputs } from 'sentlyplus-core/hosted';

const { sampleOf } = outputs;

export const column = sampleOf(outputs.listColumn);
export const deletedColumn = sampleOf(outputs.deletedColumn);
export const list = sampleOf(outputs.labelledList);
export const deletedList = sampleOf(outputs.deletedList);
export const contact = sampleOf(outputs.contact);
export const syncedContact = sampleOf(outputs.syncedContact);
export const foundOrCreatedContact = sampleOf(outputs.foundOrCreatedContact);
export const deletedContact = sampleOf(outputs.deletedContact);
export const sender = sampleOf(outputs.sender);
export const deletedSender = sampleOf(outputs.deletedSender);
export const campaign = sampleOf(outputs.campaign);
export const createdCampaign = sampleOf(outputs.createdCampaign);
export const updatedCampaign = sampleOf(outputs.updatedCampaign);
export const deletedCampaign = sampleOf(outputs.deletedCampaign);
export const job = sampleOf(outputs.namedJob);
export const scheduledJob = sampleOf(outputs.scheduledJob);
export const cancelledJob = sampleOf(outputs.cancelledJob);
export const failedMessage = sampleOf(outputs.failedMessage);
export const sms = sampleOf(outputs.sms);
export const smsPreview = sampleOf(outputs.smsPreview);
export const campaignPreview = sampleOf(outputs.campaignPreview);
export const revokedToken = sampleOf(outputs.revokedToken);
export const apiReply = sampleOf(outputs.apiReply);
export const delivery = sampleOf(outputs.deliveryEvent);
