import { DateTime } from 'luxon';
import { phone, textedNumbers, times } from '../../support/data';
import { series, setUpReminders, statusesOf, SYDNEY } from '../../support/reminders';
import { HOUR, MINUTE } from '../../support/simulated-host';

// 12 January 2027 is a Tuesday.
const [VISIT, LATER] = ['2027-01-12 14:00', '2027-01-12 16:05'];
const WEEKDAYS = 'Mon-Fri 09:00-18:00';
const review = (more) => ({ eventTime: VISIT, followUps: series('2 hours'), ...more });

const ms = (time) => DateTime.fromSQL(time, { zone: SYDNEY }).toMillis();
const local = (time) =>
  DateTime.fromJSDate(new Date(time), { zone: SYDNEY }).toFormat('ccc d HH:mm');
const resultAt = async (now, row, options) =>
  (await setUpReminders().followAt(now, [row], options)).results[0];

/** A run every `step`. Gives each text with its time. */
async function heardBetween(from, until, rows, { step = HOUR, task = 'followAt', memory } = {}) {
  const world = setUpReminders({ memory });
  for (let now = ms(from); now < ms(until); now += step) await world[task](now, rows);
  return world.sandbox.store.texts.map(
    ({ message, sendAt }) => `${local(sendAt)} ${message.split('\n')[0]}`,
  );
}

test.each([
  [VISIT, '2 hours', 'Tue 12 16:00'],
  ['2027-01-12 21:00', '0 days', 'Wed 13 09:00'],
  ['2027-01-12 17:30', '0', 'Tue 12 17:30'],
  ['2027-01-15', '0 days', 'Fri 15 09:00'],
  ['2027-01-15', '1 day later', 'Mon 18 09:00'],
  ['2027-01-12', '2 hours', 'Wed 13 09:00'],
  ['2027-03-31 10:00', '1 week', 'Wed 7 10:00'],
  ['2027-01-12 10:00', '1 year', 'Wed 12 10:00'],
])('on weekdays, %s and %s are due on %s', async (eventTime, after, due) => {
  const row = { eventTime, followUps: series(after), sendingHours: WEEKDAYS };
  const { status, dueAt, howLong } = await resultAt('2027-01-11 12:00', row);
  expect([status, local(dueAt), howLong]).toEqual(['not_due', due, after]);
});

test.each(['host', 'list'])(
  'an invoice is chased three times, on weekdays (%s)',
  async (memory) => {
    const followUps = series('14 days', '1 day', '7 days');
    const rows = [
      { eventTime: '2027-01-15', followUps, sendingHours: WEEKDAYS, purpose: 'notice' },
    ];
    expect(
      await heardBetween('2027-01-14 09:00', '2027-03-20 00:00', rows, { memory, step: 12 * HOUR }),
    ).toEqual([
      'Mon 18 09:00 After 1 day',
      'Fri 22 09:00 After 7 days',
      'Fri 29 09:00 After 14 days',
    ]);
  },
);

test('a first run on years of rows texts only the recent ones, with the latest that is due', async () => {
  const followUps = series('1 day', '3 days');
  const rows = ['2023-05-01', '2027-01-05', '2027-01-09', '2027-01-11', '2027-01-12'].map(
    (eventTime, index) => ({ to: phone(index), eventTime, followUps }),
  );
  const { followAt, sandbox } = setUpReminders();
  expect(statusesOf(await followAt(VISIT, rows))).toEqual([
    'past',
    'past',
    'sent',
    'sent',
    'not_due',
  ]);
  expect(sandbox.store.texts.map(({ message }) => /After.*days?/.exec(message)[0]).sort()).toEqual([
    'After 1 day',
    'After 3 days',
  ]);
  // The first does not follow, even if the second is taken out.
  const [{ status }] = (await followAt(LATER, [{ ...rows[2], followUps: series('1 day') }]))
    .results;
  expect(status).toBe('skipped');
});

