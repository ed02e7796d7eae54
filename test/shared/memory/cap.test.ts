import { skippedOutput } from 'sentlyplus-core/hosted';
import { describeCap } from '../../support/cap-contract';
import { times } from '../../support/data';
import { KIM, withSends } from '../../support/sends';

describe("in n8n's database", () =>
  describeCap(() => ({ world: withSends() }), { knowsJobs: false }));

describe.each(['n8n', 'zapier'])('in a list, in %s', (app) =>
  describeCap(() => {
    const world = withSends(app);
    return { world, fields: { rememberIn: world.listOf([]).id } };
  }),
);

test("a list's full row drops its short windows, and keeps the cap", async () => {
  const { send, listOf } = withSends();
  const row = { to: KIM, rememberIn: listOf([]).id };
  await send('text', { ...row, atMostEvery: '1 year' });
  for (const index of times(45, Number)) await send('text', { ...row, message: `Code ${index}` });
  const { results } = await send('text', { ...row, message: 'New', atMostEvery: '1 year' });
  expect(results[0].reasonCode).toBe('too_soon');
});

test('Send on Change makes one list for its states and its cap, and each step has its own', async () => {
  const { send, host, account } = withSends();
  const row = { to: KIM, state: 'down', atMostEvery: '1 day' };
  await send('change', row);
  const { results } = await send('change', row, { step: host.addStep() });
  const lists = account.store.visibleLists().filter(({ name }) => /^Connector mem/.test(name));
  expect([results[0].status, lists.length]).toEqual(['sent', 1]);
});

test('an alert goes while its memory is down, with a warning', async () => {
  const { send, account, listOf } = withSends();
  const row = { to: KIM, state: 'down', atMostEvery: '1 day', rememberIn: listOf([]).id };
  account.faults.add({ endpoint: 'POST listitem', kind: 'serverError', times: 99 });
  expect((await send('change', row)).results).toMatchObject([
    { status: 'sent', warningCodes: ['not_remembered'] },
  ]);
});

test.each([
  ['n8n', '2 years', /At Most Once Every: "2 years" is more than a year/],
  ['n8n', 90, /has no unit/],
  ['zapier', '90 days', /At Most Once Every needs a list/],
])('in %s with no list, %j is refused', async (app, atMostEvery, words) => {
  expect((await withSends(app).send('text', { atMostEvery })).problem.message).toMatch(words);
});

test("a campaign that is held back has that code in a host's output too", async () => {
  const { send } = withSends();
  await send('campaign', { atMostEvery: '1 day' });
  const { results } = await send('campaign', { atMostEvery: '1 day', message: 'Other words' });
  expect(skippedOutput(results[0])).toMatchObject({ skipped: true, reasonCode: 'too_soon' });
});
