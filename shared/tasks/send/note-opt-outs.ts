import { ifReadable } from '../../input/values';
import { readOptOutCheck } from '../../safeguards/opted-out';
import type { SafeguardRow } from '../../safeguards/rule';
import { SendOnce } from '../once';
import type { Rows, Run } from '../run';

/**
 * For a run that had nobody to check. The month's end clears the opt-outs of direct sends, so they
 * are copied into the memory now. A fault here fails no row, as the next run tries again.
 */
export async function noteOptOuts(run: Run, rows: Rows<SafeguardRow>): Promise<void> {
  const row = rows.find((one): one is SafeguardRow => !(one instanceof Error));
  const check = row && ifReadable(() => readOptOutCheck(row));
  if (!check || (check.listId === undefined && !run.store)) return;
  const once = new SendOnce(run, 1, { whom: 'number' });
  await Promise.allSettled([once.optedOutAmong([], check.listId)]);
  await once.finish();
}
