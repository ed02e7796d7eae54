import { InputError } from '../../errors';
import { ContactRowReader } from '../../input/record/contact-row';
import type { ContactRow } from '../../input/record/types';
import { ifReadable } from '../../input/values';
import { idKey, isGuid } from '../../model/keys';
import type { Contact } from '../../resources/contacts';
import { groupBy } from '../batching';
import { Failures } from '../failures';
import { readListId } from '../lookups';
import { type Report, toReport } from '../report';
import type { Rows, Run } from '../run';
import { fail } from './draft';
import { contactsOfRow } from './known-contacts';
import { harmlessDrafts } from './other-lists';
import { SyncPlan } from './plan';
import { isCollision } from './refusal';
import type { Entry, Survey, SyncMode, SyncResult } from './types';
import { writeDrafts } from './write';

export function emptySyncResult(row: number): SyncResult {
  return {
    row,
    status: 'not_done',
    listId: null,
    customId: null,
    phoneNumber: null,
    phoneField: null,
    isUnsubscribed: false,
    changedFields: [],
    changes: [],
    ignoredFields: [],
    reason: null,
    warning: null,
  };
}

class ContactSync {
  readonly failures: Failures;
  readonly results: SyncResult[];

  constructor(
    private readonly run: Run,
    private readonly rows: Rows<ContactRow>,
    private readonly mode: SyncMode,
    private readonly isHopeful: boolean,
  ) {
    this.failures = new Failures(run.stopOnError);
    this.results = rows.map((_, index) =>
      Object.assign(emptySyncResult(index + 1), run.journal[index]),
    );
  }

  async sync(): Promise<this> {
    const open = this.results.filter((result) => !this.run.journal[result.row - 1]);
    for (const result of open)
      this.attempt(result, () => (result.listId = readListId(this.rowOf(result).listId)));
    const listed = open.filter(({ listId }) => listId !== null);
    const plans: SyncPlan[] = [];
    for (const results of groupBy(listed, ({ listId }) => idKey(listId ?? '')).values()) {
      try {
        plans.push(await this.plan(results[0]?.listId ?? '', results));
      } catch (error) {
        for (const result of results) this.fail(result, error);
      }
    }
    const drafts = await harmlessDrafts(this.run, plans.splice(0), this.failures);
    await writeDrafts(this.run, drafts, this.failures);
    return this;
  }

  /** Each row is read just as it is applied: all of them and a long list would not fit side by side. */
  private async plan(listId: string, results: SyncResult[]): Promise<SyncPlan> {
    const columns = await this.run.lookups.columns(listId);
    const reader = new ContactRowReader(columns);
    const list = { listId, columns, contacts: await this.knownContacts(listId, reader) };
    const options = { mode: this.mode, dryRun: this.run.dryRun };
    const plan = new SyncPlan(options, list, this.survey(reader, results));
    for (const result of results) {
      this.attempt(result, () => {
        const entry = this.read(reader, result);
        if (entry) plan.apply(entry);
        else Object.assign(result, { status: 'skipped', reason: 'This row is empty.' });
      });
    }
    return plan;
  }

  private async knownContacts(listId: string, reader: ContactRowReader): Promise<Contact[]> {
    const [lone, other] = this.results;
    if (!lone || other) return (await this.run.lookups.contacts(listId)).all;
    const entry = this.read(reader, lone);
    return entry ? contactsOfRow(this.run, listId, entry.values, this.isHopeful) : [];
  }

  private survey(reader: ContactRowReader, results: SyncResult[]): Survey {
    const survey: Survey = { objecting: [], namedIds: new Set(), hasConsentField: false };
    for (const result of results) {
      const { customId, objection, hasConsentField } = reader.glance(this.rowOf(result)) ?? {};
      if (customId && isGuid(customId)) survey.namedIds.add(idKey(customId));
      if (hasConsentField) survey.hasConsentField = true;
      const entry = objection && ifReadable(() => this.read(reader, result));
      if (entry) survey.objecting.push(entry);
    }
    return survey;
  }

  private read(reader: ContactRowReader, result: SyncResult): Entry | undefined {
    const values = reader.read(this.rowOf(result));
    if (!values) return undefined;
    result.customId = values.customId ?? null;
    result.phoneNumber = values.number.phone?.number ?? null;
    result.phoneField = values.number.path ?? null;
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
      this.fail(result, error);
    }
  }

  private fail(result: SyncResult, error: unknown): void {
    const { kind, reason } = this.failures.noteRow(error, result.row);
    fail([result], { kind: kind === 'rejected' ? kind : 'notDone', reason });
  }
}

/** Whether a lone row failed in a way that knowing who has its number could change or explain. */
function needsScan({ failures, results: [result, other] }: ContactSync): boolean {
  if (other) return false;
  const error = failures.first?.error;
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
  const { results, failures } = needsScan(first)
    ? await new ContactSync(run, rows, mode, false).sync()
    : first;

  // Without this, a retry would report the contacts that the first try made as unchanged.
  for (const result of failures.first ? results : []) {
    if (['created', 'updated', 'removed'].includes(result.status))
      run.journal[result.row - 1] = result;
  }
  return toReport(results, failures);
}
