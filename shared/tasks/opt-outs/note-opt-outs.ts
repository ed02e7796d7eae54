import { ifReadable } from '../../input/values';
import { skipsOptedOut } from '../../safeguards/do-not-text';
import type { SafeguardRow } from '../../safeguards/rule';
import type { Rows, Run } from '../run';
import { withLinks } from './entries';
import { jobsWithOptOuts } from './jobs';

/**
 * For a run that may have had nobody to check. The month's end clears the opt-outs of direct sends,
 * so they are copied now. A fault here fails no row, as the next run tries again.
 */
export async function noteOptOuts(run: Run, rows: Rows<SafeguardRow>): Promise<void> {
  const row = rows.find((one): one is SafeguardRow => !(one instanceof Error));
  if (run.dryRun || !row || !ifReadable(() => skipsOptedOut(row))) return;
  await Promise.allSettled([jobsWithOptOuts(run).then((jobs) => jobs[0] && withLinks(run, []))]);
}
