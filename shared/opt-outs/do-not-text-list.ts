import { randomUUID } from 'node:crypto';
import { ApiError, hasCode, onCode, SentlyPlusError, UnknownOutcomeError } from '../errors';
import { BAD_VALUES, COLUMN_EXISTS, LIST_NAME_TAKEN, NO_SUCH } from '../errors/codes';
import { LIMITS } from '../limits';
import { chunk, mapLimited } from '../model/batching';
import { mobileColumn } from '../model/column';
import { phoneKey } from '../model/keys';
import { ENTRY_COLUMNS, isDoNotTextList } from '../model/list-kinds';
import type { Fields } from '../outputs/shape';
import { contactsAtOnce } from '../resources/contact-pages';
import type { Contact } from '../resources/contacts';
import type { List } from '../resources/lists';
import type { Run } from '../run/run';
import { type Cells, cellsOf, ID_PREFIX, isNamed, LIST_NAME, NO_CELLS } from './format';

const ATTEMPTS = 4;
const PAUSE_MS = 300;

export interface Row extends Cells {
  phoneNumber: string;
  /** Unset for a row that only this run knows: a preview's, or one whose number the service refused. */
  stored?: { list: List; customId: string };
}

/** Given a number's row, if it has one: the cells to change, if any. */
export type Change = (row: Cells | undefined) => Partial<Cells> | undefined;

export const linkKey = (phoneNumber: string, jobId: number): string =>
  `${phoneKey(phoneNumber)} ${jobId}`;

const toFields = (cells: Partial<Cells>): Fields =>
  Object.fromEntries(
    Object.entries(cells).map(([key, value]) => [ENTRY_COLUMNS[key as keyof Cells], value]),
  );

const lacks = ({ columns }: List, name: string): boolean =>
  !columns.some((column) => isNamed(column.name, name));

function toRow(list: List, { customId, phoneNumber, fields }: Contact): Row {
  if (/^\D*[1-9]/.test(phoneNumber))
    return { ...cellsOf(fields), phoneNumber, stored: { list, customId } };
  throw new SentlyPlusError(
    `Its row ${customId} has no number with a country code. Correct or delete that row on the SentlyPlus website.`,
  );
}

/** Without these two, nobody can tell whom an entry holds back. */
function expectWhole(list: List): void {
  const lost = [ENTRY_COLUMNS.texts, ENTRY_COLUMNS.record].find((name) => lacks(list, name));
  if (!lost) return;
  throw new SentlyPlusError(
    `Its column "${lost}" was renamed or deleted. Restore that text column on the SentlyPlus website, in list ${list.listId}.`,
  );
}

/** The account's Do Not Text lists, as one run sees them. There is usually one, or none yet. */
export class DoNotTextList {
  /** By `linkKey`: the opt-outs of which this run could not tell whether they were lifted. */
  readonly unchecked = new Set<string>();
  private lists: List[] = [];
  private ids?: Set<string>;
  private byNumber = new Map<string, Row[]>();

  private constructor(private readonly run: Run) {}

  /** Read once for each run. */
  static of(run: Run): Promise<DoNotTextList> {
    return run.lookups.answer('Do Not Text', async () =>
      new DoNotTextList(run).read(await run.lookups.lists()),
    );
  }

  get rows(): Row[] {
    return [...this.byNumber.values()].flat();
  }

  rowsOf(phoneNumber: string): Row[] {
    return (this.byNumber.size > 0 && this.byNumber.get(phoneKey(phoneNumber))) || [];
  }

  /** A row that was imported on the website may have a contact's ID, and would be deleted with them. */
  hasId(customId: string): boolean {
    this.ids ??= new Set(this.rows.flatMap(({ stored }) => stored?.customId.toLowerCase() ?? []));
    return this.ids.has(customId.toLowerCase());
  }

