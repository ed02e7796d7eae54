import { DateTime } from 'luxon';
import { LIST_ID, phone, textedNumbers, writesIn } from '../../support/data';
import { useStack } from '../support/stack';
import {
  pick,
  rowsWorkflow,
  runRows,
  sendStep,
  step,
  VERSION_3,
  VERSION_4,
  VERSION_5,
} from '../support/workflows';

const stack = useStack();
const SYDNEY = { settings: { timezone: 'Australia/Sydney' } };
const CLICKS = /choose Settings, pick a Timezone/;

const campaign = (parameters, version = VERSION_4) =>
  step(
    'campaign',
    'sendToList',
    { listId: pick(LIST_ID), sender: pick('FernCafe'), message: 'Cake', ...parameters },
    version,
  );

const reminders = (parameters) =>
  step(
    'sms',
    'sendReminders',
    {
      ...{ sender: pick('FernCafe'), to: '={{ $json.to }}', message: 'See you.' },
      ...{ eventTime: '={{ $json.at }}', leadTime: ['1 day'], sendingHours: '00:00-24:00' },
      ...parameters,
    },
    VERSION_4,
  );

beforeEach(() => (stack.sandbox.settings.jobStepMs = 100));

test('a campaign with no credits turns the run red, and goes under its key and name after a top-up', async () => {
  const { settings, store } = stack.sandbox;
  const workflow = await rowsWorkflow(stack, [
    campaign({ options: { name: 'Cake week' }, safeguards: { sendOnceKey: 'cake' } }),
  ]);
  settings.credits = 0;
  expect((await workflow.run()).error.message).toMatch(/too few credits\. Buy credits/);

  settings.credits = 100;
  expect((await workflow.run()).output()).toMatchObject([
    { skipped: false, campaignName: 'Cake week' },
  ]);
  expect((await workflow.run()).output()).toMatchObject([{ skipped: true }]);
  expect(store.texts).toHaveLength(4);
});

test.each([
  [VERSION_4, {}, 'error'],
  [VERSION_4, { checkCredits: false }, 'success'],
  [VERSION_3, {}, 'success'],
])(
  'a text with no credits, in %j with the options %j, ends in %s',
  async (version, options, status) => {
    stack.sandbox.settings.credits = 0;
    expect((await runRows(stack, sendStep({ options }, version), [{ to: phone(0) }])).status).toBe(
      status,
    );
  },
);

describe('in a workflow whose zone was never set', () => {
  const hours = { safeguards: { sendingHours: '09:00-20:00' } };
  const tomorrow = `${DateTime.now().plus({ days: 2 }).toISODate()} 10:00`;

  test.each([
    ["a campaign's hours", campaign(hours)],
    ['a Send At', sendStep({ options: { sendAt: tomorrow } }, VERSION_4)],
    ["a booking's time", reminders()],
  ])('%s are refused, with the clicks', async (_what, node) => {
    const rows = [{ to: phone(0), at: tomorrow }];
    expect((await runRows(stack, node, rows)).error.message).toMatch(CLICKS);
    expect(stack.sandbox.store.jobs.size).toBe(0);
  });

  test.each([
    [
      'Recipient Time Zone',
      campaign({ safeguards: { ...hours.safeguards, recipientTimeZone: 'Australia/Sydney' } }),
      {},
    ],
    [
      'New York, once it is chosen',
      campaign(hours),
      { settings: { timezone: 'America/New_York' } },
    ],
    ['version 3', campaign(hours, VERSION_3), {}],
  ])('a campaign goes with %s', async (_what, node, options) => {
    expect((await runRows(stack, node, undefined, options)).error).toBeUndefined();
    expect(stack.sandbox.store.jobs.size).toBe(1);
  });
});

test('a rehearsal of reminders follows their times, and sends nothing', async () => {
  const inHours = (hours) => DateTime.now().plus({ hours }).toISO();
  const rows = [3, 72].map((hours) => ({ to: phone(hours), at: inHours(hours) }));
  const run = await runRows(stack, reminders({ options: { dryRun: true } }), rows, SYDNEY);

  expect([run.output(), run.output('Step', 1)]).toMatchObject([
    [{ status: 'ready' }],
    [{ status: 'not_due' }],
  ]);
  expect(run.runData.Step[0].hints.map(({ message }) => message).join()).toMatch(
    /This is a preview/,
  );
  expect(writesIn(stack.sandbox)).toEqual([]);
});

