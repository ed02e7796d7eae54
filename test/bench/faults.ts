import fc from 'fast-check';
import { runMain } from '../../scripts/lib/shell';
import { judgeRepeatedRuns, repeatedRuns } from '../support/repeated-runs';

// The fault test of repeated runs, with as many schedules as the first argument says.
runMain(async () => {
  const numRuns = Number(process.argv[2] ?? 100_000);
  const statuses = {};
  const property = fc.asyncProperty(repeatedRuns, async (schedule) => {
    for (const status of await judgeRepeatedRuns(schedule))
      statuses[status] = (statuses[status] ?? 0) + 1;
  });
  await fc.assert(property, { seed: 7, numRuns });
  console.log(`${numRuns} schedules: no double, and no false skip.`, statuses);
});
