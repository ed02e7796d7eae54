import { phoneKey } from '../model/keys';
import { randomUUID } from 'node:crypto';
import {
  ApiError,
  hasCode,
  isTaken,
  notDone,
  onCode,
  type RowError,
  SentlyPlusError,
  toError,
  UnknownOutcomeError,
} from '../errors';
import { BAD_VALUES, COLUMN_EXISTS, LIST_NAME_TAKEN, NO_SUCH } from '../errors/codes';
import { LIMITS } from '../limits';
import { chunk, mapLimited } from '../model/batching';
import { mobileColumn, needsValue } from '../model/column';
import { DO_NOT_TEXT, ENTRY_COLUMNS, isDoNotTextList } from '../model/list-kinds';
import type { Fields } from '../outputs/shape';
import type { List } from '../resources/lists';
import type { Run } from '../run/run';
import { BLANK_ROW, type Cells, cellsOf, ID_PREFIX, LIST_NAME, readNoes, toFields } from './format';
import { isSpent } from './noes';
import { forgetRows, lacks, readRows, type Row, type Rows } from './stored-rows';

const ATTEMPTS = 4;
const PAUSE_MS = 300;

/** The cells of a number's row that have to change, if any. A number with no row has `BLANK_ROW`. */
export type Change = (row: Cells) => Partial<Cells> | undefined;

export type Changes = [phoneNumber: string, change: Change][];

type Shown = Cells & Pick<Row, 'phoneNumber'>;

export function isSpentRow(row: Cells): boolean {
  const noes = readNoes(row);
  return noes !== undefined && isSpent(noes);
}

/** The rows as a change would leave them. */
export const changed = (rows: readonly Shown[], phoneNumber: string, change: Change): Shown[] =>
  (rows.length > 0 ? rows : [{ ...BLANK_ROW, phoneNumber }])
    .map((row) => ({ ...row, ...change(row) }))
    .filter((row) => !isSpentRow(row));

export function listFault(thrown: unknown): never {
  throw notDone(
    `The ${DO_NOT_TEXT} list could not be read or written, so the step stopped.`,
    thrown,
  );
}

/** Someone may add a required column on the website, which must not keep a no from being saved. */
const requiredCells = ({ columns }: List, phoneNumber: string): Fields =>
  Object.fromEntries(
    columns
      .filter(needsValue)
      .map(({ name, type }) => [name, { phone: phoneNumber, number: 0 }[type as string] ?? '-']),
  );

const refusesNumber = (error: RowError): boolean =>
  (error.field === null || /^mobile ?(phone ?)?number$/i.test(error.field)) && !isTaken(error);

/** The account's Do Not Text lists, as one run sees them. There is usually one, or none yet. */
export class DoNotTextList {
  /** As "key jobId": the opt-outs of which this run could not tell whether they were lifted. */
  readonly unchecked = new Set<string>();
  hasWritten = false;
  private lists: List[] = [];
  private ids?: Set<string>;
  private asRead: Rows[] = [];
  /** By `phoneKey`: the rows of the numbers that this run wrote to. */
  private readonly written = new Map<string, Row[]>();
  /** By `phoneKey`: changes that hold for this run, and are not stored. */
  private readonly assumed = new Map<string, Changes>();

  private constructor(private readonly run: Run) {}

  /** Read once for each run. */
  static of(run: Run): Promise<DoNotTextList> {
    return run.lookups.answer('Do Not Text', async () =>
      new DoNotTextList(run).read(await run.lookups.lists(), run.reusesLongList),
    );
  }

  get isEmpty(): boolean {
    const { asRead, written, assumed } = this;
    return written.size + assumed.size === 0 && asRead.every(({ size }) => size === 0);
  }

  get rows(): Shown[] {
    const own = new Set([...this.written.keys(), ...this.assumed.keys()]);
    const rows: Shown[] = [...own].flatMap((key) => this.rowsOf(key));
    for (const byKey of this.asRead)
      for (const [key, stored] of byKey) if (!own.has(key)) rows.push(...stored);
    return rows;
  }

