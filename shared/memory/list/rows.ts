import pLimit from 'p-limit';
import { ApiError, hasCode, onCode } from '../../errors';
import { BAD_VALUES, COLUMN_EXISTS, DUPLICATE_ID, NO_SUCH } from '../../errors/codes';
import { LIMITS } from '../../limits';
import { mobileColumn } from '../../model/column';
import { idKey, spellingKey } from '../../model/keys';
import { MEMORY_COLUMN } from '../../model/list-kinds';
import type { Fields } from '../../outputs/shape';
import type { Resources } from '../../resources';
import { contactsAtOnce } from '../../resources/contact-pages';
import type { List } from '../../resources/lists';
import { digest } from '../identity';
import type { ListSource } from './source';

const REQUESTS_AT_ONCE = 100;
/** A page of the whole list takes about as long as this many single rows. */
const ROWS_PER_PAGE_READ = 10;

/** Waits for all, so that no write is still under way when a failure is handled. */
export async function all<T>(work: Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(work);
  return Promise.all(work);
}

/** Which cell of a row is meant, and how it is written. */
export interface Layout {
  column: string;
  /** For a cell, or for null to clear it, given the row as it is. Null deletes the row. */
  fieldsFor(cell: string | null, row: Fields): Fields | null;
}

const TEXTS: Layout = {
  column: MEMORY_COLUMN,
  fieldsFor: (cell) => (cell === null ? null : { [MEMORY_COLUMN]: cell }),
};

const has = ({ columns }: List, column: string): boolean =>
  columns.some(({ name }) => name === column);

/** The rows of a memory list: one for each number, with one cell. Undefined stands for no row. */
export class MemoryRows {
  /** Names the list. Texts and states share its rows, so their writes take turns under one name. */
  readonly scope: string;
  private readonly limit = pLimit(REQUESTS_AT_ONCE);
  private listHash?: string;
  private list?: Promise<List | undefined>;
  private writable?: Promise<List>;
  private expectedRows = 0;
  private wholeList?: Promise<Map<string, string | undefined>>;
  /** By person: what this run has read already, or 'stale' once that can't be used again. */
  private readonly seen = new Map<string, Promise<string | undefined> | 'stale'>();

  constructor(
    private readonly client: Resources,
    private readonly source: ListSource,
    private readonly layout = TEXTS,
  ) {
    this.scope = `${client.api.root} ${source.name}`;
  }

  /** With many rows to read, `recent` reads the whole list once: where that is quicker, or saves requests. */
  expect(rowCount: number, { savesRequests = false } = {}): void {
    const weight = savesRequests ? ROWS_PER_PAGE_READ : 1;
    this.expectedRows = Math.max(this.expectedRows, rowCount * weight);
  }

  /** The cell as it was at some time in this run. It is no basis for an update. */
  recent(phoneNumber: string): Promise<string | undefined> {
    const id = spellingKey(phoneNumber);
    const seen = this.seen.get(id);
    if (seen === 'stale') return this.current(phoneNumber);
    const cell = seen ?? this.readFirst(phoneNumber);
    this.seen.set(id, cell);
    return cell;
  }

  current(phoneNumber: string): Promise<string | undefined> {
    return this.limit(async () => this.cellOf(await this.get(phoneNumber)));
  }

  /** From now on, `recent` reads this row anew. */
  outdate(phoneNumber: string): void {
    this.seen.set(spellingKey(phoneNumber), 'stale');
  }

  /**
   * Reads a row and writes what `change` makes of it, if anything; null deletes the row. Nothing
   * waits between the two requests, as another run's write in that time would be lost.
   */
  async rewrite(
    phoneNumber: string,
    change: (cell: string | undefined) => Promise<string | null | undefined>,
  ): Promise<void> {
    const list = await this.openToWrite();
    this.outdate(phoneNumber);
    await this.limit(async () => {
      const row = await this.get(phoneNumber);
      const cell = await change(this.cellOf(row));
      const [{ contacts }, id] = [this.client, this.idOf(list, phoneNumber)];
      if (cell === undefined) return;
      const fields = this.layout.fieldsFor(cell, row ?? {});
      const write = fields === null ? contacts.delete(id) : contacts.update(id, fields);
      // Another run has deleted the row. A reservation sees that when it reads the row back.
      await write.catch(onCode([NO_SUCH.contact], undefined));
    });
  }

  /**
   * A list refuses a second row for a number, so of several runs only one can succeed here. Gives
   * the refusal, if there is one: some of the rows may have been saved all the same.
   */
  async create(cells: [phoneNumber: string, cell: string][]): Promise<ApiError | undefined> {
    const list = await this.openToWrite();
    const mobile = mobileColumn(list.columns).name;
    const rows = cells.map(([phoneNumber, cell]) => {
      this.outdate(phoneNumber);
      const fields = { [mobile]: phoneNumber, ...this.layout.fieldsFor(cell, {}) };
      return { customId: this.idOf(list, phoneNumber), fields };
    });
    try {
      await this.client.contacts.add(list.listId, rows);
      return undefined;
    } catch (error) {
      if (error instanceof ApiError && hasCode(error, BAD_VALUES, DUPLICATE_ID)) return error;
      throw error;
    }
  }

  /** False if no run has written such a cell yet. */
  async hasColumn(): Promise<boolean> {
    const list = await this.open();
    return list !== undefined && has(list, this.layout.column);
  }

  private async readFirst(phoneNumber: string): Promise<string | undefined> {
    const list = await this.open();
    if (!list) return undefined;
    const pages = Math.ceil(list.contactCount / LIMITS.pageSize) + 1;
    if (!this.wholeList && pages * ROWS_PER_PAGE_READ > this.expectedRows)
      return this.current(phoneNumber);
    return (await (this.wholeList ??= this.readAll(list))).get(this.idOf(list, phoneNumber));
  }

  private async readAll(list: List): Promise<Map<string, string | undefined>> {
    const rows = await contactsAtOnce(this.client.api, list);
    return new Map(rows.map((row) => [row.customId.toLowerCase(), this.cellOf(row.fields)]));
  }

  private cellOf(row?: Fields): string | undefined {
    return row && String(row[this.layout.column] ?? '');
  }

  private async get(phoneNumber: string): Promise<Fields | undefined> {
    const list = await this.open();
    if (!list) return undefined;
    const row = await this.client.contacts
      .get(list.listId, this.idOf(list, phoneNumber), list.columns)
      .catch(onCode([NO_SUCH.contact], undefined));
    return row?.fields;
  }

  /** An update reaches every list that holds the ID, so no other list and no CRM may have it. */
  private idOf({ listId }: List, phoneNumber: string): string {
    this.listHash ??= Buffer.from(digest(idKey(listId)), 'base64url').toString('hex', 0, 4);
    return `sently-memory-${this.listHash}-${spellingKey(phoneNumber)}`;
  }

  private open(): Promise<List | undefined> {
    return (this.list ??= this.source.find());
  }

  private openToWrite(): Promise<List> {
    return (this.writable ??= this.open().then(async (found) => {
      const list = found ?? (await this.source.make());
      this.list = Promise.resolve(list);
      for (const name of [MEMORY_COLUMN, this.layout.column]) {
        if (has(list, name)) continue;
        const column = { name, type: 'text', isRequired: false, defaultValue: null };
        await this.client.columns
          .add(list.listId, column)
          .catch(onCode([COLUMN_EXISTS], undefined));
        list.columns.push(column);
      }
      return list;
    }));
  }
}
