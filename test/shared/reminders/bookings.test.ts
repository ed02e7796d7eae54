import { addSampleBookings } from '../../../sandbox/calendar';
import { InputError } from 'sentlyplus-core/hosted';
import { phone } from '../../support/data';
import { setUpReminders, statusesOf, SYDNEY } from '../../support/reminders';

const NOON = '2027-01-14 12:00';
const DUE = '2027-01-15 11:00';

describe('Status', () => {
  const statusOf = async (bookingStatus, skipStatuses) =>
    statusesOf(
      await setUpReminders().runAt(NOON, [{ eventTime: DUE, bookingStatus, skipStatuses }]),
    )[0];

  test.each(
    [
      ...[
        'Cancelled',
        'canceled',
        ' CANCELLED ',
        'cAnCeLLed',
        'No-Show',
        'no show',
        'NO_SHOW',
        'noShow',
      ],
      ...[
        'Declined',
        'CANCELLED_BY_SELLER',
        'Canceled (client)',
        'lateCancel',
        '❌ Cancelled',
        'Void',
        'Annulé',
        'Early cancellation',
        'No - cancel',
        'Failed to attend',
        'Slot free, cancelled',
        'Free - Cancelled',
        'Gluten free; no-show',
        'Won’t attend',
        'Cxld',
        'cx',
        'Cancled',
        'canc.',
        'NS',
        'Deceased',
        'Confirmed - no texts pls',
        'Confirmed - call only, no SMS',
        'Confirmed - wrong number',
        'Do not text',
        'Booked in error',
        'Waitlist',
        '❌',
        'Отменено',
      ],
      [['Paid', 'Cancelled']],
    ].map((status) => [status].flat()),
  )('%j is skipped', async (status) => expect(await statusOf(status)).toBe('skipped'));

  test.each([
    undefined,
    null,
    '',
    'Confirmed',
    'tentative',
    'Not cancelled',
    'Uncancelled',
    'Free cancellation',
    'Rescheduled',
    'Cancer screening',
    'From waitlist',
    1,
  ])('%j is reminded', async (status) => expect(await statusOf(status)).toBe('sent'));

  test.each([
    ['ON HOLD', 'waitlist, on-hold', 'skipped'],
    ['Cancelled', 'waitlist', 'skipped'],
    ['Paid', 'paid', 'skipped'],
    ['Unpaid', 'paid', 'sent'],
    ['Not paid', 'paid', 'sent'],
    ['❌', '❌', 'skipped'],
    [true, 'true', 'skipped'],
    [false, 'true', 'sent'],
    ['N', 'no', 'skipped'],
    ['Yes', 'no', 'sent'],
    ['Confirmed, no insurance', 'no', 'sent'],
    ['No', 'cx', 'rejected'],
    [true, undefined, 'rejected'],
    ['#REF!', undefined, 'rejected'],
    [{ name: 'Cancelled' }, undefined, 'rejected'],
    [new InputError('Status', 'the expression failed.'), undefined, 'rejected'],
  ])('%j, with the words %j, is %s', async (status, words, expected) =>
    expect(await statusOf(status, words)).toBe(expected),
  );

  test('a cancelled row is never a fault, takes no request, and leaves its slot to a new booking', async () => {
    const { runAt, sandbox } = setUpReminders();
    const off = [{ eventTime: DUE }, { eventTime: '', to: 'none' }].map((row) => ({
      ...row,
      bookingStatus: 'Cancelled',
    }));
    expect([(await runAt(NOON, off)).problem, sandbox.requests]).toEqual([undefined, []]);
    const alone = await runAt(NOON, [...off, { eventTime: 'TBC' }]);
    expect(alone.problem).toBeUndefined();
    expect(alone.results[0]).toMatchObject({
      status: 'skipped',
      reason: 'The booking\'s status is "Cancelled".',
      phoneNumber: '+61491570156',
      eventTime: '2027-01-15T00:00:00.000Z',
    });
    expect(statusesOf(await runAt(NOON, [...off, { eventTime: DUE }]))).toEqual([
      'skipped',
      'skipped',
      'sent',
    ]);
  });
});

test('a booking that another row gives as cancelled is not reminded, unless it has moved', async () => {
  const rows = [
    { bookingId: 'B1', eventTime: DUE, bookingStatus: 'confirmed' },
    { bookingId: 'B1', eventTime: DUE, bookingStatus: 'cancelled' },
    { bookingId: 'B1', eventTime: '2027-01-15 10:00' },
  ];
  expect(statusesOf(await setUpReminders().runAt(NOON, rows))).toEqual([
    'skipped',
    'skipped',
    'sent',
  ]);
});

