import { DateTime } from 'luxon';
import { phone, textedNumbers } from '../support/data';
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

test('a bad line that is due fails the step after the others went, and a replay is safe', async () => {
  const bookings = [booking(0, 5, { to: 'none' }), booking(1, 5)];
  await expect(remind({ bookings })).rejects.toThrow(/1 sent\. It is safe to replay.*Row 1: To/);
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

test('nothing goes without a list to remember it in', async () => {
  expect(stepOf('send_reminders').operation.inputFields).toContainEqual(
    expect.objectContaining({ key: 'remember_in', required: true }),
  );
  await expect(remind({ bookings: [booking(0, 5)], remember_in: '' })).rejects.toThrow(
    /Remember In: reminders need a list/,
  );
  expect(zap.sandbox.store.texts).toEqual([]);
});
