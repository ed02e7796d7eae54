import { z } from 'zod/v3';
import type { Api } from '../http/api';
import type { Column, NewColumn } from '../model/column';
import { pathSegment } from '../model/keys';
import { type Schema, wireFlag, wireNothing, wireObject, wireText } from '../http/wire';
import { expectStored } from './echo';

export const columnReply: Schema<Column> = wireObject({
  name: z.string(),
  type: z.string(),
  isrequired: wireFlag,
  defaultvalue: wireText,
}).transform((column) => ({
  name: column.name,
  type: column.type.toLowerCase(),
  isRequired: column.isrequired,
  defaultValue: column.defaultvalue,
}));

export function columnBody(column: NewColumn): Record<string, unknown> {
  return {
    name: column.name,
    type: column.type,
    isRequired: column.isRequired ?? false,
    defaultValue: column.defaultValue ?? null,
  };
}

/** Finds a column that was just written, and checks it against what was sent. */
export function expectColumn(sent: NewColumn, columns: Column[], nameKey = 'name'): Column {
  const stored = columns.find(({ name }) => name === sent.name);
  expectStored(nameKey, sent.name, stored?.name);
  const echo = columnBody(stored ?? sent);
  for (const [key, value] of Object.entries(columnBody(sent))) expectStored(key, value, echo[key]);
  return stored as Column;
}

const schemaPath = (listId: string): string => `listschema/${pathSegment(listId, 'List')}`;

export class Columns {
  constructor(private readonly api: Api) {}

  async getAll(listId: string): Promise<Column[]> {
    return this.api.call({ method: 'GET', path: schemaPath(listId), reply: z.array(columnReply) });
  }

  async get(listId: string, name: string): Promise<Column> {
    const path = `${schemaPath(listId)}/${pathSegment(name, 'Column')}`;
    return this.api.call({ method: 'GET', path, reply: columnReply });
  }

  async add(listId: string, column: NewColumn): Promise<void> {
    const body = (): unknown => ({ listId, ...columnBody(column) });
    return this.api.call({ method: 'POST', path: 'listschema', body, reply: wireNothing });
  }

  async rename(listId: string, name: string, newName: string): Promise<void> {
    const body = (): unknown => ({ listId, name, renameTo: newName });
    return this.api.call({ method: 'PUT', path: 'listschema', body, reply: wireNothing });
  }

  async delete(listId: string, name: string): Promise<void> {
    const path = `${schemaPath(listId)}/${pathSegment(name, 'Column')}`;
    return this.api.call({ method: 'DELETE', path, reply: wireNothing });
  }
}
