import cldr from 'cldr-core/supplemental/windowsZones.json';
import fc from 'fast-check';
import { DateTime } from 'luxon';
import { InputError } from '../../../shared/errors';
import { readHours } from '../../../shared/input/hours';
import { readAskedTime, readEventTime } from '../../../shared/input/send-time';
import { seasonOffsets } from '../../../shared/input/send-time/zone-names';
import { isOffsetInUse } from '../../../shared/input/send-time/zones';
import { Policy } from '../../../shared/run/policy';
import { runs } from '../../support/long-runs';

const timeZone = 'Australia/Sydney';
const [NEW, OLDER] = [4, 3].map((rulesVersion) => {
  const policy = new Policy({ rulesVersion });
  return { timeZone, policy, onDoubt: policy.weighing() };
});
const at = (iso) => DateTime.fromISO(iso, { zone: timeZone }).toMillis();

function readWithWarnings(value, settings) {
  const warnings = [];
  const onDoubt = settings.policy.weighing(({ message }) => warnings.push(message));
  const { instant, day } = readEventTime(value, { ...settings, onDoubt });
  return { time: instant ?? day, warnings };
}

function expectRead(value, iso) {
  for (const settings of [NEW, OLDER])
    expect(readWithWarnings(value, settings)).toEqual({ time: at(iso), warnings: [] });
}

test.each([
  ['15 Jan 2027 9:00-5:00', '09:00'],
  ['15 Jan 2027 9:00-9:30', '09:00'],
  ['2027-01-15 11:00:00-11:30', '11:00'],
  ['2027-01-15 09:00:00-10:00:00', '09:00'],
  ['2027-01-15 11:00-12:00', '11:00'],
  ['2027-01-15 14:00-15:00', '14:00'],
  ['2027-01-15 23:00-01:30', '23:00'],
  ['2027-01-15T09:00 - 10:00', '09:00'],
  ['15 Jan 2027 11am-12pm', '11:00'],
  ['15 Jan 2027 9am-10', '09:00'],
  ['15 Jan 2027 9am-10:30am', '09:00'],
  ['15.01.2027 11:00 - 11:30', '11:00'],
  ['15.01.2027 09:00–10:00 Uhr', '09:00'],
  ['15.01.2027 von 9 bis 11 Uhr', '09:00'],
  ['15.01.2027 9.00-10.00', '09:00'],
  ['15 janvier 2027 9h30-11h', '09:30'],
  ['Jan 15, 2027 10-11:30am', '10:00'],
  ['Jan 15, 2027 11-1pm', '11:00'],
  ['Jan 15, 2027 12-1pm', '12:00'],
  ['Friday, January 15, 2027 2:00 – 3:00pm', '14:00'],
  ['15 Jan 2027 from 9:00 to 17:00', '09:00'],
  ['9:00 - 10:00 15 Jan 2027', '09:00'],
  ['11:00am - 11:30am, Friday, January 15, 2027', '11:00'],
  ['15 Jan 2027 09:00-10:00 (Australia/Perth)', '12:00'],
  ['15 Jan 2027 9am-10am AWST', '12:00'],
  [{ start: '2027-01-15 09:00', end: '10:00' }, '09:00'],
])('the span %j is an event at %s, and no time to send at', (value, start) => {
  expectRead(value, `2027-01-15T${start}`);
  expect(() => readAskedTime(value, OLDER)).toThrow(/^Send At: .*is a span of time/);
});

