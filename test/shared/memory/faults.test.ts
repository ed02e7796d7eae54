import fc from 'fast-check';
import { judgeRepeatedRuns, repeatedRuns, TWICE } from '../../support/repeated-runs';

const SEEDED = { seed: 7, numRuns: 1_000 };

test('through 1,000 schedules of repeated, overlapping and cut-off runs, nobody is texted twice or skipped in error', async () => {
  const outcomes = new Set();
  await fc.assert(
    fc.asyncProperty(repeatedRuns, async (schedule) => {
      for (const status of await judgeRepeatedRuns(schedule)) outcomes.add(status);
    }),
    SEEDED,
  );
  expect([...outcomes].sort()).toEqual(['not_sent', 'rejected', 'sent', 'skipped', 'unknown']);
}, 300_000);

test('with a memory that forgets, the same schedules text someone twice', async () => {
  const property = fc.asyncProperty(repeatedRuns, (schedule) =>
    judgeRepeatedRuns(schedule, { forgets: true }).then(
      () => true,
      ({ message }) => message !== TWICE,
    ),
  );
  expect((await fc.check(property, { ...SEEDED, endOnFailure: true })).failed).toBe(true);
});
