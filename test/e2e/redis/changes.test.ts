import { ProcessState } from 'sentlyplus-core/hosted';
import { describeChanges } from '../../support/change-contract';
import { withChanges } from '../../support/changes';
import { ChangingStates } from '../../support/changing-states';
import { networkError } from '../../support/core';
import { times } from '../../support/data';
import { runs } from '../../support/long-runs';
import { useBlockingRedis } from '../../support/with-redis';
import { statusesOf } from '../../support/simulated-host';

const redis = useBlockingRedis();

describe.each(['n8n', 'zapier'])('in %s', (app) => describeChanges(() => withChanges(app, redis)));

test.each(times(runs(20), (index) => 100 + index))(
  "each person's last text gives the present state, and none is a repeat: seed %i",
  async (seed) => {
    expect((await new ChangingStates(seed, { redis }).live()).broken).toEqual([]);
  },
);

test('three copies in three processes give one text', async () => {
  const { host, open, heardBy, startChange } = withChanges('n8n', redis);
  for (const state of ['down', 'up']) {
    const copies = times(3, () => startChange(open({ process: new ProcessState() }), state));
    const reports = await host.clock.through(Promise.all(copies));
    expect(reports.map(({ results }) => results[0].status).sort()).toEqual([
      'sent',
      'skipped',
      'skipped',
    ]);
  }
  expect(heardBy()).toEqual(['Now down', 'Now up']);
});

test('one number may have any number of things, as hashes, and no list is made', async () => {
  const { tell, memoryList } = withChanges('n8n', redis);
  const rows = (down) =>
    times(450, (index) => ({ about: `pump ${index}`, state: down(index), normalState: false }));
  await tell(rows((index) => index % 100 === 0));
  const sent = (await tell(rows((index) => index % 150 === 0))).filter(({ jobId }) => jobId);

  expect(sent.map(({ row }) => row - 1)).toEqual([100, 150, 200, 400]);
  expect(await redis.command('KEYS', '*')).toMatch(/^(sentlyplus:[\w-]{22}\s*){6}$/);
  expect(memoryList()).toBeUndefined();
});

test.each(['n8n', 'zapier'])('what %s kept in the automatic list still holds', async (app) => {
  const { poll, host } = withChanges(app);
  await poll(['down']);
  host.redis = redis;
  expect(await poll(['down', 'up', 'up', 'down'])).toBe('skipped sent skipped sent');
});

test('a step has its own things until it shares, and keeps them either way', async () => {
  const { poll, host } = withChanges('n8n', redis);
  const [other, zap, SHARE] = [host.addStep(), host.addStep('zapier'), { shareWithAllSteps: true }];
  await poll(['down']);
  expect(await poll(['down'], {}, { step: other })).toBe('sent');
  expect(await poll(['down', 'up'], SHARE)).toBe('skipped sent');

  expect(await poll(['up'], SHARE, { step: other })).toBe('skipped');
  expect([await poll(['up'], {}, { step: zap }), await poll(['up'])]).toEqual([
    'skipped',
    'skipped',
  ]);
});

test('a write whose reply is lost reserves the text once', async () => {
  let writes = 0;
  async function transport(request) {
    const reply = await redis.transport(request);
    if (request.body.includes('SET') && writes++ % 2 === 0) throw networkError('ECONNRESET');
    return reply;
  }
  const { poll } = withChanges('n8n', { ...redis, transport });
  expect(await poll(['down', 'down'], { purpose: 'notice' })).toBe('sent skipped');
});

test.each([
  [{}, 'sent'],
  [{ dailyLimit: 5 }, 'sent'],
  [{ purpose: 'notice' }, 'not_sent'],
])("with a Redis that never answers, a Zap's row with %j is %s", async (settings, status) => {
  const { tell, host } = withChanges('zapier', redis);
  const transport = async ({ timeoutMs }) => {
    await host.clock.sleep(timeoutMs);
    throw networkError('ETIMEDOUT');
  };
  host.redis = { ...redis, transport };
  expect(statusesOf(await tell({ state: 'down', ...settings }))).toEqual([status]);
});
