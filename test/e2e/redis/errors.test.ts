import { checkRedis } from 'sentlyplus-core/hosted';
import { freePort, waitFor } from '../../../scripts/lib/shell';
import { setUp } from '../../support/core';
import { startRedis } from '../../support/redis';
import { statuses, stepsOf } from '../../support/redis-steps';
import { useRedis, withRedis } from '../../support/with-redis';

const servers = useRedis();

/** The connection's test, a preview and a run all give the cause. */
async function expectNamed(settings, cause) {
  const { client, preview, send, sandbox } = stepsOf(withRedis(setUp(), settings));
  await expect(checkRedis(client.redis)).rejects.toThrow(cause);
  for (const run of [preview, send]) {
    const report = await run({ sendOnceKey: 'welcome', dailyLimit: 5 });
    expect(statuses(report)).toEqual(['not_sent']);
    expect(report.problem.message).toMatch(cause);
    expect(report.problem.message).not.toContain('Redis URL');
  }
  expect(sandbox.store.texts).toEqual([]);
}

test.each([
  ['Your database has been temporarily rate-limited, please contact support', /budget/],
  ['ERR max requests limit exceeded. Limit: 500000, Usage: 500000', /plan's commands/],
  ['ERR DB capacity quota exceeded', /Redis is full/],
  ['ERR Error running script: execution timed out', /too slow/],
  ['WRONGTYPE Operation against a key holding the wrong kind of value', /script \(WRONGTYPE\)/],
])("Upstash's answer %j is explained", async (refusal, cause) => {
  servers.upstash.trouble.refusal = refusal;
  await expectNamed(servers.upstash.settings, cause);
});

test.each([
  ["Redis's own port", ({ port }) => `http://127.0.0.1:${port}`],
  ['https:// for Webdis', ({ settings }) => settings.url.replace('http', 'https')],
])('%s in Redis URL says what to check', async (_, urlOf) => {
  const { client } = withRedis(setUp(), { ...servers.webdis.settings, url: urlOf(servers.webdis) });
  await expect(checkRedis(client.redis)).rejects.toThrow('check the port, and http:// or https://');
});

test('cluster mode is named', async () => {
  const redis = await startRedis({
    options: `--cluster-enabled yes --cluster-port ${await freePort()}`,
  });
  try {
    await redis.command('CLUSTER', 'ADDSLOTSRANGE', '0', '16383');
    await waitFor('the cluster', async () =>
      /state:ok/.test(await redis.command('CLUSTER', 'INFO')),
    );
    await expectNamed(redis.settings, /cluster mode/);
  } finally {
    await redis.stop();
  }
});

test('a password that is too long for Webdis is named, and one character less works', async () => {
  const withToken = (length) => startRedis({ token: 'connector:'.padEnd(length, 'x') });
  const [longest, tooLong] = [await withToken(53), await withToken(54)];
  try {
    expect(await checkRedis(withRedis(setUp(), longest.settings).client.redis)).toBe(true);
    await expectNamed(tooLong.settings, /too long.*53 characters/);
  } finally {
    await Promise.all([longest.stop(), tooLong.stop()]);
  }
});
