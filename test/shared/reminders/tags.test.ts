import { DateTime } from 'luxon';
import { measureText } from 'sentlyplus-core';
import { phone } from '../../support/data';
import { setUpReminders, statusesOf, SYDNEY } from '../../support/reminders';

const [AU, UK, US, DE, CA] = [
  '+61491570156',
  '+447400123456',
  '+12025550123',
  '+4915123456789',
  '+15062345678',
];
const WHEN = '*|Date|* at *|Time|*.';
const EARLY = '2027-01-01 12:00';

async function resultOf(row, timeZone = SYDNEY) {
  const rows = [{ message: WHEN, eventTime: '2027-01-13 09:30', ...row }];
  return (await setUpReminders({ timeZone }).runAt(EARLY, rows)).results[0];
}

// Releases of Intl's data differ in the comma after the weekday.
test.each([
  [SYDNEY, { to: AU }, /^Wednesday,? 13 January at 9:30 am\.$/],
  [SYDNEY, { eventTime: '2027-01-14T22:30:00Z' }, /^Friday,? 15 January at 9:30 am\.$/],
  ['America/Chicago', { to: US }, /^Wednesday, January 13 at 9:30 AM\.$/],
  ['America/Toronto', { to: CA }, /^Wednesday, January 13 at 9:30 a\.m\.$/],
  [
    'Europe/London',
    { to: UK, eventTime: '2027-01-13 15:00' },
    /^Wednesday,? 13 January at 15:00\.$/,
  ],
  ['Europe/Berlin', { to: DE }, /^Wednesday,? 13 January at 09:30\.$/],
  ['America/Sao_Paulo', { to: '+5511961234567' }, /^Wednesday,? 13 January at 09:30\.$/],
  ['Europe/Berlin', { to: DE, language: 'de' }, /^Mittwoch, 13\. Januar at 09:30\.$/],
  ['America/Toronto', { to: CA, language: 'French' }, /^mercredi 13 janvier at 09 h 30\.$/],
  [SYDNEY, { language: 'de' }, /^Mittwoch, 13\. Januar at 0?9:30 AM\.$/],
  [SYDNEY, { recipientTimeZone: 'Australia/Perth' }, /January at 9:30 am AEDT\.$/],
  [SYDNEY, { recipientTimeZone: 'Australia/Hobart' }, /January at 9:30 am\.$/],
  [SYDNEY, { to: UK }, /^Wednesday,? 13 January at 09:30 GMT\+11\.$/],
  ['America/Chicago', { to: DE, language: 'fr' }, /^mercredi 13 janvier at 09:30 UTC-6\.$/],
  [
    'America/Chicago',
    { to: US, eventTime: '2027-01-13', message: '*| date |*' },
    /^Wednesday, January 13$/,
  ],
])('in %s, %j is written in GSM-7, while it is not due', async (timeZone, row, words) => {
  const { status, message, warning } = await resultOf(row, timeZone);
  expect([status, message]).toEqual(['not_due', expect.stringMatching(words)]);
  expect(measureText(message).encoding).toBe('GSM-7');
  expect(warning ?? '').not.toMatch(/will fail/);
});

