import { type Api, type ApiOptions, createApi } from '../http/api';
import { Campaigns } from './campaigns';
import { Columns } from './columns';
import { Contacts } from './contacts';
import { FailedMessages } from './failed-messages';
import { Jobs } from './jobs';
import { Lists } from './lists';
import { Senders } from './senders';
import { Sms } from './sms';

export type { Api };

export interface Resources {
  api: Api;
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

export function createResources(options: ApiOptions & Pick<Resources, 'revokeToken'>): Resources {
  const api = createApi(options);
  return {
    api,
    lists: new Lists(api),
    columns: new Columns(api),
    contacts: new Contacts(api),
    campaigns: new Campaigns(api),
    jobs: new Jobs(api),
    senders: new Senders(api),
    failedMessages: new FailedMessages(api),
    sms: new Sms(api),
    revokeToken: options.revokeToken,
  };
}
