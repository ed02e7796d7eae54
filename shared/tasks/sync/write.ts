import { LIMITS } from '../../limits';
import { chunk, groupBy, mapLimited } from '../../model/batching';
import type { Failures } from '../failures';
import type { Run } from '../run';
import { Adder } from './add';
import { changesOf, isRenumbered } from './draft';
import type { Draft, SyncResult } from './types';
import { Updater } from './update';

type Work = Record<'added' | 'renumbered' | 'edited' | 'removed', Draft[]>;

const PREVIEWED: Partial<Record<SyncResult['status'], SyncResult['status']>> = {
  created: 'would_create',
  updated: 'would_update',
  removed: 'would_remove',
};

function sortWork(drafts: Draft[]): Work {
  const work: Work = { added: [], renumbered: [], edited: [], removed: [] };
  for (const draft of drafts) {
    if (!draft.stored) work.added.push(draft);
    else if (draft.isRemoved) work.removed.push(draft);
    else if (isRenumbered(draft)) work.renumbered.push(draft);
    else if (changesOf(draft).length > 0) work.edited.push(draft);
    // Rows whose changes a later row undid.
    if (draft.results.length > 1 && !draft.isRemoved && changesOf(draft).length === 0)
      for (const result of draft.results)
        Object.assign(result, { status: 'unchanged', changedFields: [], changes: [] });
  }
  return work;
}

export async function writeDrafts(run: Run, drafts: Draft[], failures: Failures): Promise<void> {
  const { added, renumbered, edited, removed } = sortWork(drafts);
  if (run.dryRun) {
    for (const result of drafts.flatMap(({ results }) => results))
      result.status = PREVIEWED[result.status] ?? result.status;
    return;
  }
  const [updater, adder] = [new Updater(run, failures), new Adder(run, failures)];
  const perList = [...groupBy(added, ({ listId }) => listId).values()];
  const batches = perList.flatMap((group) => chunk(group, LIMITS.batchSize));

  await mapLimited(removed, run.concurrency, (draft) => updater.remove(draft));
  // In turn: a number that one contact gives up may be the one that the next takes.
  await updater.updateAll(renumbered, 1);
  await updater.updateAll(edited, run.concurrency);
  await mapLimited(batches, run.concurrency, (batch) => adder.add(batch));
}
