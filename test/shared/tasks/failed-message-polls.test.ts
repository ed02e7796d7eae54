import fc from 'fast-check';
import { pollForEvents, watchFailedMessages } from 'sentlyplus-core/hosted';
import { TEST_NUMBERS } from '../../../sandbox/settings';
import { setUp } from '../../support/core';
import { phone, times } from '../../support/data';
import { addList, sendCampaign, sendJob } from '../../support/deliveries';
import { runs } from '../../support/long-runs';

/** Polls as n8n does, with state that goes through JSON. */
function poller({ run }) {
  const host = {
    async poll() {
      const { events, state } = await pollForEvents(run(), watchFailedMessages({}), host.state);
      host.state = JSON.parse(JSON.stringify(state));
      return events;
    },
    numbers: async () => (await host.poll()).map(({ phoneNumber }) => phoneNumber),
  };
  return host;
}

/** A campaign to six people, whose reports the test decides. */
async function campaign() {
  const world = setUp({ holdReports: true });
  const host = poller(world);
  await host.poll();
  const list = addList(world, times(6, phone));
  await sendCampaign(world, list);
  world.sandbox.advance(5);
  const items = [...list.items];
  return {
    ...world,
    host,
    fail: (index) => world.sandbox.failText(world.sandbox.store.texts[index]),
    correct: (index, to) =>
      world.client.contacts.update(items[index].id, { [list.mobile.name]: to }),
    remove: (index) => world.client.contacts.delete(items[index].id),
  };
}

describe('a failed number that is corrected', () => {
  test.each([
    ['this release', 0, () => {}],
    ['this release, a minute later', 60_000, () => {}],
    ['an earlier release', 60_000, ([, entry]) => delete entry.flaggedUpTo],
  ])('does not fire with the next failure, on the state of %s', async (_, ms, asStored) => {
    const { host, clock, fail, correct } = await campaign();
    fail(0);
    expect(await host.numbers()).toEqual([phone(0)]);
    host.state.memory.jobs.forEach(asStored);

    await correct(0, phone(50));
    for (const index of [1, 2]) {
      clock.now += ms;
      fail(index);
      expect(await host.numbers()).toEqual([phone(index)]);
    }
    expect(await host.numbers()).toEqual([]);
  });

  test('does not fire while the job is read again for a failure that has no row', async () => {
    const { host, fail, correct, remove } = await campaign();
    [0, 1].forEach(fail);
    await remove(1);
    expect(await host.numbers()).toEqual([phone(0)]);

    await correct(0, phone(50));
    expect(await host.numbers()).toEqual([]);
  });

  test('hides no new failure, whatever is corrected or deleted in between', async () => {
    const happening = fc.record({
      kind: fc.constantFrom('fail', 'fail', 'correct', 'remove', 'wait', 'poll', 'poll'),
      who: fc.nat(5),
    });
    let corrections = 0;
    const property = fc.asyncProperty(
      fc.array(happening, { maxLength: 30, size: 'max' }),
      async (happenings) => {
        const { host, clock, fail, correct, remove } = await campaign();
        const [failed, fired, removed] = [new Set(), [], new Set()];
        for (const [step, { kind, who }] of [...happenings, { kind: 'poll' }].entries()) {
          const mayChange = fired.includes(phone(who)) && !removed.has(who);
          if (kind === 'fail' && !failed.has(who)) fail(who, failed.add(who));
          if (kind === 'correct' && mayChange) await correct(who, phone(100 + step), corrections++);
          if (kind === 'remove' && mayChange) await remove(who, removed.add(who));
          if (kind === 'wait') clock.now += 1_000;
          if (kind === 'poll') fired.push(...(await host.numbers()));
        }
        expect(fired.sort()).toEqual([...failed].map(phone).sort());
      },
    );
    await fc.assert(property, { seed: 7, numRuns: runs(60) });
    expect(corrections).toBeGreaterThan(10);
  });
});

test('a backlog that outlasts the time of a poll is spread over several, and fires once', async () => {
  let isSlow = false;
  const world = setUp(
    {},
    {
      wrap: (transport) => (request) => {
        if (isSlow) world.clock.now += 500;
        return transport(request);
      },
    },
  );
  const host = poller(world);
  await host.poll();
  const jobIds = [];
  while (jobIds.length < 150) jobIds.push((await sendJob(world, [TEST_NUMBERS.fails]))[0].jobId);
  world.sandbox.advance(5);
  isSlow = true;

  const polls = [];
  do {
    world.client.api.runtime.deadline = world.clock.now + 36_000;
    polls.push((await host.poll()).map(({ jobId }) => jobId));
  } while (polls.at(-1).length > 0);

  expect(polls.length).toBeGreaterThan(3);
  expect(polls.flat().sort((a, b) => a - b)).toEqual(jobIds);
});
