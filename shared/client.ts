import { createAuth, type SentlyPlusAuth } from './auth/sentlyplus-auth';
import {
  createHostedTokenSource,
  type TokenSource,
  type TokenSourceOptions,
} from './auth/token-source';
import type { SyncResult } from './contacts/draft';
import type { ContactRow } from './contacts/record/row';
import { syncContacts } from './contacts/sync-contacts';
import {
  type DeliveryInput,
  type DeliveryResult,
  type DeliveryRow,
  getDeliveries,
} from './delivery/get-deliveries';
import type { ContactInput } from './fields/contacts';
import { createRedis, type RedisSettings } from './http/redis';
import { axiosTransport, systemRuntime } from './http/stand-alone';
import type { Runtime, Transport } from './http/transport';
import { createResources, type Resources } from './resources';
import type { Report } from './run/report';
import { checkedRows, type RunOptions, startRun } from './run/run';
import type { ChangeInput, ChangeResult, ChangeRow } from './sending/changes/change';
import { sendOnChange } from './sending/changes/send-on-change';
import type {
  FollowUpInput,
  FollowUpResult,
  FollowUpRow,
  ReminderInput,
  ReminderResult,
  ReminderRow,
} from './sending/reminders/row';
import { sendFollowUps, sendReminders } from './sending/reminders/send-reminders';
import { sendBulk } from './sending/sms/send-bulk';
import type { SendInput, SendResult, SendRow } from './sending/sms/settings';

interface Replaceable {
  /** Default: axios. */
  transport?: Transport;
  /** The clock, sleep, a cancel signal or a deadline. */
  runtime?: Partial<Runtime>;
}

export interface ClientOptions extends Replaceable {
  consumerKey: string;
  consumerSecret: string;
  /** With or without /api. Default: the live service. */
  baseUrl?: string;
  timeoutMs?: number;
  /** Remembers keys, recent texts and the day's count for all of the account's scripts and Zaps. */
  redis?: RedisSettings;
}

export interface Client extends Resources {
  auth: SentlyPlusAuth;
  /** Sends each row's text, and gives one result for each recipient. It does not throw: check `problem`. */
  sendBulk(rows: readonly SendInput[], options?: RunOptions): Promise<Report<SendResult>>;
  /** The same, for values as a form, a sheet or a CRM delivers them. */
  sendBulk(rows: SendRow[], options?: RunOptions): Promise<Report<SendResult>>;
  /** Texts those whose last text about a thing gave another state. It does not throw: check `problem`. */
  sendOnChange(rows: readonly ChangeInput[], options?: RunOptions): Promise<Report<ChangeResult>>;
  /** The same, for values as a form, a sheet or a monitor delivers them. */
  sendOnChange(rows: ChangeRow[], options?: RunOptions): Promise<Report<ChangeResult>>;
  /** Sends the reminders that are due now, each once. Needs Redis or `rememberIn`. It does not throw: check `problem`. */
  sendReminders(
    rows: readonly ReminderInput[],
    options?: RunOptions,
  ): Promise<Report<ReminderResult>>;
  /** The same, for values as a form, a sheet or a CRM delivers them. */
  sendReminders(rows: ReminderRow[], options?: RunOptions): Promise<Report<ReminderResult>>;
  /** Sends the follow-ups that are due now, each once. Needs Redis or `rememberIn`. It does not throw: check `problem`. */
  sendFollowUps(
    rows: readonly FollowUpInput[],
    options?: RunOptions,
  ): Promise<Report<FollowUpResult>>;
  /** The same, for values as a form, a sheet or a CRM delivers them. */
  sendFollowUps(rows: FollowUpRow[], options?: RunOptions): Promise<Report<FollowUpResult>>;
  /** Tells what became of each row's text. A send's results are such rows. It does not throw: check `problem`. */
  getDeliveries(
    rows: readonly DeliveryInput[],
    options?: RunOptions,
  ): Promise<Report<DeliveryResult>>;
  /** The same, for values as a form, a sheet or a CRM delivers them. */
  getDeliveries(rows: DeliveryRow[], options?: RunOptions): Promise<Report<DeliveryResult>>;
  /** Creates or updates each row's contact, and gives one result for each row. It does not throw: check `problem`. */
  syncContacts(rows: readonly ContactInput[], options?: RunOptions): Promise<Report<SyncResult>>;
  /** The same, for values as a form, a sheet or a CRM delivers them. */
  syncContacts(rows: ContactRow[], options?: RunOptions): Promise<Report<SyncResult>>;
}

function withDefaults<T extends Replaceable>(
  options: T,
): T & { transport: Transport; runtime: Runtime } {
  return {
    ...options,
    transport: options.transport ?? axiosTransport,
    runtime: { ...systemRuntime, ...options.runtime },
  };
}

export function createClient(options: ClientOptions): Client {
  const settings = withDefaults(options);
  const auth = createAuth(settings);
  const redis = options.redis && createRedis(options.redis, settings.transport, settings.runtime);
  const resources = createResources({
    ...settings,
    connection: auth,
    redis,
    revokeToken: auth.revoke,
  });
  return {
    ...resources,
    auth,
    sendBulk: (rows: readonly SendRow[], runOptions?: RunOptions) =>
      sendBulk(startRun(resources, runOptions), checkedRows(rows)),
    sendOnChange: (rows: readonly ChangeRow[], runOptions?: RunOptions) =>
      sendOnChange(startRun(resources, runOptions), checkedRows(rows)),
    sendReminders: (rows: readonly ReminderRow[], runOptions?: RunOptions) =>
      sendReminders(startRun(resources, runOptions), checkedRows(rows)),
    sendFollowUps: (rows: readonly FollowUpRow[], runOptions?: RunOptions) =>
      sendFollowUps(startRun(resources, runOptions), checkedRows(rows)),
    getDeliveries: (rows: readonly DeliveryRow[], runOptions?: RunOptions) =>
      getDeliveries(startRun(resources, runOptions), checkedRows(rows)),
    syncContacts: (rows: readonly ContactRow[], runOptions?: RunOptions) =>
      syncContacts(startRun(resources, runOptions), checkedRows(rows)),
  };
}

/** OAuth 2 client credentials, for any provider. */
export function createTokenSource(
  options: Omit<TokenSourceOptions, keyof Replaceable> & Replaceable,
): TokenSource {
  return createHostedTokenSource(withDefaults(options));
}
