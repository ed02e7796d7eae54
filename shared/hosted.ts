// The core for a host that brings its own HTTP helper, clock and sleep. It loads no axios.

export * as actions from './actions';
export { redact } from './auth/redact';
export {
  type AuthOptions,
  createAuth,
  isStaleTokenReply,
  type SentlyPlusAuth,
} from './auth/sentlyplus-auth';
export type { TokenSource, TokenSourceOptions } from './auth/token-source';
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
} from './http/errors';
export { replyTooLarge } from './http/exchange';
export {
  type AuthorisedTransport,
  type HttpRequest,
  type HttpResponse,
  isRecord,
  type Runtime,
  type Transport,
} from './http/transport';
export { apiRoot, DEFAULT_BASE_URL } from './http/url';
export { isUnsafeKey } from './input/column-names';
export type { ContactRow } from './input/contact-row';
export { countryChoices, normalizePhone, splitRecipients } from './input/phone';
export { readSendTime } from './input/send-time';
export { type Encoding, measureText, type TextMeasure } from './input/text-length';
export { EMPTY_MAPPING, isBlank, NEVER_LEFT_EMPTY, readSwitch } from './input/values';
export { LIMITS } from './limits';
export { createResources, type Resources } from './resources';
export type { Campaign, CampaignWrite } from './resources/campaigns';
export { type Column, COLUMN_TYPES, mobileColumn, type NewColumn } from './resources/columns';
export type { Contact, ContactWrite } from './resources/contacts';
export type { FailedMessage } from './resources/failed-messages';
export { type Job, JOB_STATUSES, type JobStatus } from './resources/jobs';
export type { List } from './resources/lists';
export { collect } from './resources/paging';
export type { Sender } from './resources/senders';
export type { SmsReceipt, SmsSettings } from './resources/sms';
export { type Choice, choices } from './tasks/choices';
export { hasFailed, isRetryable, type Report, type RowResult, RunError } from './tasks/report';
export { type Journal, type Rows, type Run, type RunOptions, startRun } from './tasks/run';
export { type Action, type ActionResult, runRows } from './tasks/run-rows';
export { previewSend, type SmsPreview } from './tasks/send/preview';
export { sendBulk } from './tasks/send/send-bulk';
export type { SendResult, SendRow } from './tasks/send/types';
export { syncContacts } from './tasks/sync/sync-contacts';
export type { SyncMode, SyncResult } from './tasks/sync/types';
export { recentDeliveryEvents } from './tasks/triggers/delivery-samples';
export { type Callback, DELIVERY_STATUSES, parseCallback } from './tasks/triggers/callback';
export {
  CONTACT_WINDOW,
  watchNewContacts,
  watchUnsubscribes,
} from './tasks/triggers/contact-events';
export {
  attachCallback,
  DEFAULT_DELIVERY_STATUSES,
  type DeliveryEvent,
  type DeliveryOptions,
  detachCallback,
  passesFilter,
  toDeliveryEvent,
} from './tasks/triggers/delivery-events';
export { FAILURE_WINDOW, watchFailedMessages } from './tasks/triggers/failed-message-events';
export { JOB_WINDOW, watchJobStatus, watchNewJobs } from './tasks/triggers/job-events';
export { pollForEvents } from './tasks/triggers/poll';
export {
  fingerprint,
  type PollState,
  type TriggerEvent,
  type Watcher,
} from './tasks/triggers/watcher';
