import type { Api } from '../http/api';
import { onCode } from '../errors';
import { INTERNAL_PROBLEM, NO_SENDERS, NO_SUCH } from '../errors/codes';
import { pathSegment } from '../model/keys';
import {
  type Schema,
  wireArray,
  wireFlag,
  wireId,
  wireNothing,
  wireObject,
  wireText,
} from '../http/wire';
import { expectStored } from './echo';
import type { sender } from '../outputs/records';
import type { Output } from '../outputs/shape';

export type Sender = Output<typeof sender>;

const senderReply: Schema<Sender> = wireObject({
  senderid: wireId,
  senderidvalue: wireText,
  isapproved: wireFlag,
}).transform((sender) => ({
  senderId: sender.senderid,
  name: sender.senderidvalue ?? '',
  isApproved: sender.isapproved,
}));

const meanings = {
  [INTERNAL_PROBLEM]:
    'Changing senders is probably not enabled for this account. Ask support@sent.ly to enable it.',
};

const senderPath = (senderId: string): string => `identity/${pathSegment(senderId, 'Sender')}`;

export class Senders {
  constructor(private readonly api: Api) {}

  async getAll(): Promise<Sender[]> {
    return this.api
      .call({ method: 'GET', path: 'identity', reply: wireArray(senderReply) })
      .catch(onCode([NO_SENDERS, NO_SUCH.sender], []));
  }

  async get(senderId: string): Promise<Sender> {
    return this.api.call({ method: 'GET', path: senderPath(senderId), reply: senderReply });
  }

  async create(name: string): Promise<Sender> {
    return this.write('POST', name);
  }

  async rename(senderId: string, name: string): Promise<Sender> {
    return this.write('PUT', name, senderId);
  }

  async delete(senderId: string): Promise<void> {
    return this.api.call({
      method: 'DELETE',
      path: senderPath(senderId),
      reply: wireNothing,
      meanings,
    });
  }

  private async write(method: 'POST' | 'PUT', name: string, senderId?: string): Promise<Sender> {
    const body = (): unknown => ({ senderId, senderName: name });
    const sender = await this.api.call({
      method,
      path: 'identity',
      body,
      reply: senderReply,
      meanings,
    });
    expectStored('senderName', name, sender.name);
    return sender;
  }
}