test.each([
  [{ eventTime: '2027-01-13' }, /\*\|Time\|\* has nothing to show/],
  [{ message: 'Hi *|Name|*' }, /\*\|Name\|\* can't be filled/],
  [{ message: 'On *|Date|' }, /can't be filled/],
  [{ message: 'On *Date|*' }, /can't be filled/],
  [{ language: 'Klingon' }, /Language: "Klingon"/],
  [{ message: `${'a'.repeat(135)} ${WHEN}`, maxSegments: 1 }, /Max Segments is 1/],
])('%j is a bad row', async (bad, words) => {
  const { runAt, sandbox } = setUpReminders();
  const good = { message: WHEN, eventTime: '2027-01-13 09:30', to: phone(1) };
  const report = await runAt('2027-01-12 12:00', [{ ...good, to: AU, ...bad }, good]);
  expect(statusesOf(report)).toEqual(['rejected', 'sent']);
  expect(report.problem.message).toMatch(words);
  expect(sandbox.store.texts.map(({ message }) => message)).toEqual([report.results[1].message]);
});

test.each([
  ['2027-03-01T00:30Z', WHEN],
  ['2027-03-01', '*|Date|*'],
])('with no zone, tags fail the step long before %s', async (eventTime, message) => {
  const { problem } = await setUpReminders().runAt(
    EARLY,
    [{ eventTime: '2027-03-01T00:30Z' }, { eventTime, message }],
    { timeZone: undefined, howToSetZone: 'Open Settings.' },
  );
  expect(problem.message).toMatch(/^Row 2: Message: .* need a time zone\. Open Settings\./);
});

test.each([
  ['2027-01-12 12:00', 'See you tomorrow.', null],
  ['2027-01-13 09:00', 'See you tomorrow.', expect.stringContaining('says "tomorrow"')],
  ['2027-01-13 09:00', 'Today is the day.', null],
  ['2027-01-05 12:00', 'Today is the day.', expect.stringContaining('says "today"')],
])('at %s, %j warns only if it is untrue', async (now, message, warning) => {
  const { results } = await setUpReminders().runAt(now, [
    { eventTime: '2027-01-13 11:00', message },
  ]);
  expect(results[0].warning).toEqual(warning);
});

test.each([
  ['2027-01-13 03:30', expect.stringMatching(/^Event Time: "2027-01-13 03:30" is at night/)],
  ['13 Jan 2027 03:30:00', expect.stringContaining('at night')],
  ['13 Jan 2027 3:30 am', null],
  ['2027-01-13T03:30:00+11:00', null],
  ['2027-01-13 03:30 Australia/Sydney', null],
  ['2027-01-13T03:30:00', null],
  ['2027-01-13 06:00', null],
  ['2027-01-13 15:30', null],
])('%s warns ahead only if it may have lost its pm', async (eventTime, warning) => {
  const { results } = await setUpReminders().runAt('2027-01-05 12:00', [{ eventTime }]);
  expect(results[0].warning).toEqual(warning);
});

test.each([
  ['Dev', expect.stringContaining('"Dev" looks like a name')],
  ['Dev Patel', expect.stringContaining('looks like a name')],
  ['INV-1042', null],
  ['recQxWvTbLmNpRsZa', null],
])('the Booking ID %s warns ahead only if it is a name', async (bookingId, warning) => {
  const { results } = await setUpReminders().runAt('2027-01-05 12:00', [
    { eventTime: '2027-01-13 11:00', message: 'Hi Dev, INV-1042 is due.', bookingId },
  ]);
  expect(results[0].warning).toEqual(warning);
});

describe("a booking in another place's zone", () => {
  const wordsFor = async (eventTime, options) => {
    const row = { eventTime, message: '*|Date|* at *|Time|*' };
    const { results } = await setUpReminders().runAt('2027-01-10 12:00', [row], options);
    return results[0].message.replace(',', '');
  };

  test.each([
    ['2027-01-15 23:00 Australia/Perth'],
    ['15 Jan 2027 11pm AWST'],
    ['2027-01-15T23:00:00+08:00[Australia/Perth]'],
    ['DTSTART;TZID=Australia/Perth:20270115T230000'],
    [{ dateTime: '2027-01-16T02:00:00+11:00', timeZone: 'Australia/Perth' }],
    [{ dateTime: '2027-01-15T23:00:00.0000000', timeZone: 'W. Australia Standard Time' }],
    [DateTime.fromISO('2027-01-15T23:00', { zone: 'Australia/Perth' })],
  ])('%j is told on its own clock, in every version', async (eventTime) => {
    for (const options of [{ rulesVersion: 1 }, { rulesVersion: 5 }, { timeZone: undefined }])
      expect(await wordsFor(eventTime, options)).toBe('Friday 15 January at 11:00 pm AWST');
  });

  test.each([
    ['2027-01-15T15:00:00Z'],
    ['2027-01-15T23:00:00+08:00'],
    ['2027-01-16 02:00 Australia/Melbourne'],
    ['Fri Jan 15 2027 10:00:00 GMT-0500 (Eastern Standard Time)'],
    [{ dateTime: '2027-01-15T15:00:00.0000000', timeZone: 'UTC' }],
    [{ dateTime: '2027-01-15T23:00:00', timeZone: 'Etc/GMT-8' }],
  ])("%j is told on the workflow's", async (eventTime) => {
    expect(await wordsFor(eventTime)).toBe('Saturday 16 January at 2:00 am');
  });
});
