import fc from 'fast-check';
import { DateTime } from 'luxon';
import { phone, times } from '../../support/data';
import { FollowedVisits, inWords } from '../../support/followed-visits';
import { setUpReminders } from '../../support/reminders';
import { runs } from '../../support/long-runs';

const QUARTER_MS = 15 * 60_000;
const RUNS = 61 * 96;

/** Each calendar's two months hold a change of its clocks, and two month ends. Long runs take them in turn. */
const CALENDARS = [
  { timeZone: 'Australia/Sydney', memory: 'host', from: '2027-03-10', numberOf: phone },
  {
    timeZone: 'Europe/London',
    memory: 'list',
    from: '2027-03-10',
    numberOf: (n) => `+4474001234${10 + n}`,
  },
  {
    timeZone: 'America/Chicago',
    memory: 'host',
    from: '2027-10-10',
    numberOf: (n) => `+131255501${10 + n}`,
  },
];
const LEADS = [{ days: 1 }, { days: 1 }, { days: 3 }, { hours: 2 }, { minutes: 30 }];
const OWN = ['Not cancelled', 'Confirmed - was no show'];
const ON = [undefined, '', 'Confirmed', 'tentative', ...OWN];
const OFF = ['Cancelled', 'CANCELED', 'no-show', 'Declined', 'cancelled_by_client', 'Dr away'];

/** How each country's people write a day and a time, as luxon reads them. */
const FORMATS = {
  'Australia/Sydney': ['cccc d LLLL', 'h:mm a'],
  'Europe/London': ['cccc d LLLL', 'HH:mm'],
  'America/Chicago': ['cccc LLLL d', 'h:mm a'],
};

/** A source may change how it writes a time from one run to the next. */
const SPELLINGS = [
  (start) => start.toFormat('dd/MM/yyyy HH:mm'),
  (start) => ({ dateTime: start.toISO(), timeZone: start.zoneName }),
  (start) => start.toJSDate(),
];

function randomFrom(seed) {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 50_000 }).values();
  const below = (count) => numbers.next().value % count;
  return { below, oneIn: (count) => below(count) === 0, pick: (all) => all[below(all.length)] };
}

/** When a reminder may go, by the manual's rules. */
function timeOf({ start, isAllDay, cutoff }, lead) {
  const end = cutoff ? start.minus(cutoff) : isAllDay ? start.plus({ days: 1 }) : start;
  const wanted = start.minus(lead);
  const at = (day, hour) => day.set({ hour, minute: 0 });
  let due = wanted.hour >= 19 ? at(wanted, 19) : wanted;
  if (wanted.hour < 9)
    due = at(wanted, 9) < end ? at(wanted, 9) : at(wanted.minus({ days: 1 }), 19);
  return { from: due.toMillis(), until: end.toMillis(), isInTime: wanted < end };
}

/** The start that a reader takes from the text. luxon refuses a weekday that is not the date's. */
function readBack(message, timeZone) {
  const [, day, time] = / see you on (.+?)(?: at (.+))?\.$/.exec(message);
  const [dayFormat, timeFormat] = FORMATS[timeZone];
  const text = `2027 ${day.replace(',', '')}${time ? ` ${time}` : ''}`;
  const format = `yyyy ${dayFormat}${time ? ` ${timeFormat}` : ''}`;
  return DateTime.fromFormat(text, format, { zone: timeZone, locale: 'en-US' }).toISO();
}

