import pLimit from 'p-limit';
import { ApiError, hasCode, onCode } from '../../errors';
import { BAD_VALUES, COLUMN_EXISTS, DUPLICATE_ID, NO_SUCH } from '../../errors/codes';
import { LIMITS } from '../../limits';
import { mobileColumn } from '../../model/column';
import { idKey, phoneKey } from '../../model/keys';
import type { Resources } from '../../resources';
import type { List } from '../../resources/lists';
import { digest } from '../identity';
import { isMemoryList, MEMORY_COLUMN } from '../../model/list-kinds';
import type { ListSource } from './source';

const REQUESTS_AT_ONCE = 100;
/** A page of the whole list takes about as long as this many single rows. */
const ROWS_PER_PAGE_READ = 10;

/** Waits for all, so that no write is still under way when a failure is handled. */
export async function all<T>(work: Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(work);
  return Promise.all(work);
}

/** The rows of a memory list: one for each number, with one cell. Undefined stands for no row. */
export class MemoryRows {
  private readonly limit = pLimit(REQUESTS_AT_ONCE);
  private listHash?: string;
  private list?: Promise<List | undefined>;
  private writable?: Promise<List>;
  private expectedRows = 0;
  private wholeList?: Promise<Map<string, string>>;
  /** By person: what this run has read already, or 'stale' once that can't be used again. */
  private readonly seen = new Map<string, Promise<string | undefined> | 'stale'>();

  constructor(
    private readonly client: Resources,
    private readonly source: ListSource,
  ) {}

  /** With many rows to read, `recent` reads the whole list once. */
  expect(rowCount: number): void {
    this.expectedRows = Math.max(this.expectedRows, rowCount);
  }

  /** The cell as it was at some time in this run. It is no basis for an update. */
  recent(phoneNumber: string): Promise<string | undefined> {
    const id = phoneKey(phoneNumber);
    const seen = this.seen.get(id);
    if (seen === 'stale') return this.current(phoneNumber);
    const cell = seen ?? this.readFirst(phoneNumber);
    this.seen.set(id, cell);
    return cell;
  }

  current(phoneNumber: string): Promise<string | undefined> {
    return this.limit(() => this.get(phoneNumber));
  }

  /** From now on, `recent` reads this row anew. */
  outdate(phoneNumber: string): void {
    this.seen.set(phoneKey(phoneNumber), 'stale');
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
      const cell = await change(await this.get(phoneNumber));
      const [{ contacts }, id] = [this.client, this.idOf(list, phoneNumber)];
      if (cell === undefined) return;
      const write =
        cell === null ? contacts.delete(id) : contacts.update(id, { [MEMORY_COLUMN]: cell });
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
      const fields = { [mobile]: phoneNumber, [MEMORY_COLUMN]: cell };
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

  /** False for an automatic list that no run has made yet. */
  async exists(): Promise<boolean> {
    return (await this.open()) !== undefined;
  }

  private async readFirst(phoneNumber: string): Promise<string | undefined> {
    const list = await this.open();
    if (!list) return undefined;
    const pages = Math.ceil(list.contactCount / LIMITS.pageSize) + 1;
    if (!this.wholeList && pages * ROWS_PER_PAGE_READ > this.expectedRows)
      return this.current(phoneNumber);
    return (await (this.wholeList ??= this.readAll(list))).get(this.idOf(list, phoneNumber));
  }

  private async readAll({ listId, columns }: List): Promise<Map<string, string>> {
    const cells = new Map<string, string>();
    for await (const { customId, fields } of this.client.contacts.iterate(listId, { columns }))
      cells.set(customId.toLowerCase(), String(fields[MEMORY_COLUMN] ?? ''));
    return cells;
  }

  private async get(phoneNumber: string): Promise<string | undefined> {
    const list = await this.open();
    if (!list) return undefined;
    const row = await this.client.contacts
      .get(list.listId, this.idOf(list, phoneNumber), list.columns)
      .catch(onCode([NO_SUCH.contact], undefined));
    return row && String(row.fields[MEMORY_COLUMN] ?? '');
  }

  /** An update reaches every list that holds the ID, so no other list and no CRM may have it. */
  private idOf({ listId }: List, phoneNumber: string): string {
    this.listHash ??= Buffer.from(digest(idKey(listId)), 'base64url').toString('hex', 0, 4);
    return `sently-memory-${this.listHash}-${phoneKey(phoneNumber)}`;
  }

  private open(): Promise<List | undefined> {
    return (this.list ??= this.source.find());
  }

  private openToWrite(): Promise<List> {
    return (this.writable ??= this.open().then(async (found) => {
      const list = found ?? (await this.source.make());
      this.list = Promise.resolve(list);
      if (!isMemoryList(list.columns)) {
        await this.client.columns
          .add(list.listId, { name: MEMORY_COLUMN, type: 'text' })
          .catch(onCode([COLUMN_EXISTS], undefined));
      }
      return list;
    }));
  }
}
