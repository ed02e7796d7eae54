import {
  cancelledJob,
  createdCampaign,
  deletedCampaign,
  deletedColumn,
  deletedContact,
  deletedList,
  deletedSender,
  foundContact,
  revokedToken,
  updatedCampaign,
} from './answers';
import { checkedDelivery } from './delivery';
import { addedToDoNotText, doNotTextEntry, removedFromDoNotText } from './do-not-text';
import {
  campaign,
  contact,
  failedMessage,
  labelledList,
  listColumn,
  namedJob,
  sender,
} from './records';
import { reminder } from './reminders';
import { campaignPreview, scheduledJob, sms, smsPreview } from './sending';
import { syncedContact } from './sync';

/** What each operation gives, by resource. n8n's schemas and Zapier's samples come from this. */
export const operations = {
  sms: {
    send: sms,
    sendReminders: reminder,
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
