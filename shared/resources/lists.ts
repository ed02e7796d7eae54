import { z } from 'zod/v3';
import { onCode } from '../errors';
import { NO_SUCH } from '../errors/codes';
import type { Api } from '../http/api';
import { idKey, pathSegment } from '../model/keys';
import {
  type Schema,
  wireArray,
  wireCount,
  wireId,
  wireInteger,
  wireNothing,
  wireObject,
  wireText,
} from '../http/wire';
import type { Column, NewColumn } from '../model/column';
import { columnBody, columnReply } from './columns';
import { expectStored } from './echo';
import type { list } from '../outputs/records';
import type { Output } from '../outputs/shape';

export type List = Output<typeof list>;

const listReply: Schema<List> = wireObject({
  listid: wireId,
  listname: wireText,
  name: wireText,
  columns: z.array(columnReply),
  size: wireCount,
  unsubscribedcount: wireCount,
  bouncecount: wireCount,
}).transform((list) => ({
  listId: list.listid,
  name: list.listname ?? list.name,
  columns: list.columns,
  contactCount: list.size,
  unsubscribedCount: list.unsubscribedcount,
  bouncingCount: list.bouncecount,
}));

export interface OptOuts {
  /** Null when the reply has no count: a missing one must not pass for "nobody". */
  count: number | null;
  columns: Column[];
}

const optOutsReply: Schema<OptOuts> = wireObject({
  unsubscribedcount: wireInteger.nullish(),
  columns: z.array(columnReply),
}).transform((list) => ({ count: list.unsubscribedcount ?? null, columns: list.columns }));

const listIdReply = wireObject({ listid: wireId }).transform(({ listid }) => listid);

const listPath = (listId: string): string => `list/${pathSegment(listId, 'List')}`;

export const readOptOuts = (api: Api, listId: string): Promise<OptOuts> =>
  api.call({ method: 'GET', path: listPath(listId), reply: optOutsReply });

export class Lists {
  constructor(private readonly api: Api) {}

  async getAll(): Promise<List[]> {
    return this.api
      .call({ method: 'GET', path: 'list', reply: wireArray(listReply) })
      .catch(onCode([NO_SUCH.list], []));
  }

  async get(listId: string): Promise<List> {
    return this.api.call({ method: 'GET', path: listPath(listId), reply: listReply });
  }

  /** The service adds the mobile number column itself. Gives the new list's ID. */
  async create(name: string, columns: NewColumn[] = []): Promise<string> {
    const body = (): unknown => ({ listName: name, listFields: columns.map(columnBody) });
    return this.api.call({ method: 'POST', path: 'list', body, reply: listIdReply });
  }

  async rename(listId: string, name: string): Promise<void> {
    const body = (): unknown => ({ listId, listName: name });
    const echo = await this.api.call({ method: 'PUT', path: 'list', body, reply: listIdReply });
    expectStored('listId', idKey(listId), idKey(echo));
  }

  async delete(listId: string): Promise<void> {
    return this.api.call({ method: 'DELETE', path: listPath(listId), reply: wireNothing });
  }
}