test.each([
  [{ allowedCountries: [] }, /Allowed Countries: .* left empty/],
  [{ rememberIn: { __rl: true, mode: 'list', value: '' } }, /Remember In: .* left empty/],
  [{ sendOnceKey: '=shipped {{ $json.id }} today' }, /Send Once Key: a mapped part/],
])('version 4 refuses %j, and version 3 sends as it did', async (safeguards, words) => {
  const rows = [{ to: '+6581234567' }];
  expect((await runRows(stack, sendStep({ safeguards }, VERSION_4), rows)).error.message).toMatch(
    words,
  );
  expect(textedNumbers(stack.sandbox)).toEqual([]);

  await runRows(stack, sendStep({ safeguards }, VERSION_3), rows);
  expect(textedNumbers(stack.sandbox)).toEqual(['+6581234567']);
});

test('items and errors carry their codes, and a failed expression is no fault in the row of someone who said no', async () => {
  await runRows(stack, step('contact', 'addToDoNotText', { phoneNumber: phone(1) }, VERSION_5));
  const rows = [
    { to: phone(0), name: 'Kim' },
    { to: phone(1) },
    { to: phone(2) },
    { to: 'none', name: 'Lee' },
  ];
  const message = '={{ $json.name ? "Hi " + $json.name : $("No such node").item.json.name }}';
  const parameters = { purpose: 'notice', to: '={{ $json.to }}', message };

  const failed = await runRows(stack, sendStep(parameters, VERSION_5), rows);
  expect(failed.error).toMatchObject({
    message: expect.stringMatching(/^Row 3: Message: the expression failed/),
    context: { reasonCode: 'bad_value' },
  });

  const goesOn = { ...VERSION_5, onError: 'continueRegularOutput' };
  const run = await runRows(stack, sendStep(parameters, goesOn), rows);
  expect(run.output().map((json) => (json.details ?? json).reasonCode)).toEqual([
    null,
    'do_not_text',
    'bad_value',
    'bad_number',
  ]);
});

test.each([VERSION_4, VERSION_5])(
  'a failed expression is no fault in a campaign that has gone: %j',
  async (version) => {
    const message = '={{ $json.cake ?? $("No such node").item.json.cake }}';
    const safeguards = {
      sendOnceKey: '={{ $json.week }}',
      rememberIn: pick(stack.sandbox.store.addList('Memory').id),
    };
    const parameters =
      version === VERSION_5 ? { purpose: 'notice', sendOnceKey: safeguards.sendOnceKey } : {};
    const weekly = campaign({ message, safeguards, ...parameters }, version);
    await runRows(stack, weekly, [{ week: 'week 1', cake: 'Plum cake' }]);

    const again = await runRows(stack, weekly, [{ week: 'week 1' }]);
    expect(again.output()).toMatchObject([{ status: 'skipped', reasonCode: 'repeat' }]);
    const next = await runRows(stack, weekly, [{ week: 'week 2' }]);
    expect(next.error.message).toMatch(/Message: the expression failed/);
    expect(stack.sandbox.store.jobs.size).toBe(1);
  },
);

test('Preview Campaign gives every row, though one is bad', async () => {
  const parameters = { source: 'text', listId: pick(LIST_ID), message: '={{ $json.text }}' };
  const preview = step('campaign', 'preview', parameters, VERSION_5);
  const run = await runRows(stack, preview, [{ text: '' }, { text: 'Cake' }], SYDNEY);
  expect(run.output()).toMatchObject([
    { status: 'rejected', warningCodes: ['would_fail'] },
    { listId: LIST_ID, reason: null },
  ]);
  expect(writesIn(stack.sandbox)).toEqual([]);
});

test('version 5 refuses a typed Send At in the small hours, which version 4 sends with a warning', async () => {
  const day = DateTime.now().setZone('Australia/Sydney').plus({ days: 2 }).toISODate();
  const run = (version, purpose) =>
    runRows(
      stack,
      sendStep({ purpose, to: phone(0), options: { sendAt: '={{ $json.at }}' } }, version),
      [{ at: `${day} 04:30` }],
      SYDNEY,
    );

  expect((await run(VERSION_5, 'notice')).error).toMatchObject({
    message: expect.stringContaining('is at night'),
    context: { reasonCode: 'bad_time' },
  });
  expect((await run(VERSION_4)).output()).toMatchObject([
    { status: 'sent', warningCodes: expect.arrayContaining(['bad_time']) },
  ]);
});
