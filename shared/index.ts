// What a script needs. A host's adapter imports hosted.ts instead.

export { type Client, type ClientOptions, createClient, createTokenSource } from './client';
export type { RedisSettings } from './http/redis';
export { measureText, normalizePhone, parseCallback } from './hosted';
export {
  ApiError,
  AuthError,
  ConnectionError,
  InputError,
  RunError,
  SentlyPlusError,
  UnknownOutcomeError,
} from './hosted';
export type {
  ChangeInput,
  ChangeResult,
  ChangeRow,
  Code,
  ContactInput,
  ContactRow,
  FollowUpInput,
  FollowUpResult,
  FollowUpRow,
  ReminderInput,
  ReminderResult,
  ReminderRow,
  DeliveryInput,
  DeliveryResult,
  DeliveryRow,
  Report,
  RunOptions,
  SendInput,
  SendResult,
  SendRow,
  SyncResult,
} from './hosted';
export type {
  Campaign,
  Column,
  Contact,
  FailedMessage,
  Job,
  List,
  Sender,
  TokenSource,
  TokenSourceOptions,
} from './hosted';
export * from './adapter-names';
