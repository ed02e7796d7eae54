import { NO_SUCH } from '../../errors/codes';
import { InputError, onCode } from '../../errors';
import { type ContactRow, contactRowReader, type ContactValues } from '../../input/contact-row';
import type { Contact } from '../../resources/contacts';
import { idKey } from '../../model/keys';
import { groupBy } from '../batching';
import { Failures } from '../failures';
import { readListId } from '../lookups';
import { type Report, toReport } from '../report';
import type { Rows, Run } from '../run';
import { SyncPlan } from './plan';
import type { Draft, SyncMode, SyncResult } from './types';
import { isCollision, SyncWriter } from './write';

interface Entry {
  listId: string;
  values: ContactValues;
  result: SyncResult;
}

function emptyResult(row: number): SyncResult {
  return {
    row,
    status: 'not_done',
    listId: null,
    customId: null,
    phoneNumber: null,
    isUnsubscribed: false,
    changedFields: [],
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
    /** False: take a lone row's contact for new unless its Custom ID is known, and let the service object. */
    private readonly scan: boolean,
  ) {
    this.failures = new Failures(run.stopOnError);
  }

  async sync(rows: Rows<ContactRow>): Promise<this> {
    const drafts: Draft[][] = [];
    for (const entries of groupBy(await this.read(rows), ({ listId }) => idKey(listId)).values()) {
      drafts.push(await this.plan(entries));
    }
    await new SyncWriter(this.run, this.failures).write(drafts.flat());
    return this;
  }

  private async read(rows: Rows<ContactRow>): Promise<Entry[]> {
    const readers = new Map<string, (row: ContactRow) => ContactValues>();
    const entries: Entry[] = [];
    for (const [index, row] of rows.entries()) {
      const earlier = this.run.journal[index] as SyncResult | undefined;
      const result = earlier ? { ...earlier } : emptyResult(index + 1);
      this.results.push(result);
      if (earlier) continue;
      try {
        if (row instanceof Error) throw row;
        const listId = (result.listId = readListId(row.listId));
        const reader =
          readers.get(listId) ?? contactRowReader(await this.run.lookups.columns(listId));
        readers.set(listId, reader);
        const values = reader(row);
        result.customId = values.customId ?? null;
        result.phoneNumber = values.phoneNumber ?? null;
        result.ignoredFields = values.ignoredFields;
        entries.push({ listId, values, result });
      } catch (error) {
        this.fail(result, error);
      }
    }
    return entries;
  }

  private async plan(entries: Entry[]): Promise<Draft[]> {
    const [{ listId, values }] = entries as [Entry];
    const namedIds = new Set(
      entries.flatMap(({ values: { customId } }) => (customId ? idKey(customId) : [])),
    );
    let plan: SyncPlan;
    try {
      const columns = await this.run.lookups.columns(listId);
      plan = new SyncPlan(
        this.mode,
        listId,
        columns,
        await this.knownContacts(listId, values),
        namedIds,
      );
    } catch (error) {
      for (const { result } of entries) this.fail(result, error);
      return [];
    }
    for (const entry of entries) {
      try {
        plan.apply(entry.values, entry.result);
      } catch (error) {
        this.fail(entry.result, error);
      }
    }
    return plan.drafts;
  }

  private async knownContacts(listId: string, { customId }: ContactValues): Promise<Contact[]> {
    const { client, lookups } = this.run;
    if (this.scan) return (await lookups.contacts(listId)).all;
    if (customId === undefined) return [];
    const contact = client.contacts.get(listId, customId, await lookups.columns(listId));
    return contact.then((found) => [found], onCode([NO_SUCH.contact], []));
  }

  private fail(result: SyncResult, error: unknown): void {
    const { kind, reason } = this.failures.noteRow(error, result.row);
    result.status = kind === 'rejected' ? kind : 'not_done';
    result.reason = reason;
  }
}

/** Whether a lone row failed in a way that knowing the list's numbers could change or explain. */
function needsScan({ failures, results: [result] }: ContactSync): boolean {
  const error = failures.first?.error;
  return Boolean(result?.phoneNumber) && (error instanceof InputError || isCollision(error));
}

/**
 * Brings a list in line with the rows, matching on Custom ID and then on the mobile number, and
 * gives one result per row. It reads each list at most once, and never deletes. It does not throw.
 */
export async function syncContacts(
  run: Run,
  rows: Rows<ContactRow>,
  mode: SyncMode = 'upsert',
): Promise<Report<SyncResult>> {
  const quick = rows.length === 1 ? await new ContactSync(run, mode, false).sync(rows) : undefined;
  const { results, failures } =
    quick && !needsScan(quick) ? quick : await new ContactSync(run, mode, true).sync(rows);

  // Without this, a retry would report the contacts that the first try made as unchanged.
  if (failures.first) {
    for (const result of results) {
      if (result.status === 'created' || result.status === 'updated')
        run.journal[result.row - 1] = result;
    }
  }
  return toReport(results, failures);
}
