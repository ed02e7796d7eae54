// One example of each output. Output fields are derived from these, and tests compare them with
// real output. A contact's `fields` depend on its list, so the samples leave them empty.

const listId = '5a4d0b0c-0000-4000-8000-000000000001';
const senderId = '5e4d0e00-0000-4000-8000-000000000001';
const smsId = '0f8c2d1e-6b7a-4c39-9e51-3a2b1c0d9e8f';
const phoneNumber = '+61491570156';
const time = '2027-01-14T22:00:00.000Z';
const note = 'Nothing was sent.';

const columnSettings = { name: 'First Name', type: 'text', isRequired: false, defaultValue: null };

export const column = { listId, ...columnSettings };

export const list = {
  listId,
  name: 'Customers',
  label: 'Customers (120 contacts)',
  columns: [columnSettings],
  contactCount: 120,
  unsubscribedCount: 2,
  bouncingCount: 1,
};

const person = { listId, customId: 'crm-1042', phoneNumber, isUnsubscribed: false };

export const contact = { ...person, isBouncing: false, fields: {} };

export const syncedContact = {
  row: 1,
  status: 'created',
  ...person,
  changedFields: ['First Name'],
  ignoredFields: [],
  reason: null,
  warning: null,
};

export const sender = { senderId, name: 'FernCafe', isApproved: true };

export const campaign = {
  campaignId: 51,
  name: 'Spring offer',
  message: 'Hi *|First Name|*, cake is half price today.',
  listId,
  listName: 'Customers',
  senderId,
  senderName: 'FernCafe',
  recipientCount: 118,
  unsubscribeLink: true,
  header: true,
  createdAt: time,
  updatedAt: time,
};

export const job = {
  jobId: 42,
  campaignId: 51,
  campaignName: 'Spring offer',
  listId,
  status: 'completed',
  failureReason: null,
  failureAdvice: null,
  scheduledAt: time,
  updatedAt: time,
  creditsNeeded: 118,
  creditsDeducted: true,
  sentCount: 118,
  deliveredCount: 117,
  failedCount: 1,
  unsubscribedCount: 0,
};

export const scheduledJob = { ...job, status: 'pending', skipped: false, warning: null };

export const failedMessage = {
  jobId: 42,
  phoneNumber,
  failedInJob: true,
  unsubscribedInJob: false,
  isUnsubscribed: false,
  isBouncing: true,
  flaggedAt: time,
  fields: {},
};

const text = { phoneNumber, message: 'Your table is ready.', segments: 1, encoding: 'GSM-7' };
const plannedSms = { row: 1, ...text, scheduledAt: time, reason: null, warning: null };

export const sms = { status: 'sent', smsId, jobId: 42, ...plannedSms };

export const smsPreview = {
  status: 'ready',
  ...plannedSms,
  unicodeCharacters: [],
  recipientCount: 1,
  totalSegments: 1,
  note,
};

export const campaignPreview = {
  listId,
  recipientCount: 118,
  unsubscribedCount: 2,
  totalSegments: 118,
  encoding: 'GSM-7',
  unicodeCharacters: [],
  note,
  recipients: [{ customId: 'crm-1042', ...text, unicodeCharacters: [] }],
};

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
