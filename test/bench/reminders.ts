// Times one call with 10,000 rows that are not due. Run it in a new process each time: a step starts cold too.
import { createClient } from '../../shared';
import { phone, times } from '../support/data';

const ROWS = 10_000;
const QUARTER_MS = 15 * 60_000;
/** These 104 days hold no change of Sydney's clocks, around which a time can have two meanings. */
const first = Date.UTC(new Date().getUTCFullYear() + 1, 4, 1);

const rows = times(ROWS, (index) => ({
  to: phone(index).replace('+61', '0'),
  defaultCountry: 'AU',
  message: `Hi Guest ${index}, see you at Fern Cafe on Friday 15 January at 6:30 pm. Call us to change it.`,
  eventTime: new Date(first + index * QUARTER_MS).toISOString().slice(0, 16).replace('T', ' '),
  leadTime: '1 day',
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
const [start, cpuAtStart] = [performance.now(), process.cpuUsage()];
void client.sendReminders(rows, { timeZone: 'Australia/Sydney' }).then(({ results }) => {
  const waiting = results.filter(({ status }) => status === 'not_due').length;
  const [ms, cpuMs] = [performance.now() - start, process.cpuUsage(cpuAtStart).user / 1000].map(
    Math.round,
  );
  console.log(`${waiting} of ${ROWS} rows not due, in ${ms} ms (${cpuMs} ms of CPU time)`);
});
