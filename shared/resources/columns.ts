import { z } from 'zod/v3';
import type { Api } from '../http/api';
import { ReplyError } from '../http/errors';
import { pathSegment } from '../http/url';
import { type Schema, wireFlag, wireNothing, wireObject, wireText } from '../http/wire';
import { expectStored } from './echo';

export const COLUMN_TYPES = ['text', 'number', 'phone'] as const;

export interface Column {
  name: string;
  /** One of COLUMN_TYPES, unless the service has gained another. */
  type: string;
  isRequired: boolean;
  defaultValue: string | null;
}

export type NewColumn = Pick<Column, 'name' | 'type'> & Partial<Column>;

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

export const isMobileColumnName = (name: string): boolean => /^mobile (phone )?number$/i.test(name);

/** The column that texts go to. Its name varies, and a list may have further phone columns. */
export function mobileColumn(columns: Column[]): Column {
  const phones = columns.filter(({ type }) => type === 'phone');
  const required = phones.filter(({ isRequired }) => isRequired);
  const candidates = required.length > 0 ? required : phones;
  const column = candidates.find(({ name }) => isMobileColumnName(name)) ?? candidates[0];
  if (!column) throw new ReplyError('This list has no phone column. Check it in SentlyPlus.');
  return column;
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