test("a person's second booking goes before someone else's later one", async () => {
  const rows = [
    { to: phone(1), eventTime: '2027-01-15 11:30' },
    { to: phone(2), eventTime: '2027-01-15 10:00' },
    { to: phone(2), eventTime: '2027-01-15 09:00' },
  ].map((row) => ({ ...row, message: 'At *|Time|*', dailyLimit: 2 }));
  expect(statusesOf(await setUpReminders().runAt(NOON, rows)).slice(1)).toEqual(['sent', 'sent']);
});

test.each([
  [{ eventTime: '15 Jan 2027 2:30' }, /could be am or pm/],
  [{ eventTime: '15 Jan 2027 1:00-2:00' }, /could be am or pm/],
  [{ eventTime: '15 Jan 2027 7:30' }, /could be am or pm/],
  [{ eventTime: DUE, bookingStatus: 'R/S' }, /More Statuses to Skip/],
  [{ eventTime: DUE, leadTime: '48 hours 24 hours' }, /is added up/],
  [{ eventTime: DUE, bookingStatus: 'Rescheduled' }, /More Statuses to Skip/],
])('%j gets a warning', async (row, words) => {
  expect((await setUpReminders().runAt(NOON, [row])).results[0].warning).toMatch(words);
});

test.each([
  [true, 'rejected'],
  [false, 'skipped'],
])('with Strict Checks %s, a date that needs Date Order is %s', async (strictChecks, status) => {
  const rows = [{ eventTime: '15/01/2027 11:00' }, { eventTime: '05/02/2027 11:00' }];
  const report = await setUpReminders().runAt(NOON, rows, { strictChecks });
  expect(statusesOf(report)).toEqual(['sent', status]);
});

describe('All-Day Event', () => {
  const NEW_YORK = 'America/New_York';
  const resultIn = async (timeZone, row) =>
    (
      await setUpReminders({ timeZone }).runAt('2027-01-01 12:00', [
        { to: timeZone === SYDNEY ? phone(1) : '+12025550123', message: 'Due *|Date|*', ...row },
      ])
    ).results[0];

  test.each([
    1799971200000,
    '2027-01-15T00:00:00.000Z',
    '2027-01-14T19:00:00-05:00',
    '2027-01-15T00:00:00-05:00',
    '2027-01-15 00:00:00',
    '2027-01-15 18:30',
    '2027-01-15',
    { dateTime: '2027-01-15T00:00:00.0000000', timeZone: 'UTC' },
    '2027-01-15T00:00:00.0000000',
  ])('%j is the 15th in New York', async (eventTime) => {
    expect(await resultIn(NEW_YORK, { eventTime, allDay: true })).toMatchObject({
      eventTime: '2027-01-15',
      dueAt: '2027-01-14T14:00:00.000Z',
      message: 'Due Friday, January 15',
      warning: null,
    });
  });

  test('an instant that is no midnight has no certain date', async () => {
    expect(
      await resultIn(NEW_YORK, { eventTime: '2027-01-15T02:00Z', allDay: true }),
    ).toMatchObject({
      status: 'rejected',
      reason: expect.stringMatching(/^All-Day Event: .* in doubt/),
    });
  });

  const asked = expect.stringContaining('turn on All-Day Event');
  test.each([
    [SYDNEY, { eventTime: '2027-01-15T00:00:00.000Z' }, null],
    [NEW_YORK, { eventTime: '2027-07-15T00:00:00.000Z' }, asked],
    [NEW_YORK, { eventTime: 1799971200000, sendingHours: '9am-5pm' }, asked],
    [NEW_YORK, { eventTime: '2027-07-15T00:00:00.000Z', allDay: false }, null],
    [NEW_YORK, { eventTime: '2027-07-14T20:00:00-04:00' }, null],
    [NEW_YORK, { eventTime: '2027-07-14 20:00' }, null],
  ])('without it, in %s, %j warns only outside the hours', async (timeZone, row, warning) => {
    expect((await resultIn(timeZone, row)).warning).toEqual(warning);
  });
});

test("a time reader's warning reaches the row", async () => {
  const rows = [{ eventTime: '2027-01-15T03:00:00.0000000' }];
  const { runAt } = setUpReminders();
  expect((await runAt('2027-01-01 12:00', rows)).results).toMatchObject([
    { status: 'not_due', warning: expect.stringContaining('Event Time') },
  ]);
  expect(statusesOf(await runAt('2027-01-01 12:00', rows, { strictChecks: true }))).toEqual([
    'rejected',
  ]);
});

test('the booking that begins first goes first, and the results keep the order of the rows', async () => {
  const { runAt, sandbox } = setUpReminders();
  const rows = ['15 11:00', '15 09:00', '14 12:42'].map((time, index) => ({
    to: phone(index),
    message: 'At *|Time|*',
    eventTime: `2027-01-${time}`,
    dailyLimit: 2,
  }));
  expect(statusesOf(await runAt(NOON, rows, { concurrency: 1 }))).toEqual([
    'not_sent',
    'sent',
    'sent',
  ]);
  expect(sandbox.store.texts.map(({ to }) => to)).toEqual([phone(2), phone(1)]);
});

