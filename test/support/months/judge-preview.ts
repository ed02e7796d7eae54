import { TEST_NUMBERS } from '../../../sandbox/settings';
import { hasFailed } from './record';

/** What only the service, a rival or a Zap's time limit can decide. */
const metSurprise = (run) =>
  run.isTroubled ||
  run.hasCompany ||
  run.handovers.some(hasFailed) ||
  run.linesTo.has(TEST_NUMBERS.rejected) ||
  run.results.some(({ reason }) => /time allowed for this step/.test(reason));

/** A preview just before a run gave the statuses of that run's first try, and left nothing behind. */
export function* judgePreview(_record, run) {
  if (!run.foretold) return;
  if (run.foretold.left.length > 0) yield ['a preview left something behind', run.foretold.left];
  if (metSurprise(run)) return;
  run.foretold.wasCompared = true;
  const { firstTry } = run.foretold;
  // Requests under way at once share the last places of a Daily Limit in no fixed order.
  if (firstTry.some(({ reason }) => reason?.startsWith('Daily Limit'))) {
    const count = (results, wanted) => results.filter(({ status }) => status === wanted).length;
    if (count(run.foretold.results, 'ready') !== count(firstTry, run.isPreview ? 'ready' : 'sent'))
      yield ['a preview miscounted the Daily Limit'];
    return;
  }
  for (const [index, result] of firstTry.entries()) {
    const { status, reason } = run.foretold.results[index];
    // A new step's preview goes on past a bad row, and says that the run would stop there.
    if (result.reasonCode === 'not_tried' && run.foretold.forecast) continue;
    if (status !== (result.status === 'sent' ? 'ready' : result.status))
      yield [
        `a preview said ${status}, and the run ${result.status}`,
        { ...result, line: run.lines[result.row - 1], was: reason },
      ];
  }
}
