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

test.each([
  ['Redis', redis],
  ['the automatic list', undefined],
])('a step shares a state that it meets in %s, though nothing has changed', async (_, before) => {
  const { poll, host } = withChanges('n8n', before);
  const SHARE = { shareWithAllSteps: true };
  await poll(['down']);
  host.redis = redis;
  expect(await poll(['down'], SHARE)).toBe('skipped');
  expect(await poll(['down', 'up'], SHARE, { step: host.addStep() })).toBe('skipped sent');
});

test('a state that a full Redis cannot share gets a warning', async () => {
  const { tell } = withChanges('n8n', redis);
  const row = { state: 'down', shareWithAllSteps: true };
  await tell('down');
  expect(await tell(row, { dryRun: true })).toMatchObject([{ warning: null }]);
  await redis.command('CONFIG', 'SET', 'maxmemory', '1');
  const [result] = await tell(row).finally(() => redis.command('CONFIG', 'SET', 'maxmemory', '0'));

  expect(result.status).toBe('skipped');
  expect(result.warning).toMatch(/could not be shared.*Redis is full/);
});

test('a step that shares honours what a Zap told people before Redis', async () => {
  const { poll, host } = withChanges('zapier');
  await poll(['down']);
  host.redis = redis;
  const step = host.addStep('n8n');
  expect(await poll(['down', 'up'], { shareWithAllSteps: true }, { step })).toBe('skipped sent');
});

test.each([
  ['notice', 'not_sent', 'not_sent'],
  ['alert', 'ready', 'sent'],
])('on a full Redis, the preview of a new %s says %s', async (purpose, previewed, status) => {
  const { tell } = withChanges('n8n', redis);
  await redis.command('CONFIG', 'SET', 'maxmemory', '1');
  try {
    const row = { state: 'down', purpose };
    const results = [...(await tell(row, { dryRun: true })), ...(await tell(row))];
    expect(statusesOf(results)).toEqual([previewed, status]);
    for (const one of results) expect(one.reason ?? one.warning).toContain('Redis is full');
  } finally {
    await redis.command('CONFIG', 'SET', 'maxmemory', '0');
  }
});

test('a write whose reply is lost reserves the text once', async () => {
  let writes = 0;
  async function transport(request) {
    const reply = await redis.transport(request);
    if (request.body.includes('MSET') && writes++ % 2 === 0) throw networkError('ECONNRESET');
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

// Users' servers hold these. A change here needs a new format version.
test('format version 1 is as it was', async () => {
  const { poll, host } = withChanges('n8n', redis);
  const step = host.addStep();
  step.store.store.id = 'step';
  await poll(['Down'], { normalState: 'up', shareWithAllSteps: true }, { step });

  const keys = (await redis.command('KEYS', '*')).split('\n').sort();
  const entries = keys.map(async (key) => `${key} ${await redis.command('GET', key)}`);
  const states = (await Promise.all(entries)).filter((entry) => / v1 \w+:/.test(entry));
  expect(states.map((entry) => entry.replace(/( v1 \w+):[\w-]{6}:/, '$1:OWNER:')))
    .toMatchInlineSnapshot(`
   [
     "sentlyplus:es1-Pqd1xq9FvRBBtzpciY v1 w:OWNER:mOYBN4vy:myp36dhk:myp36dc0",
     "sentlyplus:qnzCKLUvOMkuf82WjyBb7y v1 w:OWNER:mOYBN4vy:myp36dhk:myp36dc0",
   ]
  `);
});
