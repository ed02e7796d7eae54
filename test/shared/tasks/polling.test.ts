import fc from 'fast-check';
import {
  pollForEvents,
  watchFailedMessages,
  watchJobStatus,
  watchNewContacts,
  watchNewJobs,
} from 'sentlyplus-core/hosted';
import { TEST_NUMBERS } from '../../../sandbox/settings';
import { setUp } from '../../support/core';
import { LIST_ID, phone, requestsTo, SENDER_ID, times } from '../../support/data';
import { runs } from '../../support/long-runs';

/** Polls as n8n does, with state that goes through JSON. */
function withState(run, watcher) {
  const host = {
    async poll() {
      const { events, state } = await pollForEvents(run(), watcher, host.state);
      host.state = JSON.parse(JSON.stringify(state));
      return events;
    },
  };
  return host;
}

/** Polls as Zapier does: the first poll only fills the set of seen IDs. */
function withDedupe(run, watcher) {
  let seen;
  return {
    async poll() {
      const current = await watcher.recent(run());
      const events = seen ? current.filter(({ eventId }) => !seen.has(eventId)) : [];
      seen = new Set([...(seen ?? []), ...current.map(({ eventId }) => eventId)]);
      return events;
    },
  };
}

const send = (client, count = 1, sendAt) =>
  client.sms.send({
    phoneNumbers: times(count, phone),
    message: 'Hi',
    senderId: SENDER_ID,
    sendAt,
  });

/** A failure that the network reports after the job has completed. */
function failLate(sandbox, job, at) {
  const text = job?.texts.find(({ status }) => status === 'delivered');
  if (!text) return;
  text.status = 'failed';
  job.flags.push({ itemId: text.itemId, at, failed: true, unsubscribed: false });
}

const happening = fc.record({
  kind: fc.constantFrom(
    'send',
    'sendLater',
    'advance',
    'advance',
    'noCredits',
    'failLate',
    'touch',
    'wait',
    'poll',
    'poll',
    'failedPoll',
  ),
  amount: fc.integer({ min: 1, max: 5 }),
});

describe.each([
  ['stored state', withState],
  ["Zapier's rule of deduping on id", withDedupe],
])('with %s', (_name, hostOf) => {
  test('every final status and failed message fires exactly once', async () => {
    let fired = 0;
    const property = fc.asyncProperty(
      fc.array(happening, { maxLength: 10 }),
      fc.array(happening, { maxLength: 40, size: 'max' }),
      async (before, after) => {
        const { client, sandbox, clock, run } = setUp({ pageCap: 2 });
        const jobs = () => [...sandbox.store.jobs.values()];
        const watchers = [
          watchJobStatus({ statuses: ['completed', 'failed'] }),
          watchFailedMessages({}),
          watchNewJobs({}),
        ];
        const hosts = watchers.map((watcher) => hostOf(run, watcher));
        const events = [];
        const pollAll = async () => {
          for (const host of hosts) events.push(...(await host.poll().catch(() => [])));
        };
        const truth = () =>
          jobs().flatMap(({ id, status, texts }) => [
            `job-${id}`,
            ...(status >= 5 ? [`job-${id}-${status === 5 ? 'completed' : 'failed'}`] : []),
            ...texts
              .filter((text) => text.status === 'failed')
              .map(({ to }) => `job-${id}-${to.slice(1)}-failed`),
          ]);
        const happenings = {
          send: (amount) => send(client, amount),
          sendLater: (amount) => send(client, amount, new Date(clock.now + amount * 3_600_000)),
          advance: (amount) => sandbox.advance(amount),
          noCredits: (amount) => (sandbox.settings.credits = amount % 2 ? 0 : 1e9),
          failLate: (amount) =>
            times(amount, () => failLate(sandbox, jobs().at(-amount) ?? jobs()[0], clock.now)),
          touch: () => jobs().forEach((job) => (job.updated = clock.now)),
          wait: (amount) => (clock.now += amount * 3_000_000),
          poll: pollAll,
          async failedPoll(amount) {
            sandbox.faults.add({ kind: 'html', skip: amount });
            await pollAll();
            sandbox.faults.clear();
          },
        };

        for (const { kind, amount } of before)
          if (!/poll/i.test(kind)) await happenings[kind](amount);
        await pollAll();
        const history = new Set(truth());
        for (const { kind, amount } of after) await happenings[kind](amount);
        await pollAll();

        expect(events.map(({ eventId }) => eventId).sort()).toEqual(
          truth()
            .filter((id) => !history.has(id))
            .sort(),
        );
        fired += events.filter(({ kind }) => kind === 'failed').length;
      },
    );
    await fc.assert(property, { seed: 4, numRuns: runs(200) });
    expect(fired).toBeGreaterThan(50);
  });

  const jobWatchers = (input) => [
    watchNewJobs(input),
    watchJobStatus({ ...input, statuses: 'completed' }),
    watchFailedMessages(input),
  ];
  const sendFailing = (client) =>
    client.sms.send({ phoneNumbers: [TEST_NUMBERS.fails], message: 'Hi', senderId: SENDER_ID });
  const jobIdsOf = (hosts) =>
    Promise.all(hosts.map(async (host) => (await host.poll()).map(({ jobId }) => jobId)));

  test.each([{}, { listTemporary: true }, { emptyAs: 'null' }, { emptyAs: 'notFound' }])(
    'with %j, clearing the direct sends fires nothing, and later ones still fire',
    async (settings) => {
      const { client, sandbox, clock, run } = setUp(settings);
      const hosts = jobWatchers({}).map((watcher) => hostOf(run, watcher));
      const fireOnce = async ({ jobId }) => {
        sandbox.advance(5);
        expect(await jobIdsOf(hosts)).toEqual([[jobId], [jobId], [jobId]]);
      };
      await jobIdsOf(hosts);
      for (const job of [() => sendFailing(client), () => client.jobs.schedule(1)]) {
        await fireOnce(await job());
        await send(client, 1, new Date(clock.now + 3_600_000));
        await jobIdsOf(hosts);

        sandbox.clearDirectSends();
        expect(await jobIdsOf(hosts)).toEqual([[], [], []]);
      }
      await fireOnce(await sendFailing(client));
    },
  );

  test.each([{}, { listTemporary: true }])(
    'with %j, Skip Direct Sends keeps a send behind the trigger from firing it',
    async (settings) => {
      const { client, sandbox, run } = setUp(settings);
      const hosts = jobWatchers({ skipDirectSends: true }).map((watcher) => hostOf(run, watcher));
      await jobIdsOf(hosts);
      const { jobId } = await client.jobs.schedule(1);
      await sendFailing(client);
      sandbox.advance(5);

      expect(await jobIdsOf(hosts)).toEqual([[jobId], [jobId], [jobId]]);
    },
  );

  test('Skip Direct Sends still fires for a job whose campaign was deleted', async () => {
    const { client, sandbox, run } = setUp();
    const host = hostOf(run, watchJobStatus({ statuses: 'failed', skipDirectSends: true }));
    await host.poll();
    const { jobId } = await client.jobs.schedule(1);
    sandbox.store.campaigns.clear();
    sandbox.advance(5);

    expect(await host.poll()).toMatchObject([{ jobId }]);
  });

  test('contacts whose IDs differ only in case are two events', async () => {
    const { list, run } = setUp({ caseSensitiveIds: true });
    const host = hostOf(run, watchNewContacts({ listId: LIST_ID }));
    await host.poll();

    for (const [index, id] of ['003Ab', '003aB'].entries()) {
      list.add(new Map([[list.mobile, phone(index)]]), id);
      expect(await host.poll()).toMatchObject([{ eventId: `contact-${id}` }]);
    }
  });
});

