import { bannersOf } from '../../nodes/SentlyPlus/banners';
import {
  actions,
  addAllToDoNotText,
  previewSend,
  runRows,
  sendBulk,
  sendReminders,
  syncContacts,
} from '../../shared/hosted';
import { setUp } from '../support/core';
import { LIST_ID, phone } from '../support/data';

const ZONE = 'Australia/Sydney';
const PREVIEW = 'This is a preview, and nothing was sent or changed.';
const text = (more) => ({ to: phone(0), message: 'Hi', sender: 'FernCafe', ...more });
const asRows = (action) => (run, rows) => runRows(run, action, rows);

async function banners(task, rows, { dryRun, run, clock } = setUp()) {
  const { results } = await task(run({ timeZone: ZONE, dryRun }), rows);
  const preview = dryRun ? 'switch' : task === previewSend ? 'operation' : undefined;
  return bannersOf(results, clock.now, ZONE, { preview, formWarnings: [] }).map(
    ({ message }) => message,
  );
}

test('a plain send has none', async () => {
  expect(await banners(sendBulk, [text()])).toEqual([]);
});

test('a skip gives its reason, the commonest first', async () => {
  const rows = [{ to: '', message: '' }, text(), text(), text()];

  expect(await banners(sendBulk, rows)).toEqual([
    expect.stringMatching(/^Skipped: 2\. Row 2 has the same text/),
    'Skipped: 1. This row is empty.',
  ]);
});

test('many reasons stay within three banners, which count every row', async () => {
  const rows = [0, 1, 2, 3, 4].flatMap((index) => [
    text({ to: phone(index) }),
    text({ to: phone(index) }),
  ]);

  expect(await banners(sendBulk, rows)).toEqual([
    expect.stringMatching(/^Skipped: 1\./),
    expect.stringMatching(/^Skipped: 1\./),
    expect.stringMatching(/^Also skipped: 3\./),
  ]);
});

describe("a time is given on the workflow's clock", () => {
  const sendAt = '2027-01-15 09:00';
  const WHEN = 'on Fri 15 Jan 2027, 09:00 (Australia/Sydney).';

  test.each([
    ['a text', sendBulk, text({ sendAt }), `Scheduled, not sent yet. The text will go ${WHEN}`],
    ['a preview', previewSend, text({ sendAt }), `The text would go ${WHEN}`],
    [
      'a campaign',
      asRows(actions.sendToList),
      text({ listId: LIST_ID, sendAt }),
      `Scheduled, not sent yet. The text will go ${WHEN}`,
    ],
  ])('for %s', async (_what, task, row, banner) => {
    const preview = task === previewSend ? [PREVIEW] : [];
    expect(await banners(task, [row])).toEqual([...preview, banner]);
  });

  test('for several, from the first to the last', async () => {
    const rows = [text({ sendAt: '2027-01-16 10:00' }), text({ sendAt }), text({ to: phone(1) })];

    expect(await banners(sendBulk, rows)).toEqual([
      expect.stringMatching(/2 texts will go between Fri 15 Jan.*09:00.* and Sat 16 Jan.*10:00/),
    ]);
  });
});

test.each([
  ['sent', sendBulk, [{}], 'The text was sent, with a warning: '],
  [
    'scheduled',
    sendBulk,
    [{ sendAt: '2027-01-15 09:00' }],
    'The text was scheduled, with a warning: ',
  ],
  ['previewed', previewSend, [{}], ''],
  ['rejected', sendBulk, [{ allowedCountries: 'NZ' }], 'The text was not sent in this run. '],
  ['partly sent', sendBulk, [{}, {}], '1 of the 2 texts with this warning was sent: '],
])('a warning says that its text was %s', async (_what, task, rows, opening) => {
  const shown = await banners(
    task,
    rows.map((row) => text({ message: 'Hi undefined', ...row })),
  );

  expect(
    shown
      .filter((banner) => banner.includes('"undefined"'))
      .map((banner) => banner.split('The text holds')[0]),
  ).toEqual([opening]);
});

