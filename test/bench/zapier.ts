import { strictEqual } from 'node:assert';
import { createAppTester } from 'zapier-platform-core';
import { addSampleData } from '../../sandbox/sample-data';
import { startSandbox } from '../../sandbox/server';
import { progress, run } from '../../scripts/lib/shell';
import { phone, SENDER_ID, times } from '../support/data';
import { startRedis } from '../support/redis';
import { startServer } from '../support/servers';
import { median, RUNS } from './in-n8n';

const LATENCY_MS = 250;

/** How many new people one step sends to, with a key and Skip Opted Out. */
export const ZAPIER_SCENARIOS = {
  zapList: { people: 1_000 },
  zapRedis: { people: 5_000, hasRedis: true },
};

/** For a Zap, Redis is as far away as the service. */
const delayed = ({ url }) =>
  startServer(async ({ headers: { authorization }, body }) => {
    await new Promise((wake) => setTimeout(wake, LATENCY_MS));
    return (await fetch(url, { method: 'POST', headers: { authorization }, body })).json();
  });

async function measure(app, { people, hasRedis }) {
  const [sandbox, redis] = [await startSandbox({ jobStepMs: 0 }), hasRedis && (await startRedis())];
  const front = redis && (await delayed(redis.settings));
  try {
    addSampleData(sandbox.store);
    process.env.SENTLYPLUS_BASE_URL = sandbox.url;
    const tester = createAppTester(app);
    const authData = { consumer_key: 'sandbox-key', consumer_secret: 'sandbox-secret' };
    if (redis) {
      const { token, protocol } = redis.settings;
      Object.assign(authData, {
        redis_url: front.url,
        redis_token: token,
        redis_protocol: protocol,
      });
    }
    Object.assign(authData, await tester(app.authentication.sessionConfig.perform, { authData }));
    const inputData = {
      to: times(people, phone),
      message: 'Hello',
      sender_id: SENDER_ID,
      send_once_key: 'offer',
      skip_opted_out: 'true',
    };
    sandbox.settings.latencyMs = LATENCY_MS;
    const start = Date.now();
    const { sentCount } = await tester(app.creates.send_sms.operation.perform, {
      authData,
      inputData,
    }).catch(
      (error) => (progress(error.message.slice(0, 200)), { sentCount: sandbox.store.texts.length }),
    );
    strictEqual(sandbox.store.texts.length, sentCount);
    return { sent: sentCount, ms: Date.now() - start };
  } finally {
    await Promise.all([sandbox.close(), front && front.close(), redis && redis.stop()]);
  }
}

export async function benchZapier(keys) {
  // The app imports the built core.
  await run('npm', ['run', 'build', '--', 'core']);
  const { app } = await import('../../zapier/app');
  const results = {};
  for (const key of keys) {
    const samples = [];
    for (let turn = 1; turn <= RUNS; turn++) {
      samples.push(await measure(app, ZAPIER_SCENARIOS[key]));
      progress(`${key}, run ${turn}: ${JSON.stringify(samples.at(-1))}`);
    }
    const sent = Math.min(...samples.map((sample) => sample.sent));
    results[key] = { sent, ms: median(samples.map(({ ms }) => ms)) };
  }
  return results;
}
