import { addedToDoNotText, doNotTextEntry, removedFromDoNotText, syncedContact } from './contacts';
import {
  campaign,
  column,
  contact,
  failedMessage,
  job,
  labelledList,
  list,
  listColumn,
  namedJob,
  sender,
} from './records';
import {
  campaignPreview,
  change,
  checkedDelivery,
  reminder,
  scheduledJob,
  sms,
  smsPreview,
} from './sending';
import { alwaysTrue, anything, flag, remarks } from './shape';

// What an action gives when that is more, or less, than one of the service's records.

export const foundContact = { found: alwaysTrue, ...contact };

export const contactNotFound = {
  found: flag(false),
  listId: contact.listId,
  phoneNumber: contact.phoneNumber,
};

export const createdCampaign = { ...campaign, ...remarks };

export const updatedCampaign = { ...campaign, needsCredits: flag(false), ...remarks };

const deleted = alwaysTrue;

export const deletedContact = {
  customId: contact.customId,
  phoneNumber: contact.phoneNumber,
  deleted,
  ...remarks,
};

export const deletedCampaign = { campaignId: campaign.campaignId, deleted };

export const deletedList = { listId: list.listId, deleted };

export const deletedColumn = { listId: list.listId, name: column.name, deleted };

export const deletedSender = { senderId: sender.senderId, deleted };

export const cancelledJob = { jobId: job.jobId, cancelled: alwaysTrue };

export const revokedToken = { revoked: alwaysTrue };

export const apiReply = { data: anything };

/** What each operation gives, by resource. n8n's schemas and Zapier's samples come from this. */
export const operations = {
  sms: {
    send: sms,
    sendOnChange: change,
    sendReminders: reminder,
    sendFollowUps: reminder,
    preview: smsPreview,
    getDelivery: checkedDelivery,
  },
  contact: {
    addToDoNotText: addedToDoNotText,
    removeFromDoNotText: removedFromDoNotText,
    getDoNotText: doNotTextEntry,
    create: syncedContact,
    upsert: syncedContact,
    update: syncedContact,
    delete: deletedContact,
    findByPhone: foundContact,
    get: contact,
    getAll: contact,
  },
  campaign: {
    create: createdCampaign,
    delete: deletedCampaign,
    get: campaign,
    getAll: campaign,
    preview: campaignPreview,
    sendToList: scheduledJob,
    update: updatedCampaign,
  },
  job: {
    cancel: cancelledJob,
    get: namedJob,
    getAll: namedJob,
    getFailedMessages: failedMessage,
    schedule: scheduledJob,
  },
  list: {
    create: labelledList,
    delete: deletedList,
    get: labelledList,
    getAll: labelledList,
    rename: labelledList,
  },
  column: {
    add: listColumn,
    delete: deletedColumn,
    get: listColumn,
    getAll: listColumn,
    rename: listColumn,
  },
  sender: {
    create: sender,
    delete: deletedSender,
    get: sender,
    getAll: sender,
    rename: sender,
  },
  account: { revokeToken: revokedToken },
};