  /** Gives the numbers that the service refused. This run holds them back all the same. */
  async change(changes: Map<string, Change>): Promise<Set<string>> {
    const refused = new Set<string>();
    for (let attempt = 1; ; attempt++) {
      const open = [...changes].filter(([number, change]) => change(this.rowsOf(number)[0]));
      try {
        await this.write(open, refused);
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

  /** Changes one row as it stands now, and reads it back. Other cells stay, so no other run's write is undone. */
  async update(row: Row, change: Change): Promise<void> {
    const { stored } = row;
    const { client, dryRun } = this.run;
    if (!stored || dryRun) return void Object.assign(row, change(row));
    const { list, customId } = stored;
    const current = async (): Promise<Cells> =>
      cellsOf((await client.contacts.get(list.listId, customId, list.columns)).fields);
    const cells = change(Object.assign(row, await current()));
    if (!cells) return;
    await this.mend(list);
    await client.contacts.update(customId, toFields(cells));
    if (change(Object.assign(row, await current())))
      throw new UnknownOutcomeError('SentlyPlus does not keep what is written to that list.');
  }

  async delete(row: Row): Promise<void> {
    if (row.stored)
      await this.run.client.contacts
        .delete(row.stored.customId)
        .catch(onCode([NO_SUCH.contact], undefined));
    const others = this.rowsOf(row.phoneNumber).filter((other) => other !== row);
    this.byNumber.set(phoneKey(row.phoneNumber), others);
  }

  private async read(all: List[]): Promise<this> {
    const lists = all.filter(({ columns }) => isDoNotTextList(columns));
    // Every run then writes to the same one.
    lists.sort((a, b) => a.listId.localeCompare(b.listId)).forEach(expectWhole);
    const rows = await Promise.all(
      lists.map(async (list) =>
        (await contactsAtOnce(this.run.client.api, list)).map((contact) => toRow(list, contact)),
      ),
    );
    const unstored = this.rows.filter(({ stored }) => !stored);
    [this.lists, this.byNumber] = [lists, new Map()];
    for (const row of [...rows.flat(), ...unstored]) this.keep(row);
    return this;
  }

  private keep(row: Row): void {
    const key = phoneKey(row.phoneNumber);
    if (!this.byNumber.get(key)?.push(row)) this.byNumber.set(key, [row]);
  }

  private async write(changes: [string, Change][], refused: Set<string>): Promise<void> {
    const fresh: Row[] = [];
    await mapLimited(changes, this.run.concurrency, async ([phoneNumber, change]) => {
      const [row] = this.rowsOf(phoneNumber);
      if (row) await this.update(row, change);
      else fresh.push({ ...NO_CELLS, record: 'v1', ...change(undefined), phoneNumber });
    });
    if (fresh.length === 0) return;
    if (this.run.dryRun) return fresh.forEach((row) => this.keep(row));
    const list = this.lists[0] ?? (await this.make());
    await this.mend(list);
    for (const rows of chunk(fresh, LIMITS.batchSize)) await this.add(list, rows, refused);
  }

  private async add(list: List, rows: Row[], refused: Set<string>): Promise<void> {
    const mobile = mobileColumn(list.columns).name;
    // An update or a delete reaches every list that holds the ID, so no other contact may have it.
    const contacts = rows.map(({ phoneNumber, ...cells }) => ({
      customId: ID_PREFIX + randomUUID(),
      fields: { [mobile]: phoneNumber, ...toFields(cells) },
    }));
    try {
      await this.run.client.contacts.add(list.listId, contacts);
    } catch (error) {
      for (const { row, message } of error instanceof ApiError ? error.rowErrors : []) {
        const bad = rows[rows.length === 1 ? 0 : row - 1];
        if (!bad || /already exists/i.test(message)) continue;
        refused.add(bad.phoneNumber);
        this.keep(bad);
      }
      throw error;
    }
    for (const [index, row] of rows.entries())
      this.keep({ ...row, stored: { list, customId: contacts[index]?.customId ?? '' } });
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
