import { ApiError, MismatchError, onCode, toError, UnknownOutcomeError } from '../errors';
import { NO_SUCH } from '../errors/codes';
import type { Finding } from '../errors/findings';
import { LIMITS } from '../limits';
import { chunk, groupBy, mapLimited } from '../model/batching';
import { phoneKey, spellingKey } from '../model/keys';
import { expectStored } from '../resources/echo';
import { warn } from '../run/ledger';
import type { Run } from '../run/run';
import { Adder, refusal } from './add';
import {
  changesOf,
  type Draft,
  firstRow,
  isRenumbered,
  NO_CHANGES,
  sameValue,
  storedValue,
  type SyncLedger,
  type SyncResult,
} from './draft';

/** Changes and removes contacts that are in a list, one request for each. */
class Updater {
  /** The service answers the same whether or not it took the values, so the first update is read back. */
  private isProven = false;
  private blocked?: Finding;

  constructor(
    private readonly run: Run,
    private readonly ledger: SyncLedger,
  ) {}

  async updateAll(drafts: Draft[], concurrency: number): Promise<void> {
    const rest = [...drafts];
    while (!this.isProven && !this.blocked && !this.ledger.halted && rest.length > 0)
      await this.update(rest.shift() as Draft);
    await mapLimited(rest, concurrency, (draft) => this.update(draft));
  }

  remove(draft: Draft): Promise<void> {
    return this.attempt(draft, this.ledger.halted, () =>
      // A sync of another list may have deleted them a moment ago.
      this.run.client.contacts.delete(draft.customId).catch(onCode([NO_SUCH.contact], undefined)),
    );
  }

  private update(draft: Draft): Promise<void> {
    return this.attempt(draft, this.blocked ?? this.ledger.halted, async () => {
      const fields = Object.fromEntries(changesOf(draft));
      const saved = await this.run.client.contacts.update(draft.customId, fields);
      if (!this.isProven) await this.readBack(draft);
      if (isRenumbered(draft))
        expectStored('rowData', spellingKey(draft.phoneNumber), spellingKey(saved.phoneNumber));
      const isOwn = phoneKey(saved.phoneNumber) === phoneKey(draft.phoneNumber);
      for (const result of isOwn ? [] : draft.results) {
        warn(
          result,
          'shared_id',
          `Another list has this Custom ID for ${saved.phoneNumber}, and that contact was changed too. Give each person an ID of their own.`,
        );
      }
    });
  }

  private async readBack(draft: Draft): Promise<void> {
    const { client, lookups } = this.run;
    const { listId, customId, mobileColumn } = draft;
    const stored = await client.contacts
      .get(listId, customId, await lookups.columns(listId))
      .catch((error: unknown) => {
        throw new UnknownOutcomeError(
          `The update could not be confirmed. ${toError(error).message} Running it again is safe, and settles it.`,
        );
      });
    // The service may tidy a value, so any change from the old one counts as proof.
    this.isProven = changesOf(draft).some(
      ([name]) => !sameValue(storedValue({ stored, mobileColumn }, name), storedValue(draft, name)),
    );
    if (this.isProven) return;
    const message = `SentlyPlus did not store the update of row ${firstRow(draft)}, so this one was not tried. See the error of that row.`;
    this.blocked = { code: 'not_tried', message };
    throw new MismatchError('rowData');
  }

  private async attempt(
    draft: Draft,
    obstacle: Finding | undefined,
    write: () => Promise<void>,
  ): Promise<void> {
    if (this.ledger.leave(draft.results, obstacle)) return;
    try {
      await write();
      this.ledger.noteSuccess();
    } catch (error) {
      const cause = error instanceof ApiError ? refusal(error, error.rowErrors) : error;
      this.ledger.fail(draft.results, cause, 'request');
    }
  }
}

type Work = Record<'added' | 'renumbered' | 'edited' | 'removed', Draft[]>;

const PREVIEWED: Partial<Record<SyncResult['status'], SyncResult['status']>> = {
  created: 'would_create',
  updated: 'would_update',
  removed: 'would_remove',
};

function sortWork(drafts: Draft[], ledger: SyncLedger): Work {
  const work: Work = { added: [], renumbered: [], edited: [], removed: [] };
  for (const draft of drafts) {
    if (!draft.stored) work.added.push(draft);
    else if (draft.isRemoved) work.removed.push(draft);
    else if (isRenumbered(draft)) work.renumbered.push(draft);
    else if (changesOf(draft).length > 0) work.edited.push(draft);
    // Rows whose changes a later row undid.
    if (draft.results.length > 1 && !draft.isRemoved && changesOf(draft).length === 0)
      for (const result of draft.results)
        ledger.mark(Object.assign(result, NO_CHANGES), 'unchanged');
  }
  return work;
}

export async function writeDrafts(run: Run, drafts: Draft[], ledger: SyncLedger): Promise<void> {
  const { added, renumbered, edited, removed } = sortWork(drafts, ledger);
  if (run.dryRun) {
    for (const result of drafts.flatMap(({ results }) => results))
      ledger.restate(result, PREVIEWED[result.status] ?? result.status);
    return;
  }
  const [updater, adder] = [new Updater(run, ledger), new Adder(run, ledger)];
  const perList = [...groupBy(added, ({ listId }) => listId).values()];
  const batches = perList.flatMap((group) => chunk(group, LIMITS.batchSize));

  await mapLimited(removed, run.concurrency, (draft) => updater.remove(draft));
  // In turn: a number that one contact gives up may be the one that the next takes.
  await updater.updateAll(renumbered, 1);
  await updater.updateAll(edited, run.concurrency);
  await mapLimited(batches, run.concurrency, (batch) => adder.add(batch));
}
