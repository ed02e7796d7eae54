import { createHash } from 'node:crypto';
import { InputError } from '../errors';
import { type Api, type ApiOptions, createApi } from '../http/api';
import type { Redis } from '../http/redis';
import type { Runtime } from '../http/transport';
import { Campaigns } from './campaigns';
import { Columns } from './columns';
import { Contacts } from './contacts';
import { FailedMessages } from './failed-messages';
import { Jobs } from './jobs';
import { Lists } from './lists';
import { Senders } from './senders';
import { Sms } from './sms';

export type { Api, Redis, Runtime };
export { checkRedis } from '../http/redis';

export interface Resources {
  api: Api;
  /** A hash of the base URL and the consumer key. What a host remembers belongs to one account. */
  account: string;
  /** The connection's Redis, if it has one. */
  redis?: Redis;
  lists: Lists;
  columns: Columns;
  contacts: Contacts;
  campaigns: Campaigns;
  jobs: Jobs;
  senders: Senders;
  failedMessages: FailedMessages;
  sms: Sms;
  revokeToken(): Promise<void>;
}

const resourcesOn = (api: Api): Omit<Resources, 'account' | 'revokeToken'> => ({
  api,
  lists: new Lists(api),
  columns: new Columns(api),
  contacts: new Contacts(api),
  campaigns: new Campaigns(api),
  jobs: new Jobs(api),
  senders: new Senders(api),
  failedMessages: new FailedMessages(api),
  sms: new Sms(api),
});

export function createResources(
  options: ApiOptions & Pick<Resources, 'revokeToken' | 'redis'> & { consumerKey?: unknown },
): Resources {
  const api = createApi(options);
  const consumerKey = String(options.consumerKey ?? '').trim();
  return {
    ...resourcesOn(api),
    account: createHash('sha256').update(`${api.root} ${consumerKey}`).digest('hex').slice(0, 16),
    redis: options.redis,
    revokeToken: options.revokeToken,
  };
}

const refuseWrite = (): Promise<never> =>
  Promise.reject(
    new InputError(
      'Preview Only',
      'this step has no preview, so nothing was done. Turn off Preview Only.',
    ),
  );

const withoutWrites = (api: Api): Api => ({
  ...api,
  call: (call) => (call.method === 'GET' ? api.call(call) : refuseWrite()),
  until: (deadline) => withoutWrites(api.until(deadline)),
});

/** For a preview: whatever its code forgets, it can't send or change anything. */
export const readOnly = (client: Resources): Resources => ({
  ...client,
  ...resourcesOn(withoutWrites(client.api)),
  redis: client.redis && { ...client.redis, write: refuseWrite },
  revokeToken: refuseWrite,
});
