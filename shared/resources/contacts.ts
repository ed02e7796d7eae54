import { z } from 'zod/v3';
import type { Api } from '../http/api';
import { CODE_MEANINGS, NO_SUCH } from '../errors/codes';
import { ApiError } from '../errors';
import { isRecord } from '../model/json';
import { pathSegment } from '../model/keys';
import { wireNothing, wireObject, wireObjects, wireRawId, wireRow } from '../http/wire';
import { type Column, mobileColumn } from '../model/column';
import { Columns } from './columns';
import { expectStored } from './echo';
import { idKey } from '../model/keys';
import { paginate } from './paging';
import type { CellValue, Fields } from '../model/fields';
import { mobileCell, savedRowReply, savedRowsShape, splitRow } from './rows';
import type { contact } from '../outputs/records';
import type { Output } from '../outputs/shape';

export type Contact = Output<typeof contact>;

export interface ContactWrite {
  /** The service makes one up when a new contact has none. */
  customId?: string;
  fields: Fields;
}

export type SavedContact = Pick<Contact, 'customId' | 'phoneNumber'>;

const contactReply = wireObject({ customid: wireRawId, rowdata: wireRow });
type ContactReply = z.output<typeof contactReply>;

const contactsReply = wireObjects({ customid: wireRawId, rowdata: z.unknown() }).refine(
  (rows): rows is ContactReply[] => rows.every(({ rowdata }) => isRecord(rowdata)),
);

const contactBody = ({ customId, fields }: ContactWrite): unknown => ({
  CustomId: customId,
  rowData: fields,
});

function contactReader(listId: string, columns: Column[]): (row: ContactReply) => Contact {
  const mobile = mobileColumn(columns).name;
  const byName = new Map(columns.map((column) => [column.name.toLowerCase(), column]));
  const typed = ([key, text]: [string, string | null]): [string, CellValue] => {
    const column = byName.get(key.toLowerCase());
    const isNumber = column?.type === 'number' && text?.trim() && Math.abs(Number(text)) < 2 ** 53;
    return [column?.name ?? key, isNumber ? Number(text) : text];
  };
  return ({ customid, rowdata }) => {
    const { cells, isUnsubscribed, isBouncing } = splitRow(rowdata);
    const fields = Object.fromEntries(cells.map(typed));
    // A list item may spell the mobile column differently from the schema.
    const phone = fields[mobile] ?? mobileCell(cells);
    return {
      listId,
      customId: String(customid),
      phoneNumber: String(phone ?? ''),
      isUnsubscribed,
      isBouncing,
      fields,
    };
  };
}

const itemsPath = (listId: string): string => `listitem/${pathSegment(listId, 'List')}`;

export class Contacts {
  constructor(private readonly api: Api) {}

  /** Pass the list's columns to save a request. */
  async *iterate(
    listId: string,
    { columns, pageSize }: { columns?: Column[]; pageSize?: number } = {},
  ): AsyncGenerator<Contact, void> {
    const read = await this.reader(listId, columns);
    const reply = contactsReply.transform((rows) => rows.map(read));
    yield* paginate(
      (query) => this.api.call({ method: 'GET', path: `${itemsPath(listId)}?${query}`, reply }),
      ({ customId }) => customId,
      pageSize,
    );
  }

  async get(listId: string, customId: string, columns?: Column[]): Promise<Contact> {
    const path = `${itemsPath(listId)}/${pathSegment(customId, 'Custom ID')}`;
    const read = await this.reader(listId, columns);
    const row = await this.api.call({ method: 'GET', path, reply: contactReply.nullable() });
    if (row) return read(row);
    throw new ApiError(`${CODE_MEANINGS[NO_SUCH.contact]}`, { code: NO_SUCH.contact });
  }

  async add(listId: string, contacts: ContactWrite[]): Promise<SavedContact[]> {
    const { listitems } = await this.api.call({
      method: 'POST',
      path: 'listitem',
      body: () => ({ listId, listItems: contacts.map(contactBody) }),
      reply: wireObject(savedRowsShape),
      meanings: {
        [NO_SUCH.contact]: 'SentlyPlus found no contacts in the request. Give at least one.',
      },
      howToCheck: 'Running Create or Update with the same rows is safe, and settles it.',
    });
    expectStored('listItems', contacts.length, listitems.length);
    const storedIds = new Set(listitems.map(({ id }) => idKey(id)));
    for (const { customId } of contacts) {
      if (customId) expectStored('CustomId', true, storedIds.has(idKey(customId)));
    }
    return listitems.map(({ id, phoneNumber }) => ({ customId: id, phoneNumber }));
  }

  /** Changes the given columns in every list that holds this contact. */
  async update(customId: string, fields: Fields): Promise<SavedContact> {
    const { id, phoneNumber } = await this.api.call({
      method: 'PUT',
      path: 'listitem',
      body: () => contactBody({ customId, fields }),
      reply: savedRowReply,
      howToCheck: 'Running the same update again is safe, and settles it.',
    });
    expectStored('CustomId', idKey(customId), idKey(id));
    return { customId: id, phoneNumber };
  }

  /** Takes no list: the service deletes by Custom ID alone. */
  async delete(customId: string): Promise<void> {
    const path = `listitem/${pathSegment(customId, 'Custom ID')}`;
    return this.api.call({ method: 'DELETE', path, reply: wireNothing });
  }

  private async reader(
    listId: string,
    columns?: Column[],
  ): Promise<ReturnType<typeof contactReader>> {
    return contactReader(listId, columns ?? (await new Columns(this.api).getAll(listId)));
  }
}