async function live({ timeZone, memory, from, numberOf, seed }) {
  const { runAt, followAt, sandbox } = setUpReminders({ timeZone, memory });
  const { below, oneIn, pick } = randomFrom(seed);
  const studio = new FollowedVisits(randomFrom(seed + 1_000), timeZone, numberOf);
  const first = DateTime.fromISO(from, { zone: timeZone }).toMillis();
  const seen = { booked: 0, moved: 0, removed: 0, missedRuns: 0, metNoRun: 0, unpaid: 0 };
  Object.assign(seen, {
    cancelled: 0,
    heldByStatus: 0,
    replaced: 0,
    secondReminders: 0,
    timesAdded: 0,
  });
  const expected = new Map();
  const reminded = new Set();
  const reported = [];
  let bookings = [];
  let downUntil = 0;
  let unpaidUntil = 0;

  function place(booking, now) {
    const daysAhead = oneIn(30) ? 42 : pick([0, 1, 1, 1, 2, 4]);
    const day = DateTime.fromMillis(now, { zone: timeZone })
      .startOf('day')
      .plus({ days: daysAhead });
    // From 04:00 on: a sheet's time in the hour that a clock change repeats is refused.
    const start = booking.isAllDay ? day : day.set({ hour: 4 + below(20), minute: 5 * below(12) });
    const placed = { ...booking, start };
    const spellings = booking.isAllDay
      ? [start.toISODate()]
      : SPELLINGS.map((spell) => spell(start));
    return withTimes({ ...placed, spellings, name: `${booking.id} on ${start.toISO()}` });
  }

  function withTimes(booking) {
    const all = booking.leads.map((lead) => timeOf(booking, lead));
    const froms = all.filter(({ isInTime }) => isInTime).map(({ from }) => from);
    return { ...booking, froms, until: all[0].until };
  }

  function change(now) {
    if (oneIn(45)) {
      const leads = times(1 + below(3), () => pick(LEADS));
      const cutoff = leads.some(({ days }) => days) && oneIn(4) ? { hours: 3 } : undefined;
      const booking = { id: `B-${++seen.booked}`, to: numberOf(below(30)), isAllDay: oneIn(6) };
      bookings.push(place({ ...booking, leads, cutoff, status: pick(ON) }, now));
    }
    if (bookings.length > 0 && oneIn(250)) {
      Object.assign(pick(bookings), { status: pick(OFF), isOff: true });
      seen.cancelled++;
    }
    if (bookings.length > 0 && oneIn(250)) {
      const booking = pick(bookings);
      Object.assign(booking, withTimes({ ...booking, leads: [pick(LEADS), ...booking.leads] }));
      seen.timesAdded++;
    }
    if (bookings.length > 0 && oneIn(90)) {
      const [taken] = bookings.splice(below(bookings.length), 1);
      if (oneIn(3)) seen.removed++;
      else seen.moved += Math.sign(bookings.push(place(taken, now)));
    }
    const isOld = ({ until }) => until < now - 8 * QUARTER_MS;
    seen.metNoRun += bookings.filter((one) => isOld(one) && !reminded.has(one.name)).length;
    bookings = bookings.filter((one) => !isOld(one));
  }

  const toRow = ({ id, to, name, spellings, leads, cutoff, status, isAllDay }, run) => ({
    to,
    message: `${name}, wording ${run}, see you on *|Date|*${isAllDay ? '' : ' at *|Time|*'}.`,
    eventTime: spellings[run % spellings.length],
    leadTime: leads.map(inWords),
    bookingStatus: status,
    skipStatuses: 'dr away',
    remindStatuses: OWN.join(),
    cutoff: inWords(cutoff),
    bookingId: id,
    dateOrder: 'dayFirst',
  });

  for (let run = 0; run < RUNS; run++) {
    const now = first + run * QUARTER_MS + below(20) * 1000;
    change(now);
    studio.change(now);
    if (oneIn(500)) downUntil = now + below(30) * 4 * QUARTER_MS;
    if (now < downUntil || oneIn(12)) {
      seen.missedRuns++;
      continue;
    }
    if (oneIn(400)) unpaidUntil = now + below(60) * QUARTER_MS;
    const hasCredits = now >= unpaidUntil;
    sandbox.settings.credits = hasCredits ? 1e9 : 0;
    let unpaid = 0;
    const { hour } = DateTime.fromMillis(now, { zone: timeZone });
    for (const { name, to, froms, until, isOff } of bookings) {
      const come = froms.filter((from) => from <= now);
      const reminder = `${name} due ${Math.max(...come)}`;
      const mayGo = come.length > 0 && now < until && hour >= 9 && hour < 20;
      if (!mayGo || expected.has(reminder)) continue;
      if (isOff) seen.heldByStatus++;
      else if (!hasCredits) unpaid++;
      else {
        if (reminded.has(name)) seen.secondReminders++;
        else if (come.length > 1) seen.replaced++;
        expected.set(reminder, `${name} to ${to} in run ${run}`);
        reminded.add(name);
      }
    }
    const rows = bookings.map((booking) => toRow(booking, run));
    const { results, problem } = await runAt(now, rows);
    if (problem && unpaid === 0) throw problem;
    if (unpaid > 0) expect(problem.message).toContain('credits');
    seen.unpaid += unpaid;
    reported.push(...results.filter(({ status }) => status === 'sent'));
    if (run % 3 === 0) {
      const followed = await followAt(now, studio.rowsAt(now, run));
      if (followed.problem && hasCredits) throw followed.problem;
      if (hasCredits) studio.runs.push(now);
    }
    sandbox.advance(5);
    sandbox.requests = [];
  }

  // The sandbox keeps the texts of a job that could not be paid for as cancelled.
  const went = sandbox.store.texts.filter(({ status }) => status !== 'cancelled');
  const texts = went.filter(({ message }) => message.startsWith('B-'));
  const verdict = studio.judge(went);
  expect(verdict.broken).toEqual([]);
  const recorded = texts.map(({ to, message, sendAt }) => {
    const run = Math.floor((sendAt - first) / QUARTER_MS);
    return `${message.split(',')[0]} to ${to} in run ${run}`;
  });
  expect(recorded.sort()).toEqual([...expected.values()].sort());
  expect(new Set(recorded).size).toBe(recorded.length);
  expect(texts.map(({ message }) => readBack(message, timeZone))).toEqual(
    texts.map(({ message }) => / on (\S+),/.exec(message)[1]),
  );
  expect(texts.filter(({ status }) => status !== 'delivered')).toEqual([]);
  expect(reported.map(({ message }) => message).sort()).toEqual(
    texts.map(({ message }) => message).sort(),
  );
  return { ...seen, ...verdict.seen, texts: texts.length };
}

test.each(
  times(runs(1), (index) => ({ ...CALENDARS[index % CALENDARS.length], seed: 20270310 + index })),
)(
  'in $timeZone, each reminder and follow-up goes once, at the first run in its time, unless a later one is due or its row says no (seed $seed)',
  async (calendar) => {
    const seen = await live(calendar);
    expect(seen.texts).toBeGreaterThan(60);
    for (const count of Object.values(seen)) expect(count).toBeGreaterThan(0);
  },
  300_000,
);
