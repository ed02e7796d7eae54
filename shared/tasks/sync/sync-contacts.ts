import { InputError, onCode } from '../../errors';
import { NO_SUCH } from '../../errors/codes';
import { ContactRowReader } from '../../input/record/contact-row';
import type { ContactRow } from '../../input/record/types';
import { hasOtherSpellings, idKey } from '../../model/keys';
import type { Contact } from '../../resources/contacts';
import { groupBy } from '../batching';
import { Failures } from '../failures';
import { readListId } from '../lookups';
import { type Report, toReport } from '../report';
import type { Rows, Run } from '../run';
import { fail } from './draft';
import { harmlessDrafts } from './other-lists';
import { SyncPlan } from './plan';
import { isCollision } from './refusal';
import type { Entry, SyncMode, SyncResult } from './types';
import { writeDrafts } from './write';

/** How much of the list is read. `hopeful` takes a lone row for new unless its ID is known, and lets the service object. */
type Reach = 'hopeful' | 'untilMatch' | 'whole';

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
  readonly results: SyncResult[] = [];

  constructor(
    private readonly run: Run,
    private readonly mode: SyncMode,
    private readonly reach: Reach,
  ) {
    this.failures = new Failures(run.stopOnError);
  }

  async sync(rows: Rows<ContactRow>): Promise<this> {
    const plans: SyncPlan[] = [];
    for (const entries of groupBy(await this.read(rows), ({ listId }) => idKey(listId)).values())
      plans.push(...(await this.plan(entries as [Entry, ...Entry[]])));
    const drafts = await harmlessDrafts(this.run, plans.splice(0), this.failures);
    await writeDrafts(this.run, drafts, this.failures);
    return this;
  }

  private async read(rows: Rows<ContactRow>): Promise<Entry[]> {
    const readers = new Map<string, ContactRowReader>();
    const entries: Entry[] = [];
    for (const [index, row] of rows.entries()) {
      const earlier = this.run.journal[index] as SyncResult | undefined;
      const result = { ...emptySyncResult(index + 1), ...earlier };
      this.results.push(result);
      if (earlier) continue;
      try {
        if (row instanceof Error) throw row;
        const listId = (result.listId = readListId(row.listId));
        const reader =
          readers.get(listId) ?? new ContactRowReader(await this.run.lookups.columns(listId));
        readers.set(listId, reader);
        const values = reader.read(row);
        if (!values) {
          Object.assign(result, { status: 'skipped', reason: 'This row is empty.' });
          continue;
        }
        result.customId = values.customId ?? null;
        result.phoneNumber = values.number.phone?.number ?? null;
        result.phoneField = values.number.path ?? null;
        result.ignoredFields = values.ignoredFields;
        entries.push({ listId, values, result });
      } catch (error) {
        this.fail(result, error);
      }
    }
    return entries;
  }

  private async plan(entries: [Entry, ...Entry[]]): Promise<SyncPlan[]> {
    const { lookups, dryRun } = this.run;
    let plan: SyncPlan;
    try {
      const columns = await lookups.columns(entries[0].listId);
      const contacts = await this.knownContacts(entries[0]);
      plan = new SyncPlan({ mode: this.mode, dryRun }, entries, columns, contacts);
    } catch (error) {
      for (const { result } of entries) this.fail(result, error);
      return [];
    }
    for (const entry of entries) {
      try {
        plan.apply(entry);
      } catch (error) {
        this.fail(entry.result, error);
      }
    }
    return [plan];
  }

  private async knownContacts({ listId, values }: Entry): Promise<Contact[]> {
    const { lookups, dryRun } = this.run;
    if (this.reach === 'whole') return (await lookups.contacts(listId)).all;
    const { customId, objection } = values;
    const phoneNumber = values.number.phone?.number;
    const byId =
      customId === undefined
        ? []
        : await lookups
            .contactByAnySpelling(listId, customId)
            .then((found) => [found], onCode([NO_SUCH.contact], []));
    if (phoneNumber === undefined || byId[0]?.phoneNumber === phoneNumber) return byId;
    const serviceWouldObject = !dryRun && !objection && !hasOtherSpellings(phoneNumber);
    if (this.reach === 'hopeful' && serviceWouldObject) return byId;
    const byPhone = await lookups.contactByPhone(listId, phoneNumber);
    return !byPhone || byPhone.customId === byId[0]?.customId ? byId : [...byId, byPhone];
  }

  private fail(result: SyncResult, error: unknown): void {
    const { kind, reason } = this.failures.noteRow(error, result.row);
    fail([result], { kind: kind === 'rejected' ? kind : 'notDone', reason });
  }
}

/** Whether a lone row failed in a way that knowing who has its number could change or explain. */
function needsScan({ failures, results: [result] }: ContactSync): boolean {
  const error = failures.first?.error;
  return Boolean(result?.phoneNumber) && (error instanceof InputError || isCollision(error));
}

async function syncOne(run: Run, rows: Rows<ContactRow>, mode: SyncMode): Promise<ContactSync> {
  const quick = await new ContactSync(run, mode, 'hopeful').sync(rows);
  return needsScan(quick) ? new ContactSync(run, mode, 'untilMatch').sync(rows) : quick;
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
  const { results, failures } = await (rows.length === 1
    ? syncOne(run, rows, mode)
    : new ContactSync(run, mode, 'whole').sync(rows));

  // Without this, a retry would report the contacts that the first try made as unchanged.
  for (const result of failures.first ? results : []) {
    if (['created', 'updated', 'removed'].includes(result.status))
      run.journal[result.row - 1] = result;
  }
  return toReport(results, failures);
}
