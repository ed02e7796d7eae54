import { DateTime } from 'luxon';
import { EMPTY_MAPPING, InputError } from 'sentlyplus-core/hosted';
import { phone, textedNumbers, times } from '../../support/data';
import { setUpReminders, statusesOf, SYDNEY } from '../../support/reminders';

const NOON = '2027-01-14 12:00';
const LATER = '2027-01-14 12:15';
const [DUE, AHEAD, PAST] = ['2027-01-15 11:00', '2027-03-01 11:00', '2027-01-07 11:00'];

describe.each(['host', 'list'])('with the memory in a %s', (memory) => {
  test('a reminder goes once, however its words and its time are written', async () => {
    const { runAt, sandbox } = setUpReminders({ memory });
    const first = await runAt(NOON, [{ eventTime: DUE }]);
    expect(first.results).toMatchObject([
      {
        status: 'sent',
        jobId: sandbox.store.texts[0].jobId,
        eventTime: '2027-01-15T00:00:00.000Z',
        dueAt: '2027-01-14T00:00:00.000Z',
      },
    ]);
    const again = await runAt(LATER, [
      {
        to: '0491 570 156',
        defaultCountry: 'AU',
        eventTime: { dateTime: '2027-01-15T00:00:00.0000000', timeZone: 'UTC' },
        leadTime: '24 hours',
        message: 'Other words.',
      },
    ]);
    expect([statusesOf(again), again.problem]).toEqual([['skipped'], undefined]);
    expect(again.results[0].reason).toMatch(/^This reminder (already went|was handed)/);
    expect(sandbox.store.texts).toHaveLength(1);
  });

  test('one that could not be paid for fails the run, and goes once there are credits', async () => {
    const { runAt, sandbox } = setUpReminders({ memory, credits: 1 });
    const rows = [PAST, DUE, DUE].map((eventTime, index) => ({
      eventTime,
      to: phone(index),
      message: `Guest ${index}`,
    }));
    const unpaid = await runAt(NOON, rows);
    expect(statusesOf(unpaid)).toEqual(['past', 'sent', 'not_sent']);
    expect(unpaid.problem.message).toMatch(/^Row 3: .*credits/);

    sandbox.settings.credits = 100;
    expect(statusesOf(await runAt(LATER, rows))).toEqual(['past', 'skipped', 'sent']);
    expect(statusesOf(await runAt('2027-01-14 12:30', rows))).toEqual([
      'past',
      'skipped',
      'skipped',
    ]);
    sandbox.advance(5);
    const delivered = sandbox.store.texts.filter(({ status }) => status === 'delivered');
    expect(delivered.map(({ to }) => to)).toEqual([phone(1), phone(2)]);
  });

  test('Max Recipients counts only the reminders that have yet to go', async () => {
    const { runAt } = setUpReminders({ memory });
    const rows = [DUE, '2027-01-15 12:10', AHEAD].map((eventTime, index) => ({
      eventTime,
      to: phone(index),
      maxRecipients: 1,
    }));
    expect(statusesOf(await runAt(NOON, rows))).toEqual(['sent', 'not_due', 'not_due']);
    expect(statusesOf(await runAt(LATER, rows))).toEqual(['skipped', 'sent', 'not_due']);
  });

  test("an opt-out outlasts the month's end, though nothing was due before it", async () => {
    const { runAt, sandbox, client } = setUpReminders({ memory });
    const rows = [{ eventTime: AHEAD, to: phone(1), skipOptedOut: true }];
    await client.sendBulk([{ to: phone(1), sender: 'FernCafe', message: 'An offer' }]);
    sandbox.advance(5);
    sandbox.optOut(sandbox.store.texts[0]);
    expect(statusesOf(await runAt(NOON, rows))).toEqual(['not_due']);
    expect(statusesOf(await runAt('2027-02-28 12:00', rows))).toEqual(['skipped']);
    expect(sandbox.store.texts).toHaveLength(1);
  });

  test('whoever opts out after booking gets no reminder', async () => {
    const { runAt, sandbox, client } = setUpReminders({ memory });
    const rows = [{ eventTime: DUE, to: phone(1), skipOptedOut: true }];
    await runAt('2027-01-12 12:00', rows);
    await client.sendBulk([{ to: phone(1), sender: 'FernCafe', message: 'An offer' }]);
    sandbox.advance(5);
    sandbox.optOut(sandbox.store.texts[0]);
    expect(statusesOf(await runAt(NOON, rows))).toEqual(['skipped']);
    expect(sandbox.store.texts).toHaveLength(1);
  });

  test.each([
    { eventTime: '2027-01-15 10:00' },
    { leadTime: '2 days' },
    { bookingId: 'B-2' },
    { to: phone(1) },
  ])('%j makes another reminder, though the words are the same', async (change) => {
    const { runAt, sandbox } = setUpReminders({ memory });
    const booking = { eventTime: DUE, bookingId: 'B-1' };
    const rows = [booking, { ...booking, ...change }];
    expect(statusesOf(await runAt(NOON, rows))).toEqual(['sent', 'sent']);
    expect(statusesOf(await runAt(LATER, rows))).toEqual(['skipped', 'skipped']);
    expect(sandbox.store.texts).toHaveLength(2);
  });
});

