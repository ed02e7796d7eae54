// Times one call with 10,000 rows that are not due. Run it in a new process each time: a step starts cold too.
import { strictEqual } from 'node:assert';
import { existsSync, readFileSync } from 'node:fs';
import { createClient } from '../../shared/index';
import { phone, times } from '../support/data';

const ROWS = Number(process.env.ROWS ?? 10_000);
const QUARTER_MS = 15 * 60_000;
/** These 104 days hold no change of Sydney's clocks, around which a time can have two meanings. */
const first = Date.UTC(new Date().getUTCFullYear() + 1, 4, 1);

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

const client = createClient({
  consumerKey: 'none',
  consumerSecret: 'none',
  baseUrl: 'http://127.0.0.1',
  transport: () => Promise.reject(new Error('These rows must take no request.')),
});

/** Linux counts the time that a thread really ran, which other work on the machine hardly changes. */
const STATS = '/proc/thread-self/schedstat';
const threadMs = () => (existsSync(STATS) ? parseInt(readFileSync(STATS, 'utf8')) / 1e6 : NaN);

const [start, ranBefore] = [performance.now(), threadMs()];
void client.sendReminders(rows, { timeZone: 'Australia/Sydney' }).then(({ results }) => {
  const [ms, ran] = [performance.now() - start, threadMs() - ranBefore].map(Math.round);
  const waiting = results.filter(({ status, message }) => status === 'not_due' && message).length;
  strictEqual(waiting, ROWS, results[0].reason);
  console.log(`${ROWS} rows not due, in ${ms} ms; the main thread ran for ${ran} ms`);
});
