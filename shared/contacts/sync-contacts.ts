import { InputError } from '../errors';
import { EMPTY_ROW } from '../errors/findings';
import { groupBy } from '../model/batching';
import { type Column, mobileColumn } from '../model/column';
import { idKey } from '../model/keys';
import { expectListOfPeople } from '../model/list-kinds';
import { syncedContact } from '../outputs/contacts';
import type { Contact } from '../resources/contacts';
import { blankOf, type Book, Ledger } from '../run/ledger';
import { readListId } from '../run/lookups';
import type { Report } from '../run/report';
import { forLedger, type Rows, type Run } from '../run/run';
import { isCollision } from './add';
import { ContactBook, contactsOfRow } from './contact-book';
import { type Entry, NO_CHANGES, type SyncLedger, type SyncMode, type SyncResult } from './draft';
import { harmlessDrafts } from './other-lists';
import { SyncPlan } from './plan';
import { ContactRowReader } from './record/contact-row';
import type { RowSummary } from './record/locate';
import type { ContactRow } from './record/row';
import { decideRemovals } from './removals';
import { Survey } from './survey';
import { SyncNoes } from './sync-noes';
import { writeDrafts } from './write';

const BOOK: Book<SyncResult> = {
  blank: blankOf(syncedContact, { status: 'not_done', isUnsubscribed: false }),
  isRepeatable: true,
  ifFailed: NO_CHANGES,
};

export const emptySyncResult = (row: number): SyncResult => ({
  ...structuredClone(BOOK.blank),
  row,
});

/** A row that can't be read fails when its turn comes, and takes no other row with it. */
function unlessFaulty<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

class ContactSync {
  readonly ledger: SyncLedger;
  private noes?: SyncNoes;

  constructor(
    private readonly run: Run,
    private readonly rows: Rows<ContactRow>,
    private readonly mode: SyncMode,
    private readonly avoidsScan: boolean,
  ) {
    // One bad number must not hold up another person's no.
    const stopOnError = run.stopOnError && !run.policy.has('syncsPastBadRows');
    this.ledger = new Ledger({ ...forLedger(run, rows), stopOnError }, BOOK);
  }

  async sync(): Promise<SyncLedger> {
    const { run, ledger } = this;
    const open = this.rows
      .map((_, index) => ledger.open(index + 1))
      .filter((result) => !ledger.recall(result));
    for (const result of open)
      this.attempt(result, () => (result.listId = readListId(this.rowOf(result).listId)));
    const listed = open.filter(({ listId }) => listId !== null);
    const plans: SyncPlan[] = [];
    const byList = groupBy(listed, ({ listId }) => idKey(listId ?? ''));
    for (const results of byList.values()) {
      try {
        plans.push(await this.plan(results[0]?.listId ?? '', results, byList.size > 1));
      } catch (error) {
        ledger.fail(results, error);
      }
    }
    await this.noes?.save(ledger, ({ listId, customId }) =>
      plans.some(({ book }) => idKey(book.listId) === idKey(listId) && book.withId(customId)),
    );
    const removed = await decideRemovals(run, plans, ledger);
    // Emptying `plans` frees their copies of the lists while the writes run.
    const drafts = await harmlessDrafts(run, plans.splice(0), ledger);
    await writeDrafts(run, [...removed, ...drafts], ledger);
    await this.noes?.saveNotes();
    return ledger;
  }

  /** Rows are read one at a time, as they are applied, to keep a long sync's memory low. */
  private async plan(
    listId: string,
    results: SyncResult[],
    hasOtherLists: boolean,
  ): Promise<SyncPlan> {
    const [columns, noes] = await Promise.all([
      this.run.lookups.columns(listId),
      this.noes ?? SyncNoes.open(this.run),
    ]);
    this.noes = noes;
    expectListOfPeople(columns);
    const { dryRun, policy } = this.run;
    const { mode, ledger } = this;
    const contacts = await this.knownContacts(listId, columns, noes);
    const book = new ContactBook(listId, mobileColumn(columns).name, contacts);
    const reader = new ContactRowReader(columns, policy, (id) => book.withId(id)?.phoneNumber);
    const summarise = (result: SyncResult): RowSummary | undefined =>
      unlessFaulty(() => reader.summarise(this.rowOf(result)));
    const survey = new Survey(book, results, summarise, (result) =>
      unlessFaulty(() => this.read(reader, result)),
    );
    // The rows that an earlier try saved still show that the Consent Field has answers.
    for (const result of ledger.results)
      if (result.listId === listId && result.status !== 'not_done')
        survey.note(summarise(result)?.consentField);
    const plan = new SyncPlan(
      { mode, dryRun, policy, ledger, hasOtherLists, noes },
      columns,
      book,
      survey,
    );
    for (const result of results) {
      this.attempt(result, () => {
        const entry = this.read(reader, result);
        if (entry) plan.apply(entry);
        else ledger.mark(result, 'skipped', EMPTY_ROW);
      });
    }
    plan.finish();
    return plan;
  }

  private async knownContacts(
    listId: string,
    columns: Column[],
    noes: SyncNoes,
  ): Promise<Contact[]> {
    const [lone, other] = this.ledger.results;
    if (!lone || other) return (await this.run.lookups.contacts(listId)).all;
    const reader = new ContactRowReader(columns, this.run.policy, () => undefined);
    const entry = this.read(reader, lone);
    if (!entry) return [];
    // Adding shows whether the list has a number already, but such a number must not be tried.
    const mayTry =
      this.avoidsScan && !noes.knows(entry.values.customId, entry.values.number.phone?.number);
    return contactsOfRow(this.run, listId, entry.values, mayTry);
  }

  private read(reader: ContactRowReader, result: SyncResult): Entry | undefined {
    const values = reader.read(this.rowOf(result));
    if (!values) return undefined;
    result.customId = values.customId ?? null;
    result.phoneNumber = values.number.phone?.number ?? null;
    result.phoneField = values.phoneField ?? null;
    result.ignoredFields = values.ignoredFields;
    return { values, result };
  }

  private rowOf(result: SyncResult): ContactRow {
    const row = this.rows[result.row - 1] as ContactRow | Error;
    if (row instanceof Error) throw row;
    return row;
  }

  private attempt(result: SyncResult, work: () => unknown): void {
    try {
      work();
    } catch (error) {
      this.ledger.fail([result], error);
    }
  }
}

/** Whether a lone row failed in a way that knowing who has its number could change or explain. */
function needsScan({ first, results: [result, other] }: SyncLedger): boolean {
  if (other) return false;
  const error = first?.error;
  return Boolean(result?.phoneNumber) && (error instanceof InputError || isCollision(error));
}

/**
 * Brings a list in line with the rows, matching on Custom ID and then on the mobile number, and
 * gives one result per row. It deletes only where a row asks for that. It does not throw.
 */
export async function syncContacts(
  run: Run,
  rows: Rows<ContactRow>,
  mode: SyncMode = 'upsert',
): Promise<Report<SyncResult>> {
  const first = await new ContactSync(run, rows, mode, true).sync();
  const ledger = needsScan(first) ? await new ContactSync(run, rows, mode, false).sync() : first;

  // Without this, a retry would report the contacts that the first try made as unchanged.
  for (const result of ledger.first ? ledger.results : [])
    if (['created', 'updated', 'removed'].includes(result.status)) ledger.keep(result);
  return ledger.report();
}
