import { readHours } from '../../../shared/input/hours';
import { KIM, withSends } from '../../support/sends';
import { DAY, HOUR, liveTexts } from '../../support/simulated-host';

const [NINE, SIX] = [9 * 60, 18 * 60];
const WEEKDAYS = [0, 1, 2, 3, 4];

test.each([
  ['Mon-Fri 09:00-18:00', WEEKDAYS],
  ['Monday to Friday, 9am – 6pm', WEEKDAYS],
  ['Mo-Fr: 9.00-18.00', WEEKDAYS],
  ['09:00-18:00 on weekdays', WEEKDAYS],
  ['9am-6pm (M-F)', WEEKDAYS],
  ['Mon.-Fri. from 9am to 6pm; Sat & Sun closed', WEEKDAYS],
  ['Mon, Wed and Sat 09:00-18:00', [0, 2, 5]],
  ['Sun-Tue/Thurs 09:00-18:00', [6, 0, 1, 3]],
  ['daily 09:00-18:00', undefined],
])('%j are open on the days %j', (hours, days) => {
  expect(readHours(hours)).toEqual([{ from: NINE, to: SIX, days }]);
});

test('each day may have its own times, and a break', () => {
  expect(readHours('Mon-Fri 09:00-12:00 and 14:00-18:00,\nSat any')).toEqual([
    { from: NINE, to: 12 * 60, days: WEEKDAYS },
    { from: 14 * 60, to: SIX, days: WEEKDAYS },
    { from: 0, to: 24 * 60, days: [5] },
  ]);
});

test.each([
  ['Mon-Fri', /both days and times/],
  ['09:00-18:00, Sat 10:00-14:00', /both days and times/],
  ['Mon-Fri 9-5', /morning or afternoon/],
  ['Mon-Sat 09:00-18:00, Sat 10:00-14:00', /a day twice/],
  ['daily 09:00-18:00 except Sun', /both days and times/],
  ['Mon-Fry 09:00-18:00', /not opening and closing times/],
  ['Sun closed', /no day that is open/],
])('%j are refused', (hours, words) => expect(() => readHours(hours)).toThrow(words));

// These runs begin on Sunday at 11:00 in Sydney.
const ON_WEEKDAYS = { to: KIM, sendingHours: 'Mon-Fri 09:00-18:00' };

test.each([
  ['text', ON_WEEKDAYS, '2027-01-11T01:00'],
  ['campaign', ON_WEEKDAYS, '2027-01-10T22:00'],
  ['job', ON_WEEKDAYS, '2027-01-10T22:00'],
  ['change', { ...ON_WEEKDAYS, recipientTimeZone: 'Australia/Sydney' }, '2027-01-10T22:00'],
  ['campaign', { sendingHours: 'Sat 10:00-12:00' }, '2027-01-15T23:00'],
  ['campaign', { sendingHours: 'Sat 22:00-11:30am' }, undefined],
  ['text', { to: '+13125550110', sendingHours: 'Sun any' }, '2027-01-10T08:00'],
  ['text', { sendingHours: '00:00-13:00, 12:00-01:00' }, undefined],
])('a %s with %j waits until %s UTC', async (kind, row, time) => {
  const [{ status, scheduledAt }] = (await withSends().send(kind, row)).results;
  expect([status, time && scheduledAt.slice(0, 16)]).toEqual(['sent', time]);
  if (!time) expect(Date.parse(scheduledAt ?? 0)).toBeLessThan(Date.UTC(2027, 0, 10, 1));
});

test('a reminder whose day is closed goes in the last open hour before it', async () => {
  const row = { ...ON_WEEKDAYS, eventTime: '2027-01-18 10:00' };
  const { results } = await withSends().send('reminder', row);
  expect(results[0].dueAt).toBe('2027-01-15T06:00:00.000Z');
});

test.each(['text', 'campaign'])('daily runs on closed days leave one %s waiting', async (kind) => {
  const { send, host, account } = withSends();
  const row = { to: KIM, purpose: 'offer', sendingHours: 'Thu 12:00-18:00' };
  const reasons = [];
  for (let day = 0; day < 4; day++) {
    reasons.push((await send(kind, row)).results[0].reasonCode);
    host.pass(DAY);
  }
  host.pass(6 * HOUR);
  expect([reasons, liveTexts(account).length]).toEqual([[null, 'repeat', 'repeat', 'repeat'], 1]);
});
