import { DateTime } from 'luxon';
import { phone, textedNumbers } from '../support/data';
import { expectLikeSample, stepOf, useZapier } from '../support/zapier';

const zap = useZapier();
beforeEach(() => void (zap.sandbox.settings.jobStepMs = 20));

const today = DateTime.now().setZone('Australia/Sydney').setLocale('en');

/** A line as Zapier makes it from a sheet's row. */
const invoice = (index, daysOverdue, status) => ({
  to: phone(index).replace('+61', '0'),
  event_time: today.minus({ days: daysOverdue }).toFormat('dd/MM/yyyy'),
  ...{ after: '1 day', message: `INV-${index} was due on *|Date|*.` },
  ...{ after_2: '7 days', message_2: `INV-${index} is still open.` },
  ...{ after_3: '14 days', message_3: `INV-${index}: please call us.`, after_4: '' },
  booking_status: status,
  booking_id: `INV-${index}`,
});

// Whenever this runs, today and the days around it are open.
const around = (days) =>
  `${today.plus({ days: days - 1 }).weekdayShort}-${today.plus({ days: days + 1 }).weekdayShort} any`;

const chase = (input, bundle) =>
  zap.perform(
    'send_follow_ups',
    {
      ...{
        purpose: 'notice',
        sender_id: 'FernCafe',
        default_country: 'AU',
        date_order: 'dayFirst',
      },
      ...{ remind_statuses: 'Unpaid, Overdue', sending_hours: around(0) },
      bookings_read_at: today.toISO(),
      ...input,
    },
    bundle,
  );

test('unpaid invoices are chased once each, and a paid one is not', async () => {
  const bookings = [
    invoice(0, 1, 'Unpaid'),
    invoice(1, 7, 'Overdue'),
    invoice(2, 7, 'Paid'),
    invoice(3, 14, 'overdue'),
    invoice(4, -3, 'Unpaid'),
    invoice(5, 400, 'Unpaid'),
  ];
  const first = await chase({ bookings });
  expectLikeSample(first, stepOf('send_follow_ups').operation.sample);
  expect(first).toMatchObject({
    warning: null,
    sent: [
      { howLong: '1 day', message: expect.stringMatching(/^INV-0 was due on \w+day/) },
      { howLong: '7 days', message: 'INV-1 is still open.' },
      { howLong: '14 days' },
    ],
    notSent: [{ reasonCode: 'booking_off' }, { status: 'not_due' }, { status: 'past' }],
  });
  expect(await chase({ bookings })).toMatchObject({ sentCount: 0, skippedCount: 4 });
  expect(textedNumbers(zap.sandbox).sort()).toEqual([phone(0), phone(1), phone(3)]);
});

test('none goes on a closed day, after a stop, or in a late replay', async () => {
  const bookings = [invoice(0, 1, 'Unpaid')];
  expect(await chase({ bookings, sending_hours: around(3) })).toMatchObject({ notDueCount: 1 });
  expect(await chase({ ...bookings[0], stop_when: '2026-01-05' })).toMatchObject({
    notSent: [{ reasonCode: 'stopped' }],
  });
  const replay = chase({ bookings, bookings_read_at: today.minus({ hours: 2 }).toISO() });
  await expect(replay).rejects.toMatchObject({ name: 'HaltedError' });
  expect(zap.sandbox.store.texts).toEqual([]);
});

test("an empty sheet's one line of fixed words is no fault", async () => {
  const bookings = [{ after: '1 day', message: 'Hi , your invoice is open.' }];
  expect(await chase({ bookings })).toMatchObject({ sentCount: 0, warningCodes: ['empty'] });
});

test('At Most Once Every holds across Zaps', async () => {
  const cap = { at_most_every: '7 days' };
  await zap.perform('send_sms', { ...cap, sender_id: 'FernCafe', to: phone(0), message: 'Sale!' });
  expect(await chase({ ...cap, bookings: [invoice(0, 1, 'Unpaid')] })).toMatchObject({
    notSent: [{ reasonCode: 'too_soon' }],
  });
});