  rowsOf(phoneNumber: string): readonly Shown[] {
    if (this.isEmpty) return [];
    return (this.assumed.get(phoneKey(phoneNumber)) ?? []).reduce<readonly Shown[]>(
      (rows, [number, change]) => changed(rows, number, change),
      this.storedRowsOf(phoneNumber),
    );
  }

  storedRowsOf(phoneNumber: string): Row[] {
    const key = phoneKey(phoneNumber);
    return this.written.get(key) ?? this.asRead.flatMap((byKey) => byKey.get(key) ?? []);
  }

  /** A row that was imported on the website may have a contact's ID, and would be deleted with them. */
  hasId(customId: string): boolean {
    this.ids ??= new Set(
      this.asRead.flatMap((byKey) =>
        [...byKey.values()].flat().map((row) => row.customId.toLowerCase()),
      ),
    );
    return this.ids.has(customId.toLowerCase());
  }

  assume(changes: Changes): void {
    for (const one of changes) {
      const key = phoneKey(one[0]);
      this.assumed.set(key, [...(this.assumed.get(key) ?? []), one]);
    }
  }

  /** Gives the numbers that the service refused. This run holds them back all the same. */
  async change(changes: Changes): Promise<Set<string>> {
    const refused = new Set<string>();
    if (this.run.dryRun) return (this.assume(changes), refused);
    for (let attempt = 1; ; attempt++) {
      try {
        await this.write(
          changes.filter(([number]) => !refused.has(number)),
          refused,
        );
        this.assume(changes.filter(([number]) => refused.has(number)));
        return refused;
      } catch (error) {
        // Another run may have made the list or the row, or a lost request may have worked.
        const mayBeDone =
          error instanceof UnknownOutcomeError ||
          hasCode(error, BAD_VALUES, LIST_NAME_TAKEN, NO_SUCH.contact);
        if (!mayBeDone || attempt === ATTEMPTS) throw explained(error);
        if (attempt > 1) await this.run.client.api.runtime.sleep(PAUSE_MS);
        await this.read(await this.run.client.lists.getAll());
      }
    }
  }

  async delete(row: Row): Promise<void> {
    await this.writing(row.listId, this.run.client.contacts.delete(row.customId)).catch(
      onCode([NO_SUCH.contact], undefined),
    );
    this.replace(row, []);
  }

  private async read(all: List[], mayReuse = false): Promise<this> {
    const lists = all.filter(({ columns }) => isDoNotTextList(columns));
    // Every run then writes to the same one.
    lists.sort((a, b) => a.listId.localeCompare(b.listId));
    this.asRead = await Promise.all(lists.map((list) => readRows(this.run, list, mayReuse)));
    this.lists = lists;
    this.written.clear();
    return this;
  }

  private replace({ phoneNumber, customId }: Row, rows: Row[]): void {
    const others = this.storedRowsOf(phoneNumber).filter((row) => row.customId !== customId);
    this.written.set(phoneKey(phoneNumber), [...rows, ...others]);
  }

  private async writing(listId: string, request: Promise<unknown>): Promise<void> {
    await request.finally(() => forgetRows(this.run, listId));
    this.hasWritten = true;
  }

  private async write(changes: Changes, refused: Set<string>): Promise<void> {
    const fresh: Shown[] = [];
    const updates: [Row, Change][] = [];
    for (const [phoneNumber, change] of changes) {
      const rows = this.storedRowsOf(phoneNumber);
      if (rows.length === 0) fresh.push(...changed([], phoneNumber, change));
      for (const row of rows) if (change(row)) updates.push([row, change]);
    }
    if (fresh.length + updates.length === 0) return;
    const first = this.lists[0] ?? (await this.make());
    for (const list of this.lists)
      if (list === first || updates.some(([row]) => row.listId === list.listId))
        await this.mend(list);
    const batches = chunk(fresh, LIMITS.batchSize);
    await this.each(batches, (rows) => this.add(first, rows, refused));
    await this.each(updates, ([row, change]) => this.update(row, change));
  }