test('10,000 rows that are not due, or past, cost no request and no memory', async () => {
  const { runAt, sandbox, store } = setUpReminders();
  const touched = Object.keys(store).filter((key) => typeof store[key] === 'function');
  const spies = touched.map((key) => jest.spyOn(store, key));
  const rows = times(10_000, (index) => ({
    to: phone(index),
    eventTime: DateTime.fromSQL(index % 2 ? AHEAD : PAST, { zone: 'utc' })
      .plus({ days: (index % 2 ? 1 : -1) * (index % 700), minutes: index % 480 })
      .toFormat('yyyy-MM-dd HH:mm'),
  }));
  const report = await runAt(NOON, rows);
  expect(statusesOf(report)).toEqual(times(10_000, (index) => (index % 2 ? 'not_due' : 'past')));
  expect(report.problem).toBeUndefined();
  expect(sandbox.requests).toEqual([]);
  expect(spies.length).toBeGreaterThan(0);
  for (const spy of spies) expect(spy).not.toHaveBeenCalled();
});

test('rows that are one reminder go once, with a warning only if their words differ', async () => {
  const { runAt, sandbox } = setUpReminders();
  const invoice = (message) => ({ eventTime: '2027-01-15', message });
  const rows = [{ eventTime: PAST }, invoice('Invoice 1'), invoice('Invoice 1'), invoice('No. 2')];
  const collide = expect.stringMatching(/^Rows 2 and 4 have different words.*Booking ID/);
  const warnings = [null, collide, null, collide];
  const early = await runAt('2027-01-10 12:00', rows);
  expect(early.results.map(({ warning }) => warning)).toEqual(warnings);

  const report = await runAt(NOON, rows);
  expect(statusesOf(report)).toEqual(['past', 'sent', 'skipped', 'skipped']);
  expect(report.results.map(({ warning }) => warning)).toEqual(warnings);
  expect(report.results[3].reason).toMatch(/^Row 2 is the same reminder/);
  expect(sandbox.store.texts.map(({ message }) => message)).toEqual(['Invoice 1']);
});

test('each recipient of a row is reminded in their own hours', async () => {
  const { runAt, sandbox } = setUpReminders();
  const rows = [{ to: `${phone(1)}, +447400123456`, eventTime: DUE, leadTime: '2 days' }];
  expect(statusesOf(await runAt(NOON, rows))).toEqual(['sent', 'not_due']);
  expect(statusesOf(await runAt('2027-01-14 22:00', rows))).toEqual(['not_due', 'sent']);
  expect(textedNumbers(sandbox)).toEqual(['+447400123456', phone(1)]);
});

