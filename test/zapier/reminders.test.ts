import { DateTime } from 'luxon';
import { phone, textedNumbers, times } from '../support/data';
import { expectLikeSample, stepOf, useZapier } from '../support/zapier';

const zap = useZapier();
let memory;
beforeEach(() => {
  zap.sandbox.settings.jobStepMs = 20;
  memory = zap.sandbox.store.addList('Memory').id;
});

const booking = (index, hours, more) => ({
  to: phone(index),
  message: `See you, guest ${index}.`,
  event_time: DateTime.utc().startOf('hour').plus({ hours }).toISO(),
  ...more,
});
const remind = (input, bundle) =>
  zap.perform(
    'send_reminders',
    {
      sender_id: 'FernCafe',
      lead_time: '1 day',
      sending_hours: '00:00-24:00',
      remember_in: memory,
      ...input,
    },
    bundle,
  );

test('a reminder goes once, a moved booking gets a new one, and the others say when they are due', async () => {
  const bookings = [booking(0, -5), booking(1, 5), booking(2, 0, { event_time: '2099-01-15' })];
  const first = await remind({ bookings });
  expectLikeSample(first, stepOf('send_reminders').operation.sample);
  expect(first).toMatchObject({
    sentCount: 1,
    notDueCount: 1,
    sent: [{ row: 2, phoneNumber: phone(1) }],
    notSent: [{ status: 'past' }, { status: 'not_due', dueAt: '2099-01-13T13:00:00.000Z' }],
  });
  expect(await remind({ bookings })).toMatchObject({ sent: [], skippedCount: 1 });
  expect(await remind({ bookings: [booking(1, 8)] })).toMatchObject({ sentCount: 1 });
  expect(textedNumbers(zap.sandbox)).toEqual([phone(1), phone(1)]);
});

test('a bad line that is due fails the step after the others went, and calls no replay safe', async () => {
  const bookings = [booking(0, 5, { to: 'none' }), booking(1, 5)];
  await expect(remind({ bookings })).rejects.toMatchObject({
    name: 'AppError',
    message: expect.stringMatching(/1 sent\. Do not replay: the next scheduled run.*Row 1: To/),
  });
  expect(await remind({ bookings, skip_bad_rows: true })).toMatchObject({
    rejectedCount: 1,
    skippedCount: 1,
  });
  expect(textedNumbers(zap.sandbox)).toEqual([phone(1)]);
});

test('with no credits the step fails, and the reminder goes once some are bought', async () => {
  const bookings = [booking(0, 5)];
  zap.sandbox.settings.credits = 0;
  await expect(remind({ bookings })).rejects.toThrow(/credits/);
  zap.sandbox.settings.credits = 10;
  expect(await remind({ bookings })).toMatchObject({ sentCount: 1 });
  expect(zap.sandbox.settings.credits).toBe(9);
});

test("a line's fields are read without their parent too", async () => {
  const [one, two] = [booking(0, 5), booking(1, 100)];
  const flat = Object.fromEntries(Object.keys(one).map((key) => [key, [one[key], two[key]]]));
  expect(await remind(flat)).toMatchObject({ sentCount: 1, notDueCount: 1 });
  expect(await remind(booking(2, 5))).toMatchObject({ sentCount: 1 });
});

test.each([[[]], [[{ message: 'See you on .' }]]])(
  'an empty calendar, %j, is a warning and no error',
  async (bookings) => {
    expect(await remind({ bookings })).toMatchObject({
      sent: [],
      warning: expect.stringContaining('No booking has'),
    });
  },
);

