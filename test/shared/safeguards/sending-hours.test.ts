import fc from 'fast-check';
import { getCountries, getExampleNumber, parsePhoneNumber } from 'libphonenumber-js/max';
import examples from 'libphonenumber-js/mobile/examples';
import { actions, previewSend, runRows } from 'sentlyplus-core/hosted';
import { zonesOf } from '../../../shared/sending/safeguards/open-hours';
import { setUp } from '../../support/core';
import { LIST_ID, phone, requestsTo, times } from '../../support/data';
import { runs } from '../../support/long-runs';

const row = (more) => ({ message: 'Hi', sender: 'FernCafe', sendingHours: '09:00-20:00', ...more });
const [GB, US, AU] = ['+447400123456', '+12025550143', '+61491570156'];

// The present is 10 January 2027, midnight in London.
test.each([
  [{ to: GB }, '2027-01-10T09:00:00.000Z'],
  [{ to: GB, sendingHours: '9am to 8 pm' }, '2027-01-10T09:00:00.000Z'],
  [{ to: GB, sendingHours: '22:00–02:00' }, null],
  [{ to: GB, sendingHours: '00:00-24:00' }, null],
  [{ to: GB, sendAt: '2027-01-11T19:59:00Z' }, '2027-01-11T19:59:00.000Z'],
  [{ to: GB, sendAt: '2027-01-11T20:00:00Z' }, '2027-01-12T09:00:00.000Z'],
  [{ to: US }, null],
  [{ to: US, sendAt: '2027-01-11T14:00:00Z' }, '2027-01-11T17:00:00.000Z'],
  [{ to: AU }, '2027-01-10T01:00:00.000Z'],
  [{ to: AU, recipientTimeZone: 'Australia/Sydney' }, null],
])('%j goes at %s', async (input, scheduledAt) => {
  const { client, sandbox, clock } = setUp();
  expect((await client.sendBulk([row(input)])).results).toMatchObject([
    { status: 'sent', scheduledAt },
  ]);
  expect(sandbox.store.texts[0].sendAt).toBe(scheduledAt ? Date.parse(scheduledAt) : clock.now);
});

test.each([
  [{ sendingHours: '9-5' }, /morning or afternoon/],
  [{ sendingHours: '1-8pm' }, /morning or afternoon/],
  [{ sendingHours: 'daytime' }, /not opening and closing times/],
  [{ sendingHours: '09:00-25:00' }, /not opening and closing times/],
  [{ to: US, sendingHours: '09:00-11:00' }, /never open in all of .*Recipient Time Zone/],
  [{ to: '+881612345678' }, /time zone is not known/],
  [{ recipientTimeZone: 'Narnia' }, /^Recipient Time Zone/],
  [{ sendAt: '2027-02-03T20:10:00Z' }, /^Sending Hours: .*too far ahead/],
])('%j is refused', async (input, words) => {
  const { results } = await setUp().client.sendBulk([row({ to: GB, ...input })]);
  expect(results).toMatchObject([{ status: 'rejected', reason: expect.stringMatching(words) }]);
});

test('texts that are put off still share requests', async () => {
  const { client, sandbox } = setUp();
  await client.sendBulk([...times(150, phone), GB].map((to) => row({ to })));
  expect(requestsTo(sandbox, 'POST sms').map(({ body }) => body.phoneNumbers.length)).toEqual([
    100, 50, 1,
  ]);
});

test("a campaign follows the run's zone", async () => {
  const { run } = setUp();
  for (const action of [actions.previewCampaign, actions.sendToList]) {
    const { results } = await runRows(run({ timeZone: 'Europe/Berlin' }), action, [
      row({ listId: LIST_ID }),
    ]);
    expect(results[0].outputs[0].scheduledAt).toBe('2027-01-10T08:00:00.000Z');
  }
});

test('every country has a time zone', () => {
  expect(getCountries().filter((country) => zonesOf(country).length === 0)).toEqual([]);
});

test('in any country, at any instant and across clock changes, a text goes at the first open moment', async () => {
  const QUARTER = 15 * 60_000;
  const clocks = new Map();
  const minuteIn = (timeZone, time) => {
    if (!clocks.has(timeZone))
      clocks.set(timeZone, new Intl.DateTimeFormat('en-GB', { timeZone, timeStyle: 'short' }));
    const [hour, minute] = clocks.get(timeZone).format(time).split(':').map(Number);
    return hour * 60 + minute;
  };
  const spelt = (minutes) => new Date(minutes * 60_000).toISOString().slice(11, 16);
  const CHANGES = ['03-14', '03-28', '04-04', '04-30', '09-05', '09-26', '10-03', '10-31', '11-07'];
  const situation = fc.record({
    country: fc.oneof(
      fc.constantFrom(...getCountries()),
      fc.constantFrom('US', 'GB', 'DE', 'AU', 'NZ', 'CL', 'EG', 'CA'),
    ),
    day: fc.oneof(
      fc.constantFrom(...CHANGES.map((day) => Date.parse(`2027-${day}`))),
      fc.nat(364).map((days) => Date.parse('2027-01-01') + days * 86_400_000),
    ),
    secondsOff: fc.nat(3 * 86_400),
    from: fc.oneof(fc.nat(16), fc.nat(95)).map((quarters) => quarters * 15),
    length: fc.integer({ min: 1, max: 95 }).map((quarters) => quarters * 15),
  });
  const outcomes = new Set();

  await fc.assert(
    fc.asyncProperty(situation, async ({ country, day, secondsOff, from, length }) => {
      const { run, clock } = setUp();
      clock.now = day + (secondsOff - 2 * 86_400) * 1_000;
      const number = getExampleNumber(country, examples);
      const to = (from + length) % 1_440;
      fc.pre(to > from || from >= 13 * 60);
      const input = row({ to: number.number, sendingHours: `${spelt(from)}-${spelt(to)}` });
      const [{ status, scheduledAt }] = (await previewSend(run(), [input])).results;

      const zones = zonesOf(parsePhoneNumber(number.number).country);
      const isOpen = (time) =>
        zones.every((zone) => (minuteIn(zone, time) - from + 1_440) % 1_440 < length);
      const later = times(
        3 * 96 - 1,
        (step) => (Math.floor(clock.now / QUARTER) + step + 1) * QUARTER,
      );
      const first = [clock.now, ...later].find(isOpen);
      outcomes.add(status === 'ready' ? typeof scheduledAt : status);
      if (first === undefined) expect(status).toBe('rejected');
      else
        expect([status, scheduledAt ? Date.parse(scheduledAt) : clock.now]).toEqual([
          'ready',
          first,
        ]);
    }),
    { seed: 11, numRuns: runs(500) },
  );
  expect([...outcomes].sort()).toEqual(['object', 'rejected', 'string']);
});
