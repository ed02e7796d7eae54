import pLimit from 'p-limit';
import { ApiError, hasCode, InputError, onCode } from '../errors';
import { NO_SUCH } from '../errors/codes';
import { type Column, mobileColumn } from '../model/column';
import { idKey, phoneKey } from '../model/keys';
import type { Resources } from '../resources';
import { digest } from './memory';

const COLUMN = 'Connector Memory';
const REQUESTS_AT_ONCE = 16;
const COLUMN_EXISTS = 5004;
const BAD_ROWS = 5008;
const DUPLICATE_ID = 5022;

export const isMemoryList = (columns: Column[]): boolean =>
  columns.some(({ name }) => name === COLUMN);

export const holdsContacts = (): InputError =>
  new InputError(
    'Remember In',
    'this list holds contacts, and everyone who is texted would be added to it. Create an empty list for the memory, and choose that.',
  );

/** The rows of a memory list: one for each number, with one cell. */
export class MemoryRows {
  private readonly limit = pLimit(REQUESTS_AT_ONCE);
  private columns?: Promise<Column[]>;
  private hasColumn?: Promise<void>;

  constructor(
    private readonly client: Resources,
    private readonly listId: string,
  ) {}

  /** Gives undefined when the number has no row. */
  async read(phoneNumber: string): Promise<string | undefined> {
    const columns = await this.open();
    const row = await this.limit(() =>
      this.client.contacts
        .get(this.listId, this.idOf(phoneNumber), columns)
        .catch(onCode([NO_SUCH.contact], undefined)),
    );
    return row && String(row.fields[COLUMN] ?? '');
  }

  async update(phoneNumber: string, cell: string): Promise<void> {
    await this.addColumn();
    await this.limit(() => this.client.contacts.update(this.idOf(phoneNumber), { [COLUMN]: cell }));
  }

  /**
   * A list refuses a second row for a number, so of several runs only one can succeed here. Gives
   * the refusal, if there is one: some of the rows may have been saved all the same.
   */
  async create(cells: Map<string, string>): Promise<ApiError | undefined> {
    if (cells.size === 0) return undefined;
    await this.addColumn();
    const mobile = mobileColumn(await this.open()).name;
    const rows = [...cells].map(([phoneNumber, cell]) => ({
      customId: this.idOf(phoneNumber),
      fields: { [mobile]: phoneNumber, [COLUMN]: cell },
    }));
    try {
      await this.limit(() => this.client.contacts.add(this.listId, rows));
      return undefined;
    } catch (error) {
      if (error instanceof ApiError && hasCode(error, BAD_ROWS, DUPLICATE_ID)) return error;
      throw error;
    }
  }

  /** An update reaches every list that holds the ID, so no other list and no CRM may have it. */
  private idOf(phoneNumber: string): string {
    const list = Buffer.from(digest(idKey(this.listId)), 'base64url').toString('hex', 0, 4);
    return `sently-memory-${list}-${phoneKey(phoneNumber)}`;
  }

  private open(): Promise<Column[]> {
    return (this.columns ??= this.client.lists.get(this.listId).then(
      ({ columns, contactCount }) => {
        if (contactCount > 0 && !isMemoryList(columns)) throw holdsContacts();
        return columns;
      },
      (error: unknown) => {
        if (!hasCode(error, NO_SUCH.list)) throw error;
        throw new InputError('Remember In', 'this list does not exist. Choose the list again.');
      },
    ));
  }

  private addColumn(): Promise<void> {
    return (this.hasColumn ??= this.open().then(async (columns) => {
      if (isMemoryList(columns)) return;
      await this.client.columns
        .add(this.listId, { name: COLUMN, type: 'text' })
        .catch(onCode([COLUMN_EXISTS], undefined));
    }));
  }
}
