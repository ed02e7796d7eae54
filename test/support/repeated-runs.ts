import { createClient } from 'sentlyplus-core';
import { sendBulk, startRun } from 'sentlyplus-core/hosted';
import fc from 'fast-check';
import { Service } from '../../sandbox/service';
import { TEST_NUMBERS } from '../../sandbox/settings';
import { networkError, NOW } from './core';
import { phone, times } from './data';
import { hostStore } from './host-store';

export const TWICE = 'Someone got a text twice.';

const placed = {
  endpoint: fc.constantFrom(
    ...['POST sms', 'POST sms', 'POST sms', 'POST token', 'GET identity', 'GET list/{id}'],
    ...['POST listschema', 'GET listitem/{id}/{id}', 'POST listitem', 'PUT listitem'],
  ),
  skip: fc.nat(4),
  times: fc.integer({ min: 1, max: 5 }),
};
const LOST = ['drop', 'hang', 'serverError', 'html', 'empty', 'internalError', 'databaseError'];
const fault = fc.oneof(
  // These can strike before or after the service accepts a request.
  fc.record({ ...placed, kind: fc.constantFrom(...LOST), afterWork: fc.boolean() }),
  fc.record({ ...placed, kind: fc.constantFrom('expireToken', 'rateLimit', 'rejectFirstRow') }),
);

const call = fc.record({ at: fc.nat(24), afterWork: fc.boolean() });
const oneRun = fc.record({
  /** The process dies at this call to the service or the store. */
  cut: fc.option(call, { freq: 2 }),
  storeFault: fc.option(call, { freq: 2 }),
  /** How many turns each call waits, which decides how overlapping runs interleave. */
  pace: fc.nat(6),
  tries: fc.integer({ min: 1, max: 2 }),
  stopOnError: fc.boolean(),
  concurrency: fc.integer({ min: 1, max: 4 }),
});

export const repeatedRuns = fc.record({
  memory: fc.constantFrom('host', 'list'),
  guard: fc.constantFrom('window', 'key', 'both'),
  faults: fc.array(fault, { maxLength: 4 }),
  people: fc.oneof(
    { arbitrary: fc.integer({ min: 1, max: 6 }), weight: 60 },
    fc.integer({ min: 101, max: 130 }),
  ),
  texts: fc.integer({ min: 1, max: 3 }),
  extras: fc.array(fc.constantFrom(phone(0), 'n/a', TEST_NUMBERS.rejected), { maxLength: 2 }),
  startMinute: fc.nat(600),
  /** The runs of one round overlap. */
  rounds: fc.array(fc.array(oneRun, { minLength: 1, maxLength: 3 }), {
    minLength: 1,
    maxLength: 3,
  }),
});

const CALM = { pace: 0, tries: 1, stopOnError: false, concurrency: 4 };

/** One run with its own client. Gives its results, or nothing if it was cut off. */
async function play({ sandbox, clock, store }, rows, { cut, storeFault, pace, tries, ...options }) {
  let [calls, storeCalls] = [0, 0];
  const isDead = () => cut && calls > cut.at;
  async function mortal(work, failure) {
    for (let turn = 0; turn < pace; turn++) await Promise.resolve();
    const isLast = calls++ === cut?.at;
    if (!isDead() && !failure) return work();
    if (isLast ? cut.afterWork : !isDead() && failure.afterWork) await work();
    throw networkError('ECONNRESET');
  }
  const inStore = (work) => mortal(work, storeCalls++ === storeFault?.at && storeFault);
  const client = createClient({
    ...sandbox.settings,
    baseUrl: 'http://127.0.0.1',
    runtime: {
      now: () => clock.now,
      sleep: async (ms) => void (clock.now += ms),
      random: () => 0.5,
    },
    transport: ({ headers, ...request }) =>
      mortal(() => {
        const answer = sandbox.handle({ ...request, authorization: headers.Authorization });
        if (typeof answer !== 'string') return answer;
        throw networkError(answer === 'drop' ? 'ECONNRESET' : 'ETIMEDOUT');
      }),
  });
  const ownStore = store && {
    id: store.id,
    add: (...args) => inStore(() => store.add(...args)),
    remove: (...args) => inStore(() => store.remove(...args)),
  };

  let [report, journal] = [undefined, {}];
  for (let done = 0; done < tries && (!report || report.problem); done++) {
    report = await sendBulk(startRun(client, { ...options, journal, store: ownStore }), rows);
    journal = JSON.parse(JSON.stringify(journal));
  }
  return isDead() ? undefined : report.results;
}

/** Plays the rounds and one calm run, and judges them by the sandbox's own record. Gives the statuses. */
export async function judgeRepeatedRuns(schedule, { forgets = false } = {}) {
  const { memory, guard, faults, people, texts, extras, startMinute, rounds } = schedule;
  const clock = { now: NOW + startMinute * 60_000 };
  const sandbox = new Service({}, () => clock.now);
  const world = { sandbox, clock, store: memory === 'host' ? hostStore() : undefined };
  const list = sandbox.store.addList('Memory');
  const rows = [...times(people, phone), ...extras].map((to, index) => ({
    to,
    message: `Text ${index % texts}`,
    sender: 'FernCafe',
    rememberIn: memory === 'list' ? list.id : undefined,
    repeatWindowMinutes: guard === 'key' ? 0 : 600,
    sendOnceKey: guard === 'window' ? undefined : `key-${index % texts}`,
  }));

  for (const one of faults) sandbox.faults.add(one);
  const reports = [];
  for (const round of rounds) {
    reports.push(...(await Promise.all(round.map((run) => play(world, rows, run)))));
    clock.now += 90 * 60_000;
    if (forgets) {
      world.store?.entries.clear();
      for (const item of list.items) list.remove(item);
    }
  }
  sandbox.faults.clear();
  const last = await play(world, rows, CALM);

  const received = new Map(sandbox.store.texts.map((text) => [`${text.to} ${text.message}`, text]));
  if (received.size < sandbox.store.texts.length) throw new Error(TWICE);
  const textOf = ({ row }) => received.get(`${rows[row - 1].to} ${rows[row - 1].message}`);
  const all = [...reports.filter(Boolean), last].flat();
  for (const result of all) {
    const { row, status, smsId, reason } = result;
    if (status === 'sent' && smsId !== textOf(result)?.itemId)
      throw new Error(`Row ${row} was not sent.`);
    if (status !== 'sent' && !reason) throw new Error(`Row ${row} gives no reason.`);
    if (status === 'skipped' && /already went/.test(reason) && !textOf(result))
      throw new Error(`Row ${row} was skipped, but never sent to.`);
  }

  const isUntroubled =
    faults.length === 0 && rounds.flat().every((run) => !run.cut && !run.storeFault);
  for (const result of last.slice(0, people)) {
    if (result.status === 'unknown' ? isUntroubled : !textOf(result))
      throw new Error(`Row ${result.row} ends as ${result.status}: ${result.reason}`);
  }
  return all.map(({ status }) => status);
}