describe('with no Remember In', () => {
  const remindOf = (bookings) => remind({ bookings, remember_in: '' });

  test('the step makes a list once something is due, and its runs take turns by sender', async () => {
    const { inputFields, lock } = stepOf('send_reminders').operation;
    expect(inputFields).toContainEqual(
      expect.objectContaining({ key: 'remember_in', required: false }),
    );
    expect(lock.key).toContain('{{bundle.inputData.sender_id}}');
    zap.sandbox.requests = [];
    expect(await remindOf([booking(0, 100)])).toMatchObject({ notDueCount: 1 });
    expect(zap.sandbox.requests).toEqual([]);

    const bookings = [booking(0, 5)];
    expect(await remindOf(bookings)).toMatchObject({ sentCount: 1 });
    expect(await remindOf(bookings)).toMatchObject({ sentCount: 0, skippedCount: 1 });
    expect(textedNumbers(zap.sandbox)).toEqual([phone(0)]);
  });

  test('more reminders for one number than that list holds are refused', async () => {
    const bookings = times(41, (index) => booking(0, 5, { booking_id: `B-${index}` }));
    await expect(remindOf(bookings)).rejects.toThrow(/41 reminders are due for this number/);
    expect(zap.sandbox.store.texts).toEqual([]);
  });
});

test.each([
  ['a sheet', (start) => `${start.toFormat('dd/MM/yyyy')} ${start.toFormat('h:mm a')}`],
  ['a calendar in UTC', (start) => start.toUTC().toISO()],
])(
  'each booking of %s gets two readable reminders, unless it is cancelled',
  async (_name, spell) => {
    const start = DateTime.now()
      .setZone('Australia/Sydney')
      .plus({ days: 2 })
      .set({ hour: 9, minute: 30, second: 0, millisecond: 0 });
    const bookings = ['Confirmed', 'Cancelled'].map((booking_status, index) => ({
      to: phone(index),
      message: 'See you on *|Date|* at *|Time|*.',
      event_time: spell(start),
      booking_status,
    }));
    const realNow = Date.now;
    const counts = [];
    for (const hours of [30, 23, 22, 1.5, 1]) {
      const ahead = start.minus({ hours }).toMillis() - realNow();
      const clock = jest.spyOn(Date, 'now').mockImplementation(() => realNow() + ahead);
      const output = await remind({
        bookings,
        lead_time: ['1 day', '2 hours'],
        remember_in: undefined,
        date_order: 'dayFirst',
        strict_checks: true,
        bookings_read_at: new Date(Date.now() - 60_000).toISOString(),
      }).finally(() => clock.mockRestore());
      expect(output.warning).toBeNull();
      counts.push(output.sentCount);
    }
    expect(counts).toEqual([0, 1, 0, 1, 0]);
    const text = [
      phone(0),
      `See you on ${start.setLocale('en').toFormat('cccc d LLLL')} at 9:30 am.`,
    ];
    expect(
      zap.sandbox.store.texts.map(({ to, message }) => [to, message.replace(',', '')]),
    ).toEqual([text, text]);
  },
);

describe('Bookings Read At', () => {
  const minutesAgo = (minutes) => DateTime.now().setZone('Australia/Sydney').minus({ minutes });
  const remindAfter = (bookings_read_at, bundle) =>
    remind({ bookings: [booking(0, 5)], bookings_read_at }, bundle);

  test('a replay on old lines halts, and takes no request', async () => {
    zap.sandbox.requests = [];
    await expect(remindAfter(minutesAgo(35).toISO())).rejects.toMatchObject({
      name: 'HaltedError',
      message: expect.stringContaining(
        'Nothing was sent: the bookings were read over 30 minutes ago',
      ),
    });
    expect(zap.sandbox.requests).toEqual([]);
    expect(await remindAfter(minutesAgo(25).toISO())).toMatchObject({
      sentCount: 1,
      warning: null,
    });
  });

  test('without it, the step sends and warns', async () => {
    expect(await remindAfter(undefined)).toMatchObject({
      sentCount: 1,
      warning: expect.stringMatching(/^Bookings Read At is not set/),
    });
  });

  test.each([
    ['2027-01-15', /has no time of day/],
    ['soon', /Bookings Read At: \\?"soon/],
    ['2099-01-15T00:00Z', /is still to come/],
    ['', /Bookings Read At: this is empty/],
  ])('%j, mapped, is an error', async (value, words) => {
    const bundle = { inputDataRaw: { bookings_read_at: '{{1__id}}' } };
    await expect(remindAfter(value, bundle)).rejects.toThrow(words);
    expect(zap.sandbox.store.texts).toEqual([]);
  });
});