test.each([
  [undefined, '2027-01-15 15:59', '2027-01-15 16:00'],
  ['1 hour', '2027-01-12 16:59', '2027-01-12 17:00'],
  ['2 months', '2027-03-12 15:59', '2027-03-12 16:00'],
])('with Not Later Than %s, it can go at %s, and only once', async (cutoff, last, over) => {
  const rows = [review({ cutoff })];
  expect((await resultAt(last, rows[0])).status).toBe('sent');
  expect(await resultAt(over, rows[0])).toMatchObject({ status: 'past', reasonCode: 'too_late' });
  const { followAt } = setUpReminders({ memory: 'list' });
  await followAt(LATER, rows);
  expect(statusesOf(await followAt(last, rows))).toEqual(['skipped']);
});

test('one that is due just before closing can go at the next opening, however far off', async () => {
  const row = review({ eventTime: '2027-01-14 15:55', sendingHours: 'Mon-Thu 09:00-18:00' });
  expect((await resultAt('2027-01-18 09:10', row)).status).toBe('sent');
  const earlier = { ...row, eventTime: '2027-01-14 14:00' };
  expect((await resultAt('2027-01-18 09:10', earlier)).status).toBe('past');
});

test.each([
  ['a time that ends overnight', { cutoff: '2 hours' }, 'sent'],
  ['a time that ends before closing', { cutoff: '10 minutes' }, 'past'],
  ['a yearly one', { eventTime: '1990-01-12', everyYear: true }, 'not_due'],
])('due just before closing, %s with %j is %s next morning', async (_what, more, status) => {
  const followUps = series('1050 minutes');
  const row = { eventTime: '2027-01-12 00:00', followUps, sendingHours: WEEKDAYS, ...more };
  expect(local((await resultAt('2027-01-12 12:00', row)).dueAt)).toBe('Tue 12 17:30');
  expect((await resultAt('2027-01-13 09:05', row)).status).toBe(status);
});

test('a bad row stops no other, even in a run that stops at an error', async () => {
  const rows = [review({ to: 'ask his sister' }), review({ to: phone(7) })];
  const { followAt, sandbox } = setUpReminders();
  const report = await followAt(LATER, rows, { stopOnError: true });
  expect(statusesOf(report)).toEqual(['rejected', 'sent']);
  expect(report.problem.message).toMatch(/^Row 1: To/);
  expect(textedNumbers(sandbox)).toEqual([phone(7)]);
});

test('of two that the hours bring to one moment, a warning names the one that is left out', async () => {
  const row = {
    eventTime: '2027-01-15',
    followUps: series('1 day', '3 days'),
    sendingHours: WEEKDAYS,
  };
  expect(await resultAt('2027-01-18 10:00', row)).toMatchObject({
    ...{ status: 'sent', howLong: '3 days' },
    warning: expect.stringMatching(/after "1 day" is left out/),
  });
});

test('raising Not Later Than, or new words, send nothing again', async () => {
  const { followAt } = setUpReminders({ memory: 'list' });
  await followAt(LATER, [review()]);
  const followUps = [{ after: '120 minutes', message: 'Other words' }];
  const again = await followAt('2027-02-10 12:00', [review({ followUps, cutoff: '30 days' })]);
  expect(again.results).toMatchObject([
    { reasonCode: 'repeat', reason: expect.stringMatching(/^This follow-up/) },
  ]);
});

test('a reminder and a follow-up of one booking are two texts', async () => {
  const { runAt, followAt } = setUpReminders({ memory: 'list' });
  await runAt('2027-01-12 12:00', [{ eventTime: VISIT, leadTime: '2 hours' }]);
  expect(statusesOf(await followAt(LATER, [review()]))).toEqual(['sent']);
});

test('it starts as an offer, whatever the rules of its run', async () => {
  const { followAt, sandbox } = setUpReminders();
  await followAt(LATER, [review()], { rulesVersion: 2 });
  sandbox.advance(5);
  sandbox.optOut(sandbox.store.texts[0]);
  const next = review({ eventTime: '2027-01-13 09:00' });
  expect((await followAt('2027-01-13 12:00', [next])).results).toMatchObject([
    { reasonCode: 'opted_out' },
  ]);
});

