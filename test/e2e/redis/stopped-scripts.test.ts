// Upstash stops a script that runs for long, and keeps its writes.

import { setUp } from '../../support/core';
import { phone, textedNumbers, times } from '../../support/data';
import { hostStore } from '../../support/host-store';
import { people, statuses, stepsOf, tally } from '../../support/redis-steps';
import { useRedis, withRedis } from '../../support/with-redis';

const servers = useRedis();
const KEY = { sendOnceKey: 'welcome' };
const connect = (world = setUp()) => stepsOf(withRedis(world, servers.upstash.settings));

/** `commandsOf` is asked for each call, counted from 0. */
function stopScripts(commandsOf) {
  let calls = 0;
  servers.upstash.trouble.commandsAllowed = () => commandsOf(calls++);
}

test('no script gets more than 300 keys and two counters, however many a text has', async () => {
  const sleep = (ms) => new Promise((wake) => setTimeout(wake, ms));
  const { send, preview, sandbox } = connect(setUp({}, { runtime: { sleep } }));
  const row = { ...KEY, to: people(0, 2_000), atMostEvery: '1 day', shareWithAllSteps: true };
  const step = { store: hostStore(), execution: { id: 'first', isRetry: false } };
  const from = servers.upstash.requests.length;
  const limited = { ...row, dailyLimit: 1_950 };

  expect(tally(await preview(limited, step))).toEqual({ ready: 1_950, not_sent: 50 });
  expect(tally(await send(limited, step))).toEqual({ sent: 1_950, not_sent: 50 });
  expect(tally(await send(row, step))).toEqual({ skipped: 1_950, sent: 50 });
  expect(new Set(textedNumbers(sandbox)).size).toBe(2_000);
  const sizes = servers.upstash.requests.slice(from).map(({ body }) => Number(JSON.parse(body)[2]));
  expect(Math.max(...sizes)).toBeLessThanOrEqual(302);
});

test('if every script is stopped, each try goes on where the last one ended', async () => {
  const { send, sandbox } = connect();
  stopScripts(() => 45);
  const row = { ...KEY, to: people(0, 250), dailyLimit: 120 };
  expect(tally(await send(row))).toEqual({ sent: 120, not_sent: 130 });
  expect(tally(await send(row))).toEqual({ skipped: 120, not_sent: 130 });
  expect(sandbox.store.texts).toHaveLength(120);
});

// Three texts take 1 + 2 commands to read, 12 to write, and 4 to count.
describe.each(times(20, (commands) => commands))(
  'a script that is stopped after %i',
  (commands) => {
    const row = { ...KEY, atMostEvery: '1 day', shareWithAllSteps: true, dailyLimit: 4 };

    test.each([
      ['once, while it reserves', (call) => (call === 0 ? commands : undefined)],
      ['once, while it confirms', (call) => (call === 1 ? commands : undefined)],
      ['and then gets nowhere', (call) => [commands, 0, 0, 0][call]],
      ['as is its release', (call) => [17, 0, 0, 0, commands][call]],
    ])('%s, leaves nobody in doubt and the count right', async (_, commandsOf) => {
      const { send, sandbox, clock } = connect();
      const step = { store: hostStore() };
      stopScripts(commandsOf);
      const first = await send({ ...row, to: people(0, 3) }, step);
      const went = sandbox.store.texts.length;
      expect(tally(first)).toEqual({ [went ? 'sent' : 'not_sent']: 3 });
      stopScripts(() => undefined);
      clock.now += 120_000;

      expect(statuses(await send({ ...row, to: people(0, 6) }, step))).toEqual([
        ...times(3, () => (went ? 'skipped' : 'sent')),
        ...['sent', 'not_sent', 'not_sent'],
      ]);
      expect(textedNumbers(sandbox)).toEqual(people(0, 4));
    });
  },
);

test('a text that loses its place between two tries leaves nothing behind', async () => {
  const world = setUp();
  const row = { ...KEY, dailyLimit: 1 };
  const rival = connect(world);
  let isOver = false;
  async function transport(request) {
    const reply = await fetch(request.url, request);
    if (!isOver && (isOver = true)) await rival.send({ ...row, to: phone(1) });
    return { status: reply.status, headers: {}, body: await reply.text() };
  }
  const { send } = stepsOf(withRedis(world, servers.upstash.settings, transport));
  stopScripts((call) => (call === 0 ? 3 : undefined));

  expect((await send(row)).results).toMatchObject([{ reasonCode: 'daily_limit' }]);
  expect(statuses(await send(KEY))).toEqual(['sent']);
});
