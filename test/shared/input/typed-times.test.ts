import { readAskedTime, readEventTime } from '../../../shared/input/send-time';
import { readDuration } from '../../../shared/input/send-time/duration';
import { NOW } from '../../support/core';
import { KIM, withSends } from '../../support/sends';
import { HOUR } from '../../support/simulated-host';

const SYDNEY = 'Australia/Sydney';

test.each([
  ['2027/1/14 下午7:47', SYDNEY, '2027-01-14T19:47+11:00'],
  ['2027/1/14 上午12:05', SYDNEY, '2027-01-14T00:05+11:00'],
  ['2027年1月15日 午後0:30', SYDNEY, '2027-01-15T12:30+11:00'],
  ['14/01/27 18.00', SYDNEY, '2027-01-14T18:00+11:00'],
  ['2027-01-14 07:18 IST', 'Asia/Kolkata', '2027-01-14T07:18+05:30'],
  ['2027-01-14 07:18 IST', 'Asia/Calcutta', '2027-01-14T07:18+05:30'],
  ['2027-01-14 07:18 IST', 'Asia/Jerusalem', '2027-01-14T07:18+02:00'],
  ['2027-07-14 10:00 MT', 'America/Phoenix', '2027-07-14T10:00-07:00'],
  ['2027-07-14 10:00 MT', SYDNEY, '2027-07-14T10:00-06:00'],
])('%j in %s is %s', (value, timeZone, instant) => {
  const settings = { timeZone, dateOrder: 'dayFirst' };
  expect(readEventTime(value, settings).instant).toBe(Date.parse(instant));
});

test("PT in Vancouver is Vancouver's clock, whatever the zone data says of that", () => {
  const read = (value) => readEventTime(value, { timeZone: 'America/Vancouver' });
  expect(read('2027-01-14 10:00 PT')).toMatchObject({
    instant: read('2027-01-14 10:00').instant,
    place: 'America/Vancouver',
  });
});

test('IST is still in doubt elsewhere', () => {
  expect(() => readEventTime('2027-01-14 07:18 IST', { timeZone: SYDNEY })).toThrow(/IST/);
});

test.each([
  ['two hours', { minutes: 120 }],
  ['Forty-five minutes before', { minutes: 45 }],
  ['half an hour', { minutes: 30 }],
  ['one day and twelve hours', { days: 1, minutes: 720 }],
])('How Long Before %j is read', (value, length) => {
  expect(readDuration(value, 'How Long Before')).toMatchObject(length);
});

test.each(['two and a half hours', 'one hundred days', 'a few hours'])(
  'How Long Before %j is not guessed at',
  (value) => expect(() => readDuration(value, 'How Long Before')).toThrow(/How Long Before/),
);

test.each([
  ['in 2 hours', 2],
  ['In two days', 48],
  ['90 minutes from now', 1.5],
])('Send At %j is read', (value, hours) => {
  const now = NOW + 1_234;
  expect(readAskedTime(value, { now, timeZone: SYDNEY }).getTime()).toBe(now + hours * HOUR);
});

test('a run that is repeated does not schedule "in 2 hours" again', async () => {
  const { send, host, texted } = withSends();
  const row = { to: KIM, purpose: 'notice', sendAt: 'in 2 hours' };
  await send('text', row);
  host.pass(60_000);
  await send('text', row);
  host.pass(3 * HOUR);
  expect(texted()).toEqual([KIM]);
});

test.each(['14/1/2570 10:00', '2072-01-14 10:00'])(
  'Event Time %j gets a warning',
  async (eventTime) => {
    const { results } = await withSends().send('reminder', { to: KIM, eventTime });
    expect(results).toMatchObject([
      { status: 'not_due', warning: expect.stringMatching(/over ten years ahead/) },
    ]);
  },
);

test('a Status of 990,000 characters is refused', async () => {
  const row = { to: KIM, bookingStatus: 'no '.repeat(330_000) };
  expect((await withSends().send('reminder', row)).results).toMatchObject([
    { status: 'rejected', reason: expect.stringMatching(/^Status: .*limit is 10000/) },
  ]);
});