  /** Throws only when no request is under way, so that a second try reads what the first wrote. */
  private async each<T>(items: T[], work: (item: T) => Promise<void>): Promise<void> {
    const errors: Error[] = [];
    await mapLimited(items, this.run.concurrency, async (item) => {
      // Each refused batch names its bad numbers, which the next try leaves out.
      if (errors.some((error) => !hasCode(error, BAD_VALUES))) return;
      await work(item).catch((error: unknown) => errors.push(toError(error)));
    });
    if (errors.length > 0) throw errors.at(-1);
  }

  /** Changes a row as it stands now, and reads it back. Other cells stay, so no other run's write is undone. */
  private async update(known: Row, change: Change): Promise<void> {
    const { contacts } = this.run.client;
    const { listId, customId } = known;
    const columns = this.lists.find((list) => list.listId === listId)?.columns;
    const current = async (): Promise<Row> => {
      const row = { ...known, ...cellsOf((await contacts.get(listId, customId, columns)).fields) };
      this.replace(known, [row]);
      return row;
    };
    const row = await current();
    const cells = change(row);
    if (!cells) return;
    // Another ID may be a contact's too, who would go with it.
    if (customId.startsWith(ID_PREFIX) && isSpentRow({ ...row, ...cells })) return this.delete(row);
    await this.writing(listId, contacts.update(customId, toFields(cells)));
    if (change(await current()))
      throw new UnknownOutcomeError(
        'SentlyPlus accepted a change to that list, but did not save it. Try again, and contact their support if it goes on.',
      );
  }

  private async add(list: List, shown: Shown[], refused: Set<string>): Promise<void> {
    const { listId, columns } = list;
    // An update or a delete reaches every list that holds the ID, so no other contact may have it.
    const rows = shown.map((row) => ({ ...row, listId, customId: ID_PREFIX + randomUUID() }));
    const contacts = shown.map(({ phoneNumber, ...cells }, index) => ({
      customId: rows[index]?.customId,
      fields: {
        ...requiredCells(list, phoneNumber),
        ...Object.fromEntries(Object.entries(toFields(cells)).filter(([, value]) => value)),
        [mobileColumn(columns).name]: phoneNumber,
      },
    }));
    try {
      await this.writing(listId, this.run.client.contacts.add(listId, contacts));
    } catch (error) {
      for (const { row } of error instanceof ApiError
        ? error.rowErrors.filter(refusesNumber)
        : []) {
        const bad = rows[rows.length === 1 ? 0 : row - 1];
        if (bad) refused.add(bad.phoneNumber);
      }
      throw error;
    }
    for (const row of rows) this.replace(row, [row]);
  }

  /** List names are unique, so of two runs only one can succeed here. */
  private async make(): Promise<List> {
    const { lists } = this.run.client;
    const columns = Object.values(ENTRY_COLUMNS).map((name) => ({ name, type: 'text' }));
    const list = await lists.get(await lists.create(LIST_NAME, columns));
    this.lists.push(list);
    return list;
  }

  private async mend(list: List): Promise<void> {
    for (const name of Object.values(ENTRY_COLUMNS).filter((one) => lacks(list, one))) {
      const column = { name, type: 'text', isRequired: false, defaultValue: null };
      await this.run.client.columns
        .add(list.listId, column)
        .catch(onCode([COLUMN_EXISTS], undefined));
      list.columns.push(column);
    }
  }
}

const explained = (error: unknown): unknown =>
  hasCode(error, LIST_NAME_TAKEN)
    ? new SentlyPlusError(
        `The list "${LIST_NAME}" has lost its columns. On the SentlyPlus website, give it the text columns "${ENTRY_COLUMNS.texts}" and "${ENTRY_COLUMNS.record}".`,
      )
    : error;