test('with state, only jobs whose counters moved are read', async () => {
  const { client, sandbox, clock, run } = setUp();
  const host = withState(run, watchFailedMessages({}));
  const [first, second] = [await send(client, 2), await send(client, 2)].map(({ jobId }) =>
    sandbox.store.jobs.get(jobId),
  );
  sandbox.advance(5);
  failLate(sandbox, first, clock.now);
  await host.poll();

  sandbox.requests = [];
  failLate(sandbox, second, clock.now);
  expect(await host.poll()).toMatchObject([{ jobId: second.id }]);
  expect(
    new Set(requestsTo(sandbox, 'GET failedmessages/{id}').map(({ url }) => url.split(/[/?]/)[3])),
  ).toEqual(new Set([`${second.id}`]));
});

test('state stops growing, and forgotten jobs do not fire again', async () => {
  const { client, sandbox, run } = setUp();
  const hosts = [watchJobStatus({ statuses: 'completed' }), watchFailedMessages({})].map(
    (watcher) => withState(run, watcher),
  );
  const sizes = [];
  for (const host of hosts) await host.poll();
  for (let round = 0; round < 3; round++) {
    for (let job = 0; job < 1_000; job++) {
      await client.sms.send({
        phoneNumbers: [TEST_NUMBERS.fails],
        message: 'Hi',
        senderId: SENDER_ID,
      });
    }
    sandbox.advance(5);
    for (const host of hosts) expect(await host.poll()).toHaveLength(1_000);
    sizes.push(JSON.stringify(hosts.map(({ state }) => state)).length);
  }

  for (const host of hosts) expect(await host.poll()).toEqual([]);
  expect(sizes[2]).toBeLessThan(sizes[0] * 1.05);
});

test('Skip Direct Sends changes the scope only when it is on', () => {
  const scopes = [undefined, false, true].map(
    (skipDirectSends) => watchNewJobs({ skipDirectSends }).scope,
  );
  expect(scopes).toEqual(['new jobs all', 'new jobs all', 'new jobs campaigns']);
});

test('state of another scope starts afresh, and state of a newer version is refused', async () => {
  const { client, run } = setUp();
  const watcher = watchNewContacts({ listId: LIST_ID });
  const { state } = await pollForEvents(run(), watcher, undefined, 'one account');
  await client.syncContacts([{ listId: LIST_ID, phoneNumber: phone(0) }]);

  expect((await pollForEvents(run(), watcher, state, 'one account')).events).toHaveLength(1);
  expect((await pollForEvents(run(), watcher, state, 'another')).events).toEqual([]);
  await expect(pollForEvents(run(), watcher, { ...state, version: 2 })).rejects.toThrow(
    'newer version',
  );
});