test.each([{ dailyLimit: 50 }, { shareWithAllSteps: true }])(
  '%j with no Redis is pointed out before a reminder is due',
  async (option) => {
    const { runAt } = setUpReminders({ memory: 'list' });
    expect(
      (await runAt('2027-01-01 12:00', [{ eventTime: DUE, ...option }])).results,
    ).toMatchObject([
      {
        status: 'not_due',
        warning: expect.stringMatching(/will fail when it is due.*needs Redis/),
      },
    ]);
  },
);

test.each([
  { eventTime: '15 Jan 2027 07:30' },
  { eventTime: '15 Jan 2027 7h30' },
  { eventTime: '15 Jan 2027 7:30 to 15:00' },
  { eventTime: '15.01.2027 7:30 Uhr' },
  { eventTime: DUE, bookingStatus: 'Confirmed, paid' },
  { eventTime: DUE, bookingStatus: 'needsAction' },
])('%j gets no warning', async (row) => {
  expect((await setUpReminders().runAt(NOON, [row])).results).toMatchObject([
    { status: 'sent', warning: null },
  ]);
});

test('a weekday is not blamed for a missing year', async () => {
  const { problem } = await setUpReminders().runAt(NOON, [{ eventTime: 'Fri 1/15 10am' }]);
  expect(problem.message).toMatch(/has no year/);
});

test.each([
  ['2027-01-15 1:00', 'rejected'],
  ['Fri 15 Jan 2027 1030', 'rejected'],
  ['1/15/2027 10a', 'rejected'],
  ['15 Jan 2027 02:30', 'rejected'],
  ['Sat 15 Jan 2027 10:30', 'rejected'],
  ['2027-01-20 10a', 'skipped'],
  ['2027-01-10 10a', 'skipped'],
  ['to be confirmed', 'skipped'],
])('with Strict Checks, the unreadable %j is %s, by its date', async (eventTime, status) => {
  const rows = [{ eventTime: DUE }, { eventTime }];
  const report = await setUpReminders().runAt(NOON, rows, { strictChecks: true });
  expect([...statusesOf(report), 'problem' in report]).toEqual([
    'sent',
    status,
    status === 'rejected',
  ]);
});

test.each([
  ['Rescheduled', {}, 'rejected', null],
  ['re-scheduled', { skipStatuses: 'cx' }, 'rejected', null],
  ['Confirmed, moved to Jan 4', {}, 'rejected', null],
  ['R/S', { skipStatuses: 'r/s' }, 'skipped', null],
  ['RESCHEDULED', { remindStatuses: 'rescheduled' }, 'sent', null],
  ['Rescheduled, then cancelled', { remindStatuses: 'rescheduled' }, 'skipped', null],
  ['Confirmed - was no show', { remindStatuses: 'Confirmed - was no show' }, 'sent', null],
  ['Dr out sick', { skipStatuses: 'cx' }, 'sent', expect.stringMatching(/Statuses to Remind/)],
  ['Deposit due', { remindStatuses: 'deposit due' }, 'sent', null],
  ['Booked', { remindStatuses: 'deposit due' }, 'sent', expect.stringMatching(/does not list it/)],
  ['pt in hospital', { remindStatuses: 'confirmed' }, 'rejected', null],
  ['needs to rebook', {}, 'rejected', null],
  ['Arrived', {}, 'skipped', null],
  ['Booked elsewhere', { remindStatuses: 'confirmed' }, 'rejected', null],
  ['Confirmed - in hospital', { remindStatuses: 'confirmed' }, 'rejected', null],
  ['Confirmed - in hospital', {}, 'sent', expect.stringMatching(/Statuses to Remind/)],
])(
  'with Strict Checks, the status %j with %j is %s',
  async (bookingStatus, words, status, warning) => {
    const rows = [{ eventTime: DUE, bookingStatus, ...words }];
    expect(
      (await setUpReminders().runAt(NOON, rows, { strictChecks: true })).results,
    ).toMatchObject([{ status, warning }]);
  },
);

test("the sandbox's bookings pass Strict Checks at whatever hour they are made", async () => {
  const rows = [];
  const crm = { save: (_table, { start }) => rows.push({ eventTime: start }) };
  for (let hour = 0; hour < 24; hour++) addSampleBookings(crm, Date.UTC(2027, 1, 1, hour));
  const { results } = await setUpReminders().runAt(NOON, rows, { strictChecks: true });
  expect([...new Set(results.map(({ status }) => status))]).toEqual(['not_due']);
});