describe('Stop When', () => {
  test.each([
    [undefined],
    [null],
    [' '],
    [[]],
    [0],
    ['0.00'],
    ['$0'],
    ['A$0.00'],
    ['0,00 EUR'],
    ['$ -'],
    ['—'],
    ['None'],
    [false],
    ['No'],
    ['FALSCH'],
    [[0]],
    ['0 false'],
    ['0000-00-00'],
    ['[]'],
    [{}],
  ])('%j lets the series go on', async (stopWhen) =>
    expect((await resultAt(LATER, review({ stopWhen }))).status).toBe('sent'),
  );

  test.each([
    ['2027-01-12'],
    [new Date(0)],
    [1],
    ['0.5'],
    [10],
    [true],
    ['ABC'],
    ['0 1'],
    [['order 7']],
    [{ id: 7 }],
  ])('%j ends it, whatever else is wrong with the row', async (stopWhen) => {
    const result = await resultAt(LATER, review({ stopWhen, to: 'none' }));
    expect(result).toMatchObject({ status: 'skipped', reasonCode: 'stopped', warning: null });
  });

  test("a sheet's error value ends it with a warning, and a failed expression is a fault", async () => {
    for (const stopWhen of ['#N/A', 'n/a', 'Not yet'])
      expect(await resultAt(LATER, review({ stopWhen }))).toMatchObject({
        reasonCode: 'stopped',
        warning: expect.stringMatching(/counts as a stop/),
      });
    expect((await resultAt(LATER, review({ stopWhen: new Error('Failed.') }))).status).toBe(
      'rejected',
    );
  });

  test('it holds for another row of the same booking, and for no other booking', async () => {
    const rows = [{ bookingId: 'A1' }, { bookingId: 'A1', stopWhen: 1 }, { bookingId: 'A2' }];
    const { results } = await setUpReminders().followAt(LATER, rows.map(review));
    expect(results.map(({ reasonCode }) => reasonCode)).toEqual(['stopped', 'stopped', null]);
  });
});

describe('Status', () => {
  test.each([
    ...['Cancelled', 'NO_SHOW', 'unsubscribed'].map((status) => [status, 'skipped']),
    ...['Arrived', 'Checked in', 'completed', 'Overdue', ''].map((status) => [status, 'sent']),
  ])('%j is %s', async (bookingStatus, status) => {
    expect(await resultAt(LATER, review({ bookingStatus }))).toMatchObject({
      status,
      warning: null,
    });
  });

  test.each(['followAt', 'runAt'])(
    'Only These Statuses skips every other one (%s)',
    async (task) => {
      const statuses = [
        'UNPAID',
        'overdue ',
        'Paid',
        'Draft',
        'Rescheduled',
        'Not unpaid',
        true,
        null,
      ];
      const rows = statuses.map((bookingStatus, index) => ({
        ...review({
          to: phone(index),
          bookingStatus,
          remindStatuses: 'Unpaid, Overdue',
          purpose: 'notice',
        }),
        ...(task === 'runAt' && { eventTime: '2027-01-13 10:00' }),
      }));
      const { results, problem } = await setUpReminders()[task](LATER, rows);
      expect(problem).toBeUndefined();
      expect(results.map(({ reasonCode }) => reasonCode)).toEqual([
        null,
        null,
        ...times(6, () => 'booking_off'),
      ]);
      expect(results[2]).toMatchObject({
        bookingStatus: 'Paid',
        reason: 'Only These Statuses does not list "Paid".',
      });
    },
  );

  test('a list with no Status to compare gets a warning', async () => {
    const { warning } = await resultAt(LATER, review({ remindStatuses: 'Unpaid' }));
    expect(warning).toMatch(/No row has a Status/);
  });
});

test.each([
  [[], /^Row 2: Follow-Ups: this is empty/],
  [['1 day'], /^Row 2: Follow-Ups: expected a list/],
  [series('7 dys'), /^Row 2: How Long After: "7 dys"/],
  [series('1 day before'), /^Row 2: How Long After: "1 day before"/],
  [series('1 day', '24 hours'), /two follow-ups have the time "24 hours"/],
  [[{ after: '2 hours' }], /^Row 2: Message: this is empty/],
])(
  'the follow-ups %j fail the run, also beside a row that is skipped',
  async (followUps, words) => {
    const rows = [review({ followUps, bookingStatus: 'Cancelled' }), review({ followUps })];
    expect((await setUpReminders().followAt(LATER, rows)).problem.message).toMatch(words);
  },
);

