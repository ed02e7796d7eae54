import { phone, SENDER_ID, writesIn } from '../support/data';
import { liveTexts } from '../support/simulated-host';
import { expectLikeSample, newZap, stepOf, useZapier } from '../support/zapier';

const zap = useZapier();

beforeEach(() => void (zap.sandbox.settings.jobStepMs = 20));

const tell = (inputData, bundle) =>
  zap.perform(
    'send_on_change',
    { ...newZap('send_on_change'), sender_id: SENDER_ID, default_country: 'AU', ...inputData },
    bundle,
  );

const heard = () => liveTexts(zap.sandbox).map(({ to, message }) => `${to} ${message}`);

test('a monitor with its things as line items texts two staff of each change', async () => {
  const poll = (shop) =>
    tell({
      normal_state: 'up',
      things: Object.entries({ Shop: shop, Fridge: 'up' }).map(([about, state]) => ({
        ...{ to: '0491 570 159, 0491 571 491', about, state, message: `${about} is ${state}.` },
      })),
    });
  const counts = [];
  for (const state of ['up', 'down', 'down', 'up']) counts.push((await poll(state)).sentCount);
  zap.sandbox.requests = [];
  const idle = await poll('up');

  expect(counts).toEqual([0, 2, 0, 2]);
  expect(heard()).toEqual(
    ['down', 'up'].flatMap((state) =>
      ['+61491570159', '+61491571491'].map((to) => `${to} Shop is ${state}.`),
    ),
  );
  expect([writesIn(zap.sandbox), idle.skippedCount]).toEqual([[], 4]);
  expectLikeSample(idle, stepOf('send_on_change').operation.sample);
});

test('a booking webhook tells each move, and nothing of one that comes twice', async () => {
  const statuses = [];
  for (const day of ['Saturday', 'Friday', 'Friday', 'Saturday']) {
    const booking = { to: phone(0), about: 'booking 1042', message: `See you on ${day}` };
    statuses.push((await tell({ purpose: 'notice', ...booking })).status);
  }
  expect(statuses).toEqual(['sent', 'sent', 'skipped', 'sent']);
});

test('a failure stays an error, and its replay texts only those who still need it', async () => {
  const things = [phone(0), phone(1)].map((to) => ({ to, about: 'tank', message: `Full, ${to}` }));
  zap.sandbox.settings.credits = 1;
  const error = await tell({ things }).catch((thrown) => thrown);
  zap.sandbox.settings.credits = 1;

  expect(error.name).not.toBe('HaltedError');
  expect(error.message).toMatch(/A replay texts only those who still need it.*too few credits/);
  expect(await tell({ things })).toMatchObject({ sentCount: 1, skippedCount: 1 });
  expect(heard()).toHaveLength(2);
});

test.each([
  [{ about: 'booking ' }, { about: 'booking {{1__id}}' }, /About: a mapped part/],
  [{ about: 'B-1', state: '' }, { state: '{{1__status}}' }, /State: the mapped field is empty/],
])('a notice with %j mapped as %j is refused', async (values, inputDataRaw, reason) => {
  const input = { purpose: 'notice', to: phone(0), message: 'Moved', ...values };
  await expect(tell(input, { inputDataRaw })).rejects.toThrow(reason);
});

test('with Changed At, a replay does not follow the text of a later event', async () => {
  const event = (state, time) =>
    tell({
      ...{ purpose: 'notice', to: phone(0), about: 'order 7', message: `It is ${state}` },
      ...{ state, changed_at: `2026-03-02 ${time}` },
    });
  zap.sandbox.settings.credits = 0;
  await expect(event('packed', '14:05')).rejects.toThrow(/too few credits/);
  zap.sandbox.settings.credits = 10;
  await event('shipped', '16:40');

  expect(await event('packed', '14:05')).toMatchObject({ reasonCode: 'too_late' });
  expect(heard()).toEqual([`${phone(0)} It is shipped`]);
});
