import { judgeDoubles } from './judge-doubles';
import { judgePreview } from './judge-preview';
import { judgeSafeguards } from './judge-safeguards';
import { judgeSkips } from './judge-skips';
import { judgeStatuses } from './judge-statuses';
import { PROMISES } from './promises';

/** A run that sends nothing adds nothing, apart from the store's markers. */
function* judgeGrowth(_record, run) {
  const mayAdd =
    run.handovers.length > 0 ||
    run.isTroubled ||
    run.hasCompany ||
    run.results.some(({ reason }) => /blocked/.test(reason));
  if (mayAdd || !(run.growth > 0)) return;
  run.step.idleGrowth = (run.step.idleGrowth ?? 0) + run.growth;
  if (run.step.idleGrowth > PROMISES.markers)
    yield ['a run that sent nothing added entries', run.growth];
}

/** Gives each broken promise of a run as [kind, detail]. It reads the sandbox's record, and no memory. */
export function judge(record, run) {
  const strangers = run.handovers.filter(({ line }) => !line || run.isPreview);
  if (strangers.length > 0) return strangers.map(({ to }) => ['a text that no row asked for', to]);
  const judges = [judgeDoubles, judgeSafeguards];
  // A run that crashed reported nothing.
  if (run.results) judges.push(judgeStatuses, judgeSkips, judgeGrowth, judgePreview);
  return judges.flatMap((one) => [...one(record, run)]);
}