test('a fault in a later text holds back no earlier one, and is told before it is due', async () => {
  const rows = [
    review({ followUps: [...series('2 hours'), { after: '7 days', message: 'Hi #N/A' }] }),
  ];
  const { followAt } = setUpReminders();
  expect(statusesOf(await followAt(LATER, rows))).toEqual(['sent']);
  const { results } = await followAt('2027-01-16 12:00', rows);
  expect(results[0].warning).toMatch(/will fail when it is due/);
});

test.each([
  ['2027-01-12 19:00', '2 hours', 'Thanks for coming today.', true],
  ['2027-01-12 15:00', '2 hours', 'Thanks for coming today.', false],
  ['2027-01-12', '7 days', 'Please pay today.', false],
])('after %s and %s, %j gets a warning: %s', async (eventTime, after, message, isWarned) => {
  const { warning } = await resultAt(VISIT, { eventTime, followUps: [{ after, message }] });
  expect(/not the booking's day/.test(warning)).toBe(isWarned);
});

test('rows that are not due take no request of their own', async () => {
  async function requestsFor(count) {
    const { followAt, sandbox } = setUpReminders({ memory: 'list' });
    await followAt(
      VISIT,
      times(count, (index) => review({ to: phone(index), atMostEvery: '7d' })),
    );
    return sandbox.requests.length;
  }
  expect(await requestsFor(200)).toBe(await requestsFor(1));
});

describe('a text that is brought close to the next gives way to it', () => {
  const remind = (from, row, step = 5 * MINUTE) =>
    heardBetween(from, '2027-01-13 15:00', [{ message: 'R', purpose: 'notice', ...row }], {
      step,
      task: 'runAt',
    });
  const TWICE = { eventTime: '2027-01-13 11:05', leadTime: ['1 day', '2 hours'] };

  test.each([
    ['a booking made at night', '2027-01-13 08:30', TWICE, ['Wed 13 09:05']],
    [
      'an older step',
      '2027-01-13 08:30',
      { ...TWICE, purpose: undefined },
      ['Wed 13 09:00', 'Wed 13 09:05'],
    ],
    ['an early booking', '2027-01-12 19:50', TWICE, ['Tue 12 19:50', 'Wed 13 09:05']],
    [
      'over an hour apart',
      '2027-01-13 08:30',
      { ...TWICE, eventTime: '2027-01-13 12:05' },
      ['Wed 13 09:00', 'Wed 13 10:05'],
    ],
    [
      'a late booking',
      '2027-01-13 11:10',
      { ...TWICE, eventTime: '2027-01-13 14:00' },
      ['Wed 13 12:00'],
    ],
    [
      'times that were set close',
      '2027-01-13 09:04',
      { eventTime: '2027-01-13 14:00', leadTime: ['1h', '30 min'] },
      ['Wed 13 13:04', 'Wed 13 13:34'],
    ],
  ])('%s', async (_what, from, row, heard) => {
    expect(await remind(from, row)).toEqual(heard.map((time) => `${time} R`));
  });

  test.each([5 * MINUTE, HOUR])(
    'but not to one that a run every %i ms could miss',
    async (step) => {
      const row = { eventTime: '2027-01-13 14:00', leadTime: ['1 day', '30 minutes'] };
      expect(await remind('2027-01-13 13:10', row, step)).toEqual(['Wed 13 13:10 R']);
    },
  );

  test('a follow-up too', async () => {
    const rows = [
      {
        eventTime: '2027-01-15 09:30',
        followUps: series('1 day', '3 days'),
        sendingHours: WEEKDAYS,
      },
    ];
    const heard = await heardBetween('2027-01-18 08:00', '2027-01-18 12:00', rows, {
      step: 15 * MINUTE,
    });
    expect(heard).toEqual(['Mon 18 09:30 After 3 days']);
  });
});

describe('Every Year', () => {
  const birthday = (eventTime, more) => ({
    eventTime,
    everyYear: true,
    followUps: series('0 days'),
    ...more,
  });

  test.each([
    ['1990-05-17'],
    ['2099-05-17'],
    ['17/05/90'],
    ['17 May'],
    ['May 17th'],
    ['17-May'],
    ['17.05.'],
    ['05-17'],
    ['17 mai'],
    ['5月17日'],
    ['--05-17'],
    ['0000-05-17'],
    ['19900517'],
    [33010],
    [642902400000],
    ['642902400'],
    [-19785600000],
    ['1990-05-17T00:00:00.000Z'],
    ['1990-05-16T14:00:00Z'],
    ['1990-05-17T00:00:00+14:00'],
    ['1990-05-17T23:30:00-07:00'],
    ['2024-05-16T22:15:00Z'],
    ['2024-05-17 23:15'],
    [{ year: 1990, month: 5, day: 17 }],
    ['{"month":5,"day":17}'],
    [['17 May']],
  ])('%j is 17 May', async (value) => {
    expect(await resultAt(VISIT, birthday(value))).toMatchObject({
      status: 'not_due',
      eventTime: '2027-05-17',
      warning: null,
    });
  });

  test.each([
    ['03/04', /Date Order/],
    ['May 1990', /not a date/],
    ['Jan-19', /not a date/],
    ['0000-00-00', /"0000-00-00" is not a date/],
    ['1969-12-31T19:00:00-05:00', /empty date/],
    ['30 February', /not a date/],
    ['1990', /not a date/],
    ['0491570156', /not a date/],
    ['1970-01-01T00:00:00Z', /empty date/],
    ['1899-12-30', /empty date/],
  ])('%j is refused', async (value, words) => {
    expect(await resultAt(VISIT, birthday(value))).toMatchObject({
      status: 'rejected',
      reason: expect.stringMatching(words),
    });
  });

  test('a greeting goes on its own day, or says why not', async () => {
    const outcome = async (now, more) => {
      const { status, eventTime } = await resultAt(now, birthday('16 January', more));
      return `${status} ${eventTime}`;
    };
    expect(await outcome('2027-01-16 19:59')).toBe('sent 2027-01-16');
    expect(await outcome('2027-01-17 09:00')).toBe('not_due 2028-01-16');
    expect(await outcome('2027-01-16 12:00', { sendingHours: WEEKDAYS })).toBe('past 2027-01-16');
    expect(await outcome('2027-01-18 09:00', { sendingHours: WEEKDAYS })).toBe(
      'not_due 2029-01-16',
    );
  });

  test.each([
    ['2029-01-12', '0 days', 'Fri 12 09:00', '2029-01-12'],
    ['2027-01-12', '1 year', 'Wed 12 09:00', '2027-01-12'],
    ['12 Jan 29', '1 day', 'Wed 13 09:00', '2027-01-12'],
  ])('%s and %s are first due on %s', async (date, after, due, eventTime) => {
    const result = await resultAt(VISIT, birthday(date, { followUps: series(after) }));
    expect([result.status, local(result.dueAt), result.eventTime]).toEqual([
      'not_due',
      due,
      eventTime,
    ]);
  });

  test('an offset crosses the new year in both directions', async () => {
    const { runAt, followAt } = setUpReminders();
    const late = await followAt('2027-01-04 10:00', [
      birthday('28 Dec 1980', { followUps: series('1 week') }),
    ]);
    const early = await runAt('2027-12-28 10:00', [
      { eventTime: '4 Jan', everyYear: true, leadTime: '1 week' },
    ]);
    expect([...late.results, ...early.results]).toMatchObject([
      { status: 'sent', eventTime: '2026-12-28' },
      { status: 'sent', eventTime: '2028-01-04' },
    ]);
  });

  test.each(['1990-05-17', '2005-05-17'])(
    'without it, the date of birth %s names the option',
    async (eventTime) => {
      const { reason, warning } = await resultAt(VISIT, birthday(eventTime, { everyYear: false }));
      expect(`${reason} ${warning}`).toMatch(/turn on Every Year/);
    },
  );
});
