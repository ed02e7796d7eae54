import { campaign, column, contact, job, list, sender } from './records';
import { alwaysTrue, anything, flag, remark } from './shape';

// What an action gives when that is more, or less, than one of the service's records.

export const foundContact = { found: alwaysTrue, ...contact };

export const contactNotFound = {
  found: flag(false),
  listId: contact.listId,
  phoneNumber: contact.phoneNumber,
};

export const createdCampaign = { ...campaign, warning: remark };

export const updatedCampaign = { ...campaign, needsCredits: flag(false), warning: remark };

const deleted = alwaysTrue;

export const deletedContact = {
  customId: contact.customId,
  phoneNumber: contact.phoneNumber,
  deleted,
};

export const deletedCampaign = { campaignId: campaign.campaignId, deleted };

export const deletedList = { listId: list.listId, deleted };

export const deletedColumn = { listId: list.listId, name: column.name, deleted };

export const deletedSender = { senderId: sender.senderId, deleted };

export const cancelledJob = { jobId: job.jobId, cancelled: alwaysTrue };

export const revokedToken = { revoked: alwaysTrue };

export const apiReply = { data: anything };
