// Times one call with 10,000 rows that are not due. Run it in a new process each time: a step starts cold too.
import { strictEqual } from 'node:assert';
import { existsSync, readFileSync } from 'node:fs';
import { setUp } from '../support/core';
import { phone, times } from '../support/data';

const ROWS = Number(process.env.ROWS ?? 10_000);
const QUARTER_MS = 15 * 60_000;
/** These 104 days hold no change of Sydney's clocks, around which a time can have two meanings. */
const first = Date.UTC(2027, 4, 1);

const rows = times(ROWS, (index) => ({
  to: phone(index).replace('+61', '0'),
  defaultCountry: 'AU',
  message: `Hi Guest ${index}, see you at Fern Cafe on *|Date|* at *|Time|*. Call us to change it.`,
  eventTime: new Date(first + index * QUARTER_MS).toISOString().slice(0, 16).replace('T', ' '),
  leadTime: ['1 day', '2 hours'],
  bookingStatus: 'Confirmed',
  bookingId: `B-${index}`,
  mobileOnly: true,
  rememberIn: 'never read',
}));

const AFTERS = ['1 day', '7 days', '14 days'];
const withFollowUps = ({ message, leadTime, eventTime, ...row }) => ({
  ...row,
  // With a purpose, a typed 03:30 would be refused.
  eventTime: eventTime.replace(' ', 'T'),
  followUps: AFTERS.map((after) => ({ after, message: `${message} (${after})` })),
  stopWhen: 0,
  sendingHours: 'Mon-Fri 09:00-18:00',
  purpose: 'notice',
});
const followed = process.env.FOLLOW_UPS && rows.map(withFollowUps);

const { client, sandbox } = setUp();

/** Linux counts the time that a thread really ran, which other work on the machine hardly changes. */
const STATS = '/proc/thread-self/schedstat';
const threadMs = () => (existsSync(STATS) ? parseInt(readFileSync(STATS, 'utf8')) / 1e6 : NaN);

const [start, ranBefore] = [performance.now(), threadMs()];
const options = { timeZone: 'Australia/Sydney' };
const report = followed
  ? client.sendFollowUps(followed, options)
  : client.sendReminders(rows, options);
void report.then(({ results }) => {
  const [ms, ran] = [performance.now() - start, threadMs() - ranBefore].map(Math.round);
  const waiting = results.filter(({ status, message }) => status === 'not_due' && message).length;
  strictEqual(waiting, ROWS, results[0].reason);
  console.log(
    `${ROWS} rows not due, in ${ms} ms and ${sandbox.requests.length} requests; the main thread ran for ${ran} ms`,
  );
});
