export { revokeToken } from './account';
export { apiRequest } from './api-request';
export {
  createCampaign,
  deleteCampaign,
  getCampaign,
  getCampaigns,
  updateCampaign,
} from './campaign';
export { previewCampaign } from './campaign-preview';
export { addColumn, deleteColumn, getColumn, getColumns, renameColumn } from './column';
export { deleteContact, findContact, getContact, getContacts } from './contact';
export { cancelJob, getFailedMessages, getJob, getJobs } from './job';
export { createList, deleteList, getList, getLists, renameList } from './list';
export { scheduleJob, sendToList } from './scheduling';
export { createSender, deleteSender, getSender, getSenders, renameSender } from './sender';
