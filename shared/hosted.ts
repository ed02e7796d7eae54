// The core for a host that brings its own HTTP helper, clock and sleep. It loads no axios.

export * as actions from './actions';
export {
  ApiError,
  AuthError,
  CallbackError,
  ConnectionError,
  InputError,
  isNotFound,
  isWrongCredential,
  MismatchError,
  ReplyError,
  type RowError,
  SentlyPlusError,
  StoppedError,
  toError,
  UnknownOutcomeError,
} from './errors';
export type { ContactInput } from './fields/contacts';
export { NEVER_LEFT_EMPTY } from './fields/never-empty';
export { WRONG_CREDENTIAL_MESSAGE } from './errors/codes';
export { LIMITS } from './limits';
export * from './memory/public';
export { createResources, type Resources } from './resources';
export type { Campaign, CampaignWrite } from './resources/campaigns';
export type { Contact, ContactWrite } from './resources/contacts';
export type { FailedMessage } from './resources/failed-messages';
export type { Job } from './resources/jobs';
export type { List } from './resources/lists';
export { collect } from './resources/paging';
export type { Sender } from './resources/senders';
export type { SmsReceipt, SmsSettings } from './resources/sms';
export { type Choice, choices } from './tasks/choices';
export type { Journal } from './tasks/journal';
export { sendReminders } from './tasks/reminders/send-reminders';
export type { ReminderInput, ReminderResult, ReminderRow } from './tasks/reminders/types';
export { hasFailed, isRetryable, type Report, type RowResult, RunError } from './tasks/report';
export { type HostOptions, type Rows, type Run, type RunOptions, startRun } from './tasks/run';
export { type Action, type ActionResult, runRows, skippedOutput } from './tasks/run-rows';
export { previewSend, type SmsPreview } from './tasks/send/preview';
export { sendBulk } from './tasks/send/send-bulk';
export type { SendInput, SendResult, SendRow } from './tasks/send/types';
export * from './auth';
export * from './http';
export * from './model';
export * from './input';
export * from './tasks/delivery';
export * from './tasks/sync';
export * from './tasks/triggers';
export * as fields from './fields';
export * as outputs from './outputs';
