// The core for a host that brings its own HTTP helper, clock and sleep. It loads no axios.

export * as actions from './actions';
export * as fields from './fields';
export * as outputs from './outputs';
export { type AuthOptions, createAuth, type SentlyPlusAuth } from './auth/sentlyplus-auth';
export { isStaleTokenReply } from './auth/stale-token';
export { redact, type TokenSource, type TokenSourceOptions } from './auth/token-source';
export type { SyncMode, SyncResult } from './contacts/draft';
export { type ContactRow, isBlankRecord } from './contacts/record/row';
export { emptySyncResult, syncContacts } from './contacts/sync-contacts';
export {
  type DeliveryInput,
  type DeliveryResult,
  type DeliveryRow,
  getDeliveries,
} from './delivery/get-deliveries';
export { type Delivery, type DeliveryOutcome, NO_OUTCOME } from './delivery/judge';
export { awaitDeliveries, type SentText, type Wait } from './delivery/wait';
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
export { WRONG_CREDENTIAL_MESSAGE } from './errors/codes';
export type { Code } from './errors/findings';
export { withoutWaysOut } from './errors/ways-out';
export type { ContactInput } from './fields/contacts';
export { NEVER_LEFT_EMPTY } from './fields/never-empty';
export { replyTooLarge } from './http/exchange';
export { checkRedis, createRedis, type RedisSettings, redisSettingsOf } from './http/redis';
export type {
  AuthorisedTransport,
  HttpRequest,
  HttpResponse,
  Runtime,
  Transport,
} from './http/transport';
export { apiRoot, DEFAULT_BASE_URL } from './http/url';
export { isUnsafeKey } from './input/column-names';
export { type Gap, TextWithGaps } from './input/gaps';
export { countryChoices, normalizePhone } from './input/phone';
export { type Encoding, measureText, type TextMeasure } from './input/text-length';
export { EMPTY_MAPPING, EMPTY_PART, isBlank, readSwitch, show } from './input/values';
export { LIMITS } from './limits';
export type { HostStore } from './memory/host/entry-set';
export { digest as fingerprint, type Execution } from './memory/identity';
export { ProcessState } from './memory/process-state';
export { type Column, COLUMN_TYPES, mobileColumn, type NewColumn } from './model/column';
export { isRecord } from './model/json';
export {
  DEFAULT_DELIVERY_STATUSES,
  DELIVERY_STATUSES,
  JOB_STATUSES,
  type JobStatus,
} from './model/statuses';
export { addAllToDoNotText } from './opt-outs/add';
export { readSendTime, splitRecipients } from './released-readers';
export { createResources, type Resources } from './resources';
export type { Campaign, CampaignWrite } from './resources/campaigns';
export type { Contact, ContactWrite } from './resources/contacts';
export type { FailedMessage } from './resources/failed-messages';
export type { Job } from './resources/jobs';
export type { List } from './resources/lists';
export { collect } from './resources/paging';
export type { Sender } from './resources/senders';
export type { SmsReceipt, SmsSettings } from './resources/sms';
export { type Choice, choices } from './run/choices';
export { failAll, type Journal, warn, withForecast } from './run/ledger';
export { Policy } from './run/policy';
export {
  FOR_GOOD,
  hasFailed,
  isRetryable,
  type Report,
  type RowResult,
  RunError,
  tally,
} from './run/report';
export { type HostOptions, type Rows, type Run, type RunOptions, startRun } from './run/run';
export { type Action, type ActionResult, runRows, skippedOutput } from './run/run-rows';
export type { ChangeInput, ChangeResult, ChangeRow } from './sending/changes/change';
export { sendOnChange } from './sending/changes/send-on-change';
export type {
  FollowUpInput,
  FollowUpResult,
  FollowUpRow,
  ReminderInput,
  ReminderResult,
  ReminderRow,
} from './sending/reminders/row';
export { sendFollowUps, sendReminders } from './sending/reminders/send-reminders';
export { previewSend, type SmsPreview } from './sending/sms/preview';
export { sendBulk } from './sending/sms/send-bulk';
export type { SendInput, SendResult, SendRow } from './sending/sms/settings';
export { showTime } from './model/time';
export { attachCallback, type Callback, detachCallback, parseCallback } from './triggers/callback';
export { CONTACT_WINDOW, watchNewContacts, watchUnsubscribes } from './triggers/contact-events';
export {
  type DeliveryEvent,
  type DeliveryOptions,
  passesFilter,
  possibleEvents,
  recentDeliveryEvents,
  toDeliveryEvent,
} from './triggers/delivery-events';
export { DeliveryLookups } from './triggers/delivery-lookups';
export { FAILURE_WINDOW, watchFailedMessages } from './triggers/failed-message-events';
export { JOB_WINDOW, watchJobStatus, watchNewJobs } from './triggers/job-events';
export { type PolledEvent, polledEvents } from './triggers/polled-events';
export { pollForEvents, type PollState, type TriggerEvent, type Watcher } from './triggers/watcher';
