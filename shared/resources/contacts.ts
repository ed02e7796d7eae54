import { ApiError, InputError, SentlyPlusError } from '../errors';
import { CODE_MEANINGS, INTERNAL_PROBLEM, NO_SUCH } from '../errors/codes';
import type { Api, Call } from '../http/api';
import { wireNothing, wireObject } from '../http/wire';
import type { Column } from '../model/column';
import { idKey, pathSegment } from '../model/keys';
import type { Fields } from '../outputs/shape';
import { Columns } from './columns';
import { contactPages, ContactScan, itemsPath, type ScanOptions } from './contact-pages';
import {
  type Contact,
  contactReader,
  contactReply,
  savedRowReply,
  savedRowsShape,
} from './contact-rows';
import { expectStored } from './echo';

export type { Contact };

export interface ContactWrite {
  /** The service makes one up when a new contact has none. */
  customId?: string;
  fields: Fields;
}

export type SavedContact = Pick<Contact, 'customId' | 'phoneNumber'>;

const contactBody = ({ customId, fields }: ContactWrite): unknown => ({
  CustomId: customId,
  rowData: fields,
});

/** Web servers refuse some characters in a path, such as "/", "@", ":" and a final dot. */
const isRefusedPath = (error: unknown): boolean =>
  error instanceof SentlyPlusError &&
  error.code === undefined &&
  (error.httpStatus === 400 || error.httpStatus === 404);

/** Whether a failed look-up leaves open if the contact is there. Asking again would not settle it. */
const provesNothing = (error: unknown): boolean =>
  isRefusedPath(error) ||
  (error instanceof ApiError && !error.transient && error.code !== NO_SUCH.contact);

export class Contacts {
  /** Scans that look-ups by ID are using now. Every write clears them, as it may make them stale. */
  readonly #scans = new Map<string, ContactScan>();

  constructor(private readonly api: Api) {}

  async *iterate(listId: string, options: ScanOptions = {}): AsyncGenerator<Contact, void> {
    for await (const page of contactPages(this.api, listId, options)) yield* page;
  }

  /** If the reply leaves open whether the contact exists, `search` decides. By default it scans the list. */
  async get(
    listId: string,
    customId: string,
    columns?: Column[],
    search = (): Promise<Contact | undefined> => this.#search(listId, customId, columns),
  ): Promise<Contact> {
    const path = `${itemsPath(listId)}/${pathSegment(customId, 'Custom ID')}`;
    const read = await this.reader(listId, columns);
    const contact = await this.api
      .call({ method: 'GET', path, reply: contactReply.nullable(), noRetryOn: [INTERNAL_PROBLEM] })
      .then(
        (row) => {
          const found = row && read(row);
          // A web server that trims the path finds somebody else.
          return found && found.customId.toLowerCase() !== customId.toLowerCase()
            ? search()
            : found;
        },
        (error: unknown) => (provesNothing(error) ? search() : Promise.reject(error)),
      );
    if (contact) return contact;
    throw new ApiError(`${CODE_MEANINGS[NO_SUCH.contact]}`, { code: NO_SUCH.contact });
  }

  async add(listId: string, contacts: ContactWrite[]): Promise<SavedContact[]> {
    const { listitems } = await this.#write({
      method: 'POST',
      path: 'listitem',
      body: () => ({ listId, listItems: contacts.map(contactBody) }),
      reply: wireObject(savedRowsShape),
      rows: () => contacts.map(({ fields }) => fields),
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
    const { id, phoneNumber } = await this.#write({
      method: 'PUT',
      path: 'listitem',
      body: () => contactBody({ customId, fields }),
      reply: savedRowReply,
      rows: () => [fields],
      howToCheck: 'Running the same update again is safe, and settles it.',
    });
    expectStored('CustomId', idKey(customId), idKey(id));
    return { customId: id, phoneNumber };
  }

  /** Takes no list: the service deletes by Custom ID alone. */
  async delete(customId: string): Promise<void> {
    const path = `listitem/${pathSegment(customId, 'Custom ID')}`;
    await this.#write({ method: 'DELETE', path, reply: wireNothing }).catch((error: unknown) => {
      if (!isRefusedPath(error) || !/[^\w-]/.test(customId)) throw error;
      throw new InputError(
        'Custom ID',
        `SentlyPlus does not take ${JSON.stringify(customId)} in a web address, which a delete needs. Delete this contact on the SentlyPlus website.`,
      );
    });
  }

  #write<T>(call: Call<T>): Promise<T> {
    return this.api.call(call).finally(() => this.#scans.clear());
  }

  async #search(
    listId: string,
    customId: string,
    columns?: Column[],
  ): Promise<Contact | undefined> {
    const key = idKey(listId);
    const scan =
      this.#scans.get(key) ?? new ContactScan(contactPages(this.api, listId, { columns }));
    this.#scans.set(key, scan);
    return scan.findById(customId).finally(() => this.#scans.delete(key));
  }

  private async reader(
    listId: string,
    columns?: Column[],
  ): Promise<ReturnType<typeof contactReader>> {
    return contactReader(listId, columns ?? (await new Columns(this.api).getAll(listId)));
  }
}