describe('a bad row', () => {
  test.each([
    [{ to: 'ask his sister' }, /To: /],
    [{ to: '' }, /To: this is empty/],
    [{ message: '#N/A' }, /Message: /],
    [{ message: 'Hi *|First Name|*' }, /merge tag/],
    [{ message: 'Long. '.repeat(40), maxSegments: 1 }, /Max Segments is 1/],
    [{ to: '+61255501234', mobileOnly: true }, /is a landline/],
    [{ allowedCountries: 'NZ' }, /only NZ may be texted/],
    [{ callbackUrl: 'nowhere' }, /Callback URL: /],
    [{ message: new InputError('Message', 'the expression failed.') }, /expression failed/],
    [{ bookingId: '#REF!' }, /Booking ID: /],
    [{ bookingId: EMPTY_MAPPING }, /Booking ID: this is empty/],
    [{ sendingHours: 'daytime' }, /Sending Hours: /],
    [{ recipientTimeZone: 'Mars' }, /Recipient Time Zone: /],
    [{ to: '+12025550123', sendingHours: '11:00-13:00' }, /never open in all of/],
  ])('%p warns, fails when due, holds nobody back, and ends in peace', async (bad, words) => {
    const { runAt, sandbox } = setUpReminders();
    const rows = [
      { eventTime: PAST, to: phone(0) },
      { eventTime: DUE, ...bad },
      { eventTime: DUE, to: phone(1) },
    ];
    const early = await runAt('2027-01-12 12:00', rows, { stopOnError: true });
    expect([statusesOf(early), early.problem]).toEqual([['past', 'not_due', 'not_due'], undefined]);
    expect(early.results[1].warning).toMatch(/^Row 2 will fail when it is due/);
    expect(early.results[1].warning).toMatch(words);

    const due = await runAt(NOON, rows, { stopOnError: true });
    expect(statusesOf(due)).toEqual(['past', 'rejected', 'sent']);
    expect(due.problem.message).toMatch(/^Row 2: .* 1 rejected, 1 sent/);
    expect(due.problem.message).toMatch(words);
    expect(textedNumbers(sandbox)).toEqual([phone(1)]);

    const late = await runAt('2027-01-15 12:00', rows, { stopOnError: true });
    expect([late.results[1].warning, late.problem]).toEqual([null, undefined]);
  });

  test('that only the service refuses is named by its own row', async () => {
    const { runAt } = setUpReminders();
    const rows = [{ eventTime: AHEAD }, { eventTime: DUE }, { eventTime: DUE, to: '+61491579455' }];
    const report = await runAt(NOON, rows, { stopOnError: true });
    expect(statusesOf(report)).toEqual(['not_due', 'sent', 'rejected']);
    expect(report.problem).toMatchObject({ row: 3, message: expect.stringMatching(/^Row 3: To/) });
  });

  test('does not take the place of a good copy of itself', async () => {
    const report = await setUpReminders().runAt(NOON, [
      { eventTime: DUE, message: '#N/A' },
      { eventTime: DUE },
    ]);
    expect(statusesOf(report)).toEqual(['rejected', 'sent']);
  });

  test.each([
    [{ eventTime: '' }, /Event Time: this is empty/],
    [{ eventTime: '03/04/2027' }, /Date Order/],
    [{ eventTime: DUE, leadTime: '2' }, /How Long Before: "2" has no unit/],
    [{ eventTime: DUE, leadTime: '0 hours' }, /How Long Before: this leaves no time/],
    [{ eventTime: DUE, cutoff: '2 days' }, /longer than Not Later Than/],
    [new InputError('To', 'the expression failed.'), /expression failed/],
  ])('with no time, %p, is a warning, unless no row has one', async (bad, words) => {
    const { runAt } = setUpReminders();
    const some = await runAt(NOON, [{ eventTime: PAST }, bad]);
    expect([statusesOf(some), some.problem]).toEqual([['past', 'skipped'], undefined]);
    expect(some.results[1].warning).toMatch(/^Row 2 gets no reminder/);
    expect(some.results[1].warning).toMatch(words);

    const none = await runAt(NOON, [{ isBlankRecord: true }, bad]);
    expect(statusesOf(none)).toEqual(['skipped', 'rejected']);
    expect(none.problem.message).toMatch(words);
  });
});

test('a step that waits for delivery says who was not reached', async () => {
  const rows = [phone(1), '+61491579760'].map((to) => ({ to, eventTime: DUE, waitSeconds: 60 }));
  const { results, problem } = await setUpReminders().runAt(NOON, rows);
  expect([problem, ...results.map(({ delivery }) => delivery)]).toEqual([
    undefined,
    'delivered',
    'failed',
  ]);
});

