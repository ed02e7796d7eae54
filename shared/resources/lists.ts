import { z } from 'zod/v3';
import type { Api } from '../http/api';
import { pathSegment } from '../http/url';
import { type Schema, wireCount, wireId, wireNothing, wireObject, wireText } from '../http/wire';
import { type Column, columnBody, columnReply, type NewColumn } from './columns';
import { expectStored, idKey } from './echo';

export interface List {
  listId: string;
  /** The documented replies carry no name, so this is usually null. */
  name: string | null;
  columns: Column[];
  contactCount: number;
  unsubscribedCount: number;
  bouncingCount: number;
}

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

const listIdReply = wireObject({ listid: wireId }).transform(({ listid }) => listid);

const listPath = (listId: string): string => `list/${pathSegment(listId, 'List')}`;

export class Lists {
  constructor(private readonly api: Api) {}

  async getAll(): Promise<List[]> {
    return this.api.call({ method: 'GET', path: 'list', reply: z.array(listReply) });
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