test.each([
  ['2027-01-15T09:00-10:00', '09:00-10:00'],
  ['2027-01-15T11:00:00-11:30', '11:00-11:30'],
  ['2027-01-15 09:00:00-10:00', '09:00-10:00'],
  ['2027-01-15 22:00:00.123-03:30', '22:00:00.123-03:30'],
  ['2027-01-15 09:00:00-05', '09:00-05:00'],
  ['2027-01-15 09:00 -05:00', '09:00-05:00'],
  ['2027-01-15 22:00 -0200', '22:00-02:00'],
  ['2027-01-15 22:00-05:00 (EST)', '22:00-05:00'],
  ['2027-01-15 09:00 UTC-10:00', '09:00-10:00'],
  ['1/15/2027 9:00:00 AM -10:00', '09:00-10:00'],
  ['2027 Jan 15 - 9:00', '09:00'],
  ['15 Jan 27 - 9:00', '09:00'],
  ['9:00 - 15 Jan 2027', '09:00'],
  ['15JAN27 09:00', '09:00'],
  ['15. 1. 27 9:00', '09:00'],
  ['15 Jan 2027 9:00 CAT', '09:00+02:00'],
  [{ date: '2027-01-15 14:00', timezone: 'Australia/Perth' }, '14:00+08:00'],
  [{ DateTime: '2027-01-15T14:00', 'Time Zone': 'Australia/Perth' }, '14:00+08:00'],
  [{ date: '2027-01-15 14:00:00.000000', timezone_type: 3, timezone: '+08:00' }, '14:00+08:00'],
  [' {"dateTime":"2027-01-15T03:00:00.0000000","timeZone":"UTC"}', '03:00Z'],
  ['2027-01-15T03:00:00.0000000 UTC', '03:00Z'],
  ['TZID=Australia/Perth:20270115T110000', '11:00+08:00'],
  ['DTSTART;TZID="W. Australia Standard Time":20270115T110000', '11:00+08:00'],
  ['DTSTART:20270115T110000Z', '11:00Z'],
  [{ dateTime: '2027-01-15T09:00', timeZone: 'Mountain Standard Time (Mexico)' }, '09:00-07:00'],
  [{ dateTime: '2027-01-15T09:00', timeZone: 'Central Asia Standard Time' }, '09:00+06:00'],
  [{ dateTime: '2027-01-15T09:00', timeZone: 'UTC-11' }, '09:00-11:00'],
])('%j is %s in both fields', (value, time) => {
  expectRead(value, `2027-01-15T${time}`);
  expect(readAskedTime(value, NEW).getTime()).toBe(at(`2027-01-15T${time}`));
});