test('a row that gets no reminder is not hidden by the warnings of those that do', async () => {
  const booking = (more) =>
    text({ eventTime: '2027-01-15 11:00', leadTime: '1 day', rememberIn: 'unread', ...more });
  const rows = [
    ...['Sick', 'Dr out', 'Late'].map((bookingStatus, index) =>
      booking({ to: phone(index), bookingStatus }),
    ),
    booking({ eventTime: 'Friday' }),
  ];

  expect((await banners(sendReminders, rows)).slice(1, 4)).toEqual([
    expect.stringContaining('Row 4 gets no reminder.'),
    expect.stringContaining('"Sick"'),
    expect.stringMatching(/^Other warnings: 2\./),
  ]);
});

test('rows that their status or a stop leaves out are counted in one banner each', () => {
  const skipped = (row, reasonCode, more) => ({ row, status: 'skipped', reasonCode, ...more });
  const statuses = ['Draft', 'Paid', 'Void', 'Paid', null];
  const results = [
    ...statuses.map((bookingStatus) => skipped(1, 'booking_off', { bookingStatus })),
    ...[6, 7].map((row) => skipped(row, 'stopped', { reason: `Stop When is "${row}".` })),
  ];
  expect(bannersOf(results, 0, 'UTC').map(({ message }) => message)).toEqual([
    'Skipped for their status: 2 "Paid", 1 "Draft", 1 "Void", 1 with none.',
    'Skipped: 2. In row 6, for one: Stop When is "6".',
  ]);
});

describe('every preview says so, once', () => {
  const booking = text({ eventTime: '2027-03-01 11:00', leadTime: '1 day', rememberIn: 'unread' });

  test.each([
    ['a sync', syncContacts, { listId: LIST_ID, phoneNumber: phone(0) }],
    [
      'a sync with nothing to change',
      syncContacts,
      { listId: LIST_ID, phoneNumber: '+61491570156' },
    ],
    ['reminders with none due', sendReminders, booking],
    ['a send that skips all', sendBulk, { to: '', message: '' }],
    ['a send with a warning', sendBulk, text({ message: 'Hi undefined' })],
    ['a campaign', asRows(actions.sendToList), text({ listId: LIST_ID })],
  ])('%s', async (_what, task, row) => {
    const [first, ...others] = await banners(task, [row], { ...setUp(), dryRun: true });

    expect(first).toBe(`${PREVIEW} To run it for real, turn off Preview Only.`);
    expect(others.join()).not.toContain('preview');
  });
});

test.each([
  [false, 'Deleted'],
  [true, 'A real run would delete'],
])('a sync names the contacts that it deletes (preview: %s)', async (dryRun, verb) => {
  const rows = [
    ['+61491570156', 'no'],
    ['+61491570157', 'no'],
    [phone(0), 'yes'],
  ].map(([phoneNumber, ok]) => ({
    listId: LIST_ID,
    phoneNumber,
    record: { ok },
    consentField: 'ok',
    removeWithoutConsent: true,
  }));

  expect(await banners(syncContacts, rows, { ...setUp(), dryRun })).toContain(
    `${verb} 2 contacts without consent, from every list: +61491570156, +61491570157.`,
  );
});

test('Remove from Do Not Text names the numbers that it did not find, and only those', async () => {
  const world = setUp();
  await addAllToDoNotText(world.run(), [{ phoneNumber: phone(0) }]);
  const rows = [0, 1].map((index) => ({ phoneNumber: phone(index) }));

  expect(await banners(asRows(actions.removeFromDoNotText), rows, world)).toEqual([
    expect.stringContaining(`Not found on Do Not Text, so not removed: ${phone(1)}. Check`),
  ]);
});

test('a preview of a campaign that Do Not Text would stop says so, and gives no time for it', async () => {
  const world = setUp();
  const preview = () =>
    banners(
      asRows(actions.previewCampaign),
      [{ campaignId: 1, sendAt: '2027-01-15 09:00' }],
      world,
    );
  expect(await preview()).toEqual([expect.stringMatching(/^The text would go on/)]);
  await addAllToDoNotText(world.run(), [{ phoneNumber: '+61491570156' }]);

  expect(await preview()).toEqual([
    expect.stringMatching(/^A real run would not send this campaign\. .*\+61491570156/),
  ]);
});
