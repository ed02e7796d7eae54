import { strictEqual } from 'node:assert';
import { rmSync } from 'node:fs';
import { progress, scratchFolder } from '../../scripts/lib/shell';
import { credentialFor, startStack } from '../../scripts/lib/stack';
import { pick, rowsWorkflow, step, VERSION_5 } from '../e2e/support/workflows';
import { phone, times } from '../support/data';
import { redisCredential, startRedis } from '../support/redis';
import { median, RUNS } from './in-n8n';

// What Send on Change costs with each store, in time and in requests.

const THINGS = 1_000;

const PARAMETERS = {
  ...{ sender: pick('FernCafe'), to: '={{ $json.to }}', about: '={{ $json.id }}' },
  ...{ state: '={{ $json.state }}', message: '=Now {{ $json.state }}' },
};

export async function benchChanges() {
  const userFolder = scratchFolder('bench');
  const [stack, redis] = [await startStack({ userFolder }), await startRedis()];
  try {
    const { sandbox, api } = stack;
    Object.assign(sandbox.settings, { latencyMs: 50, jobStepMs: 400 });
    const data = { ...credentialFor(sandbox), ...redisCredential(redis.settings) };
    const stores = { Redis: await api.saveCredential('With Redis', data), List: stack.credential };
    const redisCalls = async () =>
      Number(
        /cmdstat_eval:calls=(\d+)/.exec(await redis.command('INFO', 'commandstats'))?.[1] ?? 0,
      );
    const figures = {};

    /** A run counts only if it texts that many people. */
    async function time(key, workflow, rowsOf, sentCount) {
      const samples = [];
      for (let turn = 1; turn <= RUNS; turn++) {
        const [callsBefore, textsBefore] = [await redisCalls(), sandbox.store.texts.length];
        sandbox.requests = [];
        const run = await workflow.run(rowsOf(turn));
        strictEqual(run.error?.message, undefined);
        strictEqual(sandbox.store.texts.length - textsBefore, sentCount);
        const [{ executionTime, startTime }] = run.runData.Step;
        samples.push({
          ms: executionTime,
          untilSandboxMs: sentCount && sandbox.store.texts.at(-1).sendAt - startTime,
          requests: sandbox.requests.length,
          redisCalls: (await redisCalls()) - callsBefore,
        });
      }
      progress(`${key}: ${samples.map(({ ms }) => ms).join(', ')} ms`);
      figures[key] = Object.fromEntries(
        Object.keys(samples[0]).map((name) => [name, median(samples.map((one) => one[name]))]),
      );
    }

    for (const [name, sentlyPlusApi] of Object.entries(stores)) {
      const workflow = await rowsWorkflow(stack, [
        step('sms', 'sendOnChange', PARAMETERS, { ...VERSION_5, credentials: { sentlyPlusApi } }),
      ]);
      const one = (state) => [{ to: phone(THINGS), id: 'tank', state }];
      await workflow.run(one(0));
      await time(`idle${name}`, workflow, () => one(0), 0);
      await time(`changed${name}`, workflow, one, 1);

      const many = (turn) =>
        times(THINGS, (index) => ({
          ...{ to: phone(index), id: `order ${index}` },
          state: index % 100 === 0 ? `step ${turn} of ${index}` : 'paid',
        }));
      await workflow.run(many(0));
      await time(`things1k${name}`, workflow, many, THINGS / 100);
    }
    return figures;
  } finally {
    await Promise.all([stack.stop(), redis.stop()]);
    rmSync(userFolder, { recursive: true, force: true });
  }
}