test.each([
  ['2027-01-15 09:00-10:00', /span of time, or a time with an offset/],
  ['2027-01-15 9:00 am-10:00', /span of time, or/],
  ['2027-01-15 23:59:00-12:00', /span of time, or/],
  ['2027-01-15T09:00:00 - 05:00', /span of time, or/],
  ['2027-01-15 11:00:00+11:30', /not a time zone/],
  ['2027-01-15 9:00-1030', /not a time zone/],
  ['2027-01-15 09:00Z-10:00', /not a time zone/],
  ['2027-01-15 9:00 EST?', /not a time zone/],
  ['2027-01-15 9:00 - 25:00', /not a date and time/],
  ['15 Jan 2027 8:00-9:00pm', /morning or the evening/],
  ['15 Jan 2027 10-2am', /morning or the evening/],
  ['Jan 15-17', /has no year/],
  ['Jan 27 - 29', /has no year/],
  ['Jan 15th-17th', /has no year/],
  ['15-17 Jan', /has no year/],
  ['15, 27 Jan 9:00', /has no year/],
  ['1/15-17', /has no year/],
  ['Jan 15/16 9am', /has no year/],
  ['Jan 15 10-11:30am', /has no year/],
  ['15 Jan 14 - 15:30', /has no year/],
  ['15.01. 10-11 Uhr', /has no year/],
  ['Jan 15 9:00 - 17', /has no year/],
  ['Jan 15 0930', /has no year/],
  ['15 Jan 2130', /has no year/],
  ['15 Jan 9:00 30', /has no year/],
  ['15 Jan 20:00 -2030', /has no year/],
  ['2027-01-15 9:00 GMT - 10:00', /not a time zone/],
  ['14 Jan 2027 (9:30am)', /"9:30am" in brackets/],
  ['14 Jan 2027 [noon]', /in brackets/],
  ['2027-01-14 (cancelled)', /"cancelled" in brackets/],
  [{ date: '2027-01-14', start: '09:30' }, /second field for the start/],
  [{ date: '2027-01-14 09:00', tz: 'UTC', timeZone: 'Asia/Tokyo' }, /two zones/],
  [{ date: '2027-01-14 09:00', region: 'Perth' }, /"region" can't be read.*its zone/],
  ['DTEND;TZID=Australia/Perth:20270115T110000', /not a date and time/],
  ['TZID=Mars/Olympus:20270115T110000', /not a time zone/],
  [`2027-01-15 09:00${' '.repeat(200)}UTC`, /over 120 characters/],
])('%j is refused by every step', (value, words) => {
  for (const settings of [NEW, OLDER]) {
    expect(() => readEventTime(value, settings)).toThrow(words);
    expect(() => readAskedTime(value, settings)).toThrow(InputError);
  }
});

test.each([
  ['2027-01-15 22:00-02:00', '22:00-02:00', /span of time, or/],
  ['2027-01-15 09:00-05:00', '09:00-05:00', /span of time, or/],
  ['2027-01-15 9:00-5', '09:00-05:00', /span of time, or/],
  ['2027-01-15 14:00-5', '14:00-05:00', /span of time, or/],
  ['2027-01-15 9:00 -10:00', '09:00-10:00', /span of time, or/],
  ['9:00 15 Jan 2027 -10:00', '09:00-10:00', /span of time, or/],
  ['2027-01-15 9:00 + 10:00', '09:00+10:00', /span of time, or/],
  ['2027-01-15T03:00:00.0000000', '03:00', /Outlook.*Map the whole "start"/],
  [{ dateTime: '2027-01-15T03:00:00.0000000' }, '03:00', /Map the whole "start"/],
  ['Jan 15, 27 9:00', '09:00', /may have no year/],
  ['2027-01-15 (due date)', '00:00Z', /"due date" in brackets/],
  ['2027-01-15 9:00 (cat)', '09:00+02:00', /a note or a time zone/],
  ['2027-01-15 9:00 (est.)', '09:00-05:00', /a note or a time zone/],
  ['Fri Jan 15 2027 09:00:00 GMT+1100 (moved)', '09:00', /"moved" beside the time/],
  [{ dateTime: '2027-01-15 09:00', date: '2027-01-16' }, '09:00', /second field/],
  [{ start: '2027-01-15 09:00', end: 'called off' }, '09:00', /"called off"/],
  ['2027-01-15 9:00 (+1)', '09:00+01:00', /a note or an offset/],
  [{ date: '2027-01-15', end: '10:00' }, '00:00Z', /"10:00"/],
  [{ date: '2027-01-15', timeZone: '09:30' }, '00:00Z', /"09:30"/],
])(
  '%j is refused by a new step, and stays %s with a warning in an older one',
  (value, time, words) => {
    expect(() => readEventTime(value, NEW)).toThrow(words);
    expect(() => readAskedTime(value, NEW)).toThrow(InputError);
    expect(readWithWarnings(value, OLDER)).toEqual({
      time: at(`2027-01-15T${time}`),
      warnings: [expect.stringMatching(words)],
    });
  },
);

test('a warning says how the time was read', () => {
  expect(readWithWarnings('2027-01-15 22:00-02:00', OLDER).warnings).toEqual([
    'Event Time: "2027-01-15 22:00-02:00" could be a span of time, or a time with an offset. It was read as Sat 16 Jan 2027, 11:00 (Australia/Sydney). Give only the start, or write the offset like UTC-05:00.',
  ]);
});

test("only a time that needs the workflow's zone asks for it", () => {
  const read = (value) => () =>
    readEventTime(value, { onDoubt: NEW.onDoubt, howToSetZone: 'Open the settings.' });
  expect(read('15 Jan 2027 11am-12pm')).toThrow(
    expect.objectContaining({ reasonCode: 'no_time_zone' }),
  );
  expect(read('15 Jan 2027 11am')).toThrow(/has no time zone\. Open the settings\.$/);
  expect(read('2027-01-15T03:00:00.0000000')).toThrow(/Map the whole "start"/);
  expect(read('TZID=Australia/Perth:20270115T110000')().isZoneAssumed).toBe(false);
});

test('an empty group never means now', () => {
  expect(() => readAskedTime({ dateTime: '', timeZone: 'UTC' }, NEW)).toThrow(/is empty/);
});

test("every name that Windows has for a zone is read on CLDR's clock for it", () => {
  const names = cldr.supplemental.windowsZones.mapTimezones
    .map(({ mapZone }) => mapZone)
    .filter((entry) => entry._territory === '001');
  const dateTime = '2027-07-15T09:00:00';
  expect(names.length).toBeGreaterThan(130);
  expect(
    names.map(({ _other }) => readEventTime({ dateTime, timeZone: _other }, NEW).instant),
  ).toEqual(names.map(({ _type }) => DateTime.fromISO(dateTime, { zone: _type }).toMillis()));
});

test('the offsets in use are those of real zones', () => {
  const real = new Set(Intl.supportedValuesOf('timeZone').flatMap(seasonOffsets));
  for (let minutes = -14 * 60; minutes <= 14 * 60; minutes += 15) {
    const offset = DateTime.utc().toUTC(minutes).toFormat('ZZ');
    expect([offset, isOffsetInUse(offset)]).toEqual([offset, real.has(minutes)]);
  }
});

test.each([
  ['08:00-01:00', 480, 60],
  ['10:00 to 02:30', 600, 150],
  ['7:00-0:30', 420, 30],
  ['9am-5am', 540, 300],
])('Sending Hours %s run past midnight', (hours, from, to) => {
  expect(readHours(hours)).toEqual([{ from, to }]);
});

test.each(['09:00-05:00', '8:00-1:00'])('Sending Hours %s may be a working day', (hours) => {
  expect(() => readHours(hours)).toThrow(/Put am or pm on both/);
});

test('a word, a bracket, a second time or an end never turns a good time into another', () => {
  const any = (...values) => fc.constantFrom(...values);
  const upTo = (max) => fc.noBias(fc.integer({ min: 0, max }));
  const clock = any('HH:mm', 'H:mm', 'HH:mm:ss', 'h:mm a', 'h:mma', "H'h'mm", "H.mm 'Uhr'");
  const good = fc.record({
    quarter: upTo(365 * 96),
    day: any('yyyy-MM-dd', 'd MMM yyyy', 'MMMM d, yyyy', 'ccc d-MMM-yy', 'dd.MM.yyyy', 'd/M/yy'),
    clock,
    zone: any('', '', '', ' z', ' (z)', ' ZZZ', " 'UTC'ZZ"),
    isTimeFirst: fc.boolean(),
  });
  const word = any(
    ...'cancelled TBC moved or approx not Anna May cat art West eat est. Room 2 12 30 2028 ? Mon at to evening'.split(
      ' ',
    ),
  );
  const addition = fc.record({
    kind: any('word', 'bracket', 'time', 'time in brackets', 'end', 'end'),
    word,
    later: upTo(40),
    clock,
    gap: any(' ', ', ', ' or ', ' / ', ' & ', ' + '),
    dash: any('-', '-', '–', ' - ', ' -', '- ', ' to '),
    place: any('first', 'between', 'after the time', 'after the time', 'last'),
  });
  const settings = { ...NEW, dateOrder: 'dayFirst' };
  const counts = { read: 0, refused: 0 };
  fc.assert(
    fc.property(good, addition, (base, add) => {
      const start = DateTime.fromMillis(at('2027-01-01') + base.quarter * 900_000, {
        zone: base.zone ? 'Australia/Perth' : timeZone,
        locale: 'en-US',
      });
      fc.pre(start.getPossibleOffsets().length === 1);
      const [day, time, zone] = [base.day, base.clock, base.zone].map((f) => start.toFormat(f));
      // "2:30" and "02:30" are no good times, as they may be the afternoon.
      fc.pre(!/^(0[1-5]|[1-7])\D[^AP]*$/.test(time));
      const write = ({ first = '', between = '', 'after the time': next = '', last = '' }) =>
        base.isTimeFirst
          ? `${first}${time}${next}${zone}${between}, ${day}${last}`
          : `${first}${day}${between} ${time}${next}${zone}${last}`;
      expect(readEventTime(write({}), settings).instant).toBe(start.toMillis());

      const end = start.plus({ minutes: 15 * (add.later + 1) });
      const second = end.toFormat(add.kind === 'end' ? base.clock : add.clock);
      const extra = {
        word: ` ${add.word}`,
        bracket: ` (${add.word})`,
        time: `${add.gap}${second}`,
        'time in brackets': ` [${second}]`,
        end: `${add.dash}${second}`,
      }[add.kind];
      const place = add.kind === 'end' && add.place !== 'last' ? 'after the time' : add.place;
      const text = write({ [place]: place === 'first' ? `${extra} ` : extra });
      let read;
      try {
        read = readEventTime(text, settings);
      } catch (error) {
        counts.refused++;
        return expect(error).toBeInstanceOf(InputError);
      }
      counts.read++;
      expect([text, read.instant]).toEqual([text, start.toMillis()]);
    }),
    { seed: 20270115, numRuns: runs(1_500) },
  );
  expect(Math.min(counts.read, counts.refused)).toBeGreaterThan(200);
});
