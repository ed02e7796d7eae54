import { DateTime } from 'luxon';
import { phone, times } from '../../support/data';
import { Random } from '../../support/months/random';
import { setUpReminders, SYDNEY } from '../../support/reminders';
import { HOUR } from '../../support/simulated-host';

const FIRST = DateTime.fromISO('2027-02-20T00:10', { zone: SYDNEY });
const LAST = DateTime.fromISO('2029-03-10', { zone: SYDNEY });
const EDGES = ['1988-02-29', '1992-02-29', '1975-02-28', '2003-03-01', '1990-12-31', '2010-01-01'];

const SPELLINGS = [
  (born) => born.toISODate(),
  (born) => born.toFormat('dd/MM/yy'),
  (born) => born.toFormat('d LLLL', { locale: 'en' }),
  (born) => born.toJSDate(),
  (born) => ({ month: born.month, day: born.day }),
  (born) => ` ${JSON.stringify({ month: born.month, day: born.day })}\n`,
];

function birthdayIn({ month, day }, year) {
  const date = DateTime.fromObject({ year, month, day }, { zone: SYDNEY });
  return date.isValid ? date : birthdayIn({ month, day: 28 }, year);
}

test.each([
  ['host', 1],
  ['list', 2],
])(
  'over two years and a leap day, each birthday gets one reminder and one greeting, unless closed or stopped (%s)',
  async (memory, seed) => {
    const random = new Random(seed);
    const { runAt, followAt, sandbox } = setUpReminders({ memory });
    const drawn = times(4, () => DateTime.utc(1950).plus({ days: random.below(25_000) }));
    const people = [...EDGES.map((date) => DateTime.fromISO(date, { zone: 'utc' })), ...drawn].map(
      (born, index) => ({
        born,
        to: phone(index),
        isWeekdaysOnly: index % 3 === 2,
        leavesAt: index % 5 === 4 ? +FIRST.plus({ months: 13 }) : Infinity,
      }),
    );
    const runs = [];
    for (let now = +FIRST; now < LAST; now += (4 + random.below(4)) * HOUR) {
      // An outage of days leaves some with no chance.
      if (random.below(150) === 0) now += 72 * HOUR;
      // Runs that are weeks from anyone's birthday are thinned out.
      const today = DateTime.fromMillis(now, { zone: SYDNEY });
      const isNear = ({ born }) => (born.ordinal - today.ordinal + 370) % 366 < 18;
      if (!people.some(isNear) && random.below(10) > 0) continue;
      const rows = people.map(({ born, to, isWeekdaysOnly, leavesAt }) => ({
        ...{ to, everyYear: true, dateOrder: 'dayFirst', purpose: 'notice', checkCredits: false },
        eventTime: random.pick(SPELLINGS)(born),
        sendingHours: isWeekdaysOnly ? 'weekdays 09:00-20:00' : undefined,
        bookingStatus: now >= leavesAt ? 'Cancelled' : '',
      }));
      const followUps = [{ after: '0 days', message: 'Greeting' }];
      const reports = [
        await followAt(
          now,
          rows.map((row) => ({ ...row, followUps })),
        ),
        await runAt(
          now,
          rows.map((row) => ({ ...row, leadTime: '1 week', message: 'Reminder' })),
        ),
      ];
      expect(reports.map(({ problem }) => problem)).toEqual([undefined, undefined]);
      runs.push(today);
      sandbox.advance(5);
      sandbox.requests = [];
    }

    const chancesOf = ({ isWeekdaysOnly, leavesAt }) =>
      runs.filter(
        (run) =>
          run.hour >= 9 && run.hour < 20 && run < leavesAt && !(isWeekdaysOnly && run.weekday > 5),
      );
    const expected = people.flatMap((person) =>
      [2027, 2028, 2029].flatMap((year) => {
        const day = birthdayIn(person.born, year);
        const [chances, end] = [chancesOf(person), day.plus({ days: 1 })];
        // A reminder whose day is closed moves back to the last open hour, on Friday.
        const wanted = day.minus({ weeks: 1 });
        const isClosed = person.isWeekdaysOnly && wanted.weekday > 5;
        const from = isClosed ? wanted.set({ weekday: 5, hour: 19 }) : wanted;
        return Object.entries({ Greeting: day, Reminder: from }).flatMap(([what, start]) => {
          const run = chances.find((one) => one >= start && one < end);
          return run ? `${person.to} ${what} ${run.toFormat('yyyy-MM-dd HH')}` : [];
        });
      }),
    );
    const recorded = sandbox.store.texts.map(({ to, message, sendAt }) => {
      const time = DateTime.fromMillis(sendAt, { zone: SYDNEY });
      return `${to} ${message} ${time.toFormat('yyyy-MM-dd HH')}`;
    });
    expect(recorded.sort()).toEqual(expected.sort());
    const leapDays = recorded.filter((text) => text.startsWith(`${phone(0)} Greeting`));
    expect(leapDays.map((text) => text.split(' ')[2])).toEqual([
      '2027-02-28',
      '2028-02-29',
      '2029-02-28',
    ]);
    const greetings = recorded.filter((text) => text.includes('Greeting'));
    expect(greetings.length).toBeLessThan(recorded.length - greetings.length);
  },
  300_000,
);