test('an empty sheet is no failure', async () => {
  const { runAt } = setUpReminders();
  expect(await runAt(NOON, [])).toEqual({ results: [] });
  const blank = await runAt(NOON, [{ isBlankRecord: true }]);
  expect([blank.results[0].warning, blank.problem]).toEqual([null, undefined]);
});

test('a workflow in a zone of none of its recipients is told so', async () => {
  const warningsIn = async (timeZone, rows) =>
    (await setUpReminders({ timeZone }).runAt(NOON, rows)).results.map(({ warning }) => warning);
  const [local, guest] = [{ eventTime: AHEAD }, { eventTime: AHEAD, to: '+447400123456' }];
  expect(await warningsIn('America/New_York', [local])).toEqual([
    expect.stringContaining('Event Time is read in America/New_York'),
  ]);
  expect(await warningsIn('America/New_York', [{ eventTime: `${AHEAD} +11:00` }])).toEqual([null]);
  expect(await warningsIn(SYDNEY, [local, guest])).toEqual([null, null]);
});

test('a retry reports what its first try sent, though other rows have become due', async () => {
  const { runAt, sandbox } = setUpReminders();
  const rows = ['12:10', '11:00'].map((time, index) => ({
    to: phone(index),
    eventTime: `2027-01-15 ${time}`,
  }));
  const journal = {};
  expect(statusesOf(await runAt(NOON, rows, { journal }))).toEqual(['not_due', 'sent']);
  const retry = await runAt(LATER, rows, { journal });
  expect(
    retry.results.map(({ status, phoneNumber, jobId }) => [status, phoneNumber, jobId]),
  ).toEqual(sandbox.store.texts.map(({ to, jobId }) => ['sent', to, jobId]).reverse());
});

test('a script needs a list, and is told so', async () => {
  const { client, clock, sandbox, rememberIn } = setUpReminders({ memory: 'list' });
  clock.now = Date.parse('2027-01-14T01:00Z');
  const row = { to: phone(1), sender: 'FernCafe', message: 'Hi', eventTime: DUE, leadTime: '1d' };
  const send = (more) => client.sendReminders([{ ...row, ...more }], { timeZone: SYDNEY });
  expect((await send()).problem.message).toMatch(/Remember In: reminders need a list/);
  expect(statusesOf(await send({ rememberIn }))).toEqual(['sent']);
  expect(statusesOf(await send({ rememberIn }))).toEqual(['skipped']);
  expect(textedNumbers(sandbox)).toEqual([phone(1)]);
});

test.each([
  ['list', 40, 40],
  ['list', 41, 0],
  ['host', 41, 41],
])(
  'with a %s, %i reminders for one number give %i texts, however often they run',
  async (memory, count, sent) => {
    const { runAt, sandbox } = setUpReminders({ memory });
    const rows = [
      ...times(count, (index) => ({ eventTime: DUE, to: phone(0), bookingId: `INV-${index}` })),
      { eventTime: DUE, to: phone(1) },
    ];
    await runAt(NOON, rows);
    const { results } = await runAt(LATER, rows);

    expect(textedNumbers(sandbox).toSorted()).toEqual([...times(sent, () => phone(0)), phone(1)]);
    expect(results[0]).toMatchObject(
      sent === 0
        ? { status: 'rejected', reason: expect.stringMatching(/41 reminders are due/) }
        : { status: 'skipped' },
    );
  },
);

test('a full row of a list forgets the bookings that moved, and not those that are still due', async () => {
  const { runAt, sandbox } = setUpReminders({ memory: 'list' });
  const bookings = (prefix, count) =>
    times(count, (index) => ({ eventTime: DUE, bookingId: `${prefix}-${index}` }));
  await runAt(NOON, [...bookings('stays', 19), ...bookings('old', 11)]);
  for (let run = 0; run < 3; run++)
    await runAt(LATER, [...bookings('stays', 19), ...bookings('new', 11)]);

  expect(textedNumbers(sandbox)).toHaveLength(41);
});
