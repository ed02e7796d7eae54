import { ifReadable } from '../../input/values';
import { readOptOutCheck } from '../../safeguards/opted-out';
import type { SafeguardRow } from '../../safeguards/rule';
import { Memories } from '../../memory';
import type { Rows, Run } from '../run';
import { optedOutAmong } from './opted-out-among';
import { storedIn } from './stored';

/**
 * For a run that had nobody to check. The month's end clears the opt-outs of direct sends, so they
 * are copied into the memory now. A fault here fails no row, as the next run tries again.
 */
export async function noteOptOuts(run: Run, rows: Rows<SafeguardRow>): Promise<void> {
  const row = rows.find((one): one is SafeguardRow => !(one instanceof Error));
  const check = row && ifReadable(() => readOptOutCheck(row));
  if (!check || run.dryRun || (check.listId === undefined && !run.store)) return;
  const memories = new Memories(run, 1);
  await Promise.allSettled([optedOutAmong(run, [], storedIn(run, memories, check.listId), true)]);
  await memories.finish();
}
