import { strictEqual } from 'node:assert';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { progress, scratchFolder, waitFor } from '../../scripts/lib/shell';
import { credentialFor, startStack } from '../../scripts/lib/stack';
import {
  isOver,
  listExecutions,
  VERSION_3,
  rowsWorkflow,
  sendStep,
} from '../e2e/support/workflows';
import { phone, times, writesIn } from '../support/data';
import { redisCredential, startRedis } from '../support/redis';
import { scenariosFor } from './scenarios';

export const RUNS = 3;
export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

/** A baseline that takes longer is run once: its thousands of requests even out within that run. */
const LONG_BASELINE_MS = 10_000;
const BURST_TIMEOUT_MS = 300_000;

/** n8n's own figure for the nodes. */
async function timeOfNodes(_stack, workflow, rows) {
  const run = await workflow.run(rows);
  strictEqual(run.error?.message, undefined);
  const ms = (run.runData.Sync?.[0].executionTime ?? 0) + run.runData.Step[0].executionTime;
  return { ms, run };
}

/** Each row is a form of its own. The time runs from the first post until the sandbox has the last text. */
async function timeOfBurst({ api, sandbox }, workflow, rows) {
  const start = Date.now();
  const posted = Promise.all(rows.map((row) => workflow.start([row])));
  while (sandbox.store.texts.length < rows.length && Date.now() - start < BURST_TIMEOUT_MS)
    await Promise.race([sleep(5), posted.then(() => sleep(5))]);
  const ms = Date.now() - start;
  await waitFor('the forms', async () => (await listExecutions(api, workflow.id)).every(isOver));
  return { ms };
}

/** A run counts only if the sandbox ended up right. */
async function measure(stack, workflow, { rows, reset, check, latencyMs = 50, isBurst }, turn) {
  const { sandbox } = stack;
  reset?.();
  sandbox.settings.latencyMs = latencyMs;
  sandbox.requests = [];
  sandbox.store.jobs.clear();
  for (const [id, { temporary }] of sandbox.store.lists)
    if (temporary) sandbox.store.lists.delete(id);
  const { ms, run } = await (isBurst ? timeOfBurst : timeOfNodes)(stack, workflow, rows(turn));
  check(run);
  return { ms, writes: writesIn(sandbox).length };
}

class Bench {
  /** The times of each baseline, by the name of the scenario that has it. */
  baselines = {};
  newcomers = 100_000;

  constructor(
    public stack,
    public scenarios,
  ) {}

  workflowOf = (nodes) => rowsWorkflow(this.stack, [nodes].flat());

  async textNewcomers(workflow, count) {
    const rows = times(count, () => ({ to: phone(this.newcomers++) }));
    strictEqual((await workflow.run(rows)).output().at(-1).status, 'sent');
  }

  /** A node of version 3 that has sent 30,000 texts. */
  async aged() {
    if (this.agedWorkflow) return this.agedWorkflow;
    const workflow = await this.workflowOf(sendStep({}, VERSION_3));
    for (let run = 0; run < 3; run++) await this.textNewcomers(workflow, 10_000);
    return (this.agedWorkflow = workflow);
  }

  async time(label, workflow, scenario, turn) {
    const { ms, writes } = await measure(this.stack, workflow, scenario, turn);
    progress(`${label}, run ${turn}: ${ms} ms, ${writes} writes`);
    return { ms, writes };
  }

  async timeBaseline(name, turn) {
    const scenario = this.scenarios[name];
    const record = (this.baselines[name] ??= {
      workflow: await this.workflowOf(scenario.baseline),
      ms: [],
    });
    if (record.ms.length >= turn || record.ms[0] > LONG_BASELINE_MS) return;
    record.ms.push((await this.time(`${name}, baseline`, record.workflow, scenario, turn)).ms);
  }

  /** The node and its baseline take turns. */
  async compare(name, withBaseline) {
    const scenario = this.scenarios[name];
    const { runs = RUNS, baselineOf = name, isMultiple = false } = scenario;
    const samples = [];
    let workflow = scenario.isAged ? await this.aged() : undefined;
    for (let turn = 1; turn <= runs; turn++) {
      if (!workflow || scenario.isNewEachTurn) workflow = await this.workflowOf(scenario.ours);
      if (turn === 1)
        for (let sent = 0; sent < (scenario.textsBefore ?? 0); sent += 10_000)
          await this.textNewcomers(workflow, 10_000);
      if (scenario.followsAged) await this.textNewcomers(await this.aged(), 1);
      samples.push(await this.time(name, workflow, scenario, turn));
      if (withBaseline) await this.timeBaseline(baselineOf, turn);
    }
    return {
      ms: median(samples.map(({ ms }) => ms)),
      writes: samples.at(-1).writes,
      baselineMs: withBaseline ? median(this.baselines[baselineOf].ms) : undefined,
      isMultiple,
    };
  }
}

/** Without baselines there are times but no ratios. `keys` chooses scenarios; the default is all. */
export async function benchInN8n({ withBaselines, keys }) {
  const userFolder = scratchFolder('bench');
  const stack = await startStack({
    userFolder,
    env: { N8N_CUSTOM_EXTENSIONS: join(__dirname, 'baseline') },
  });
  let redis;
  try {
    stack.sandbox.settings.jobStepMs = 0;
    let withRedis;
    if (keys?.some((key) => key.includes('Redis')) ?? true) {
      redis = await startRedis();
      const data = { ...credentialFor(stack.sandbox), ...redisCredential(redis.settings) };
      withRedis = await stack.api.saveCredential('With Redis', data);
    }
    const bench = new Bench(stack, scenariosFor(stack, withRedis));
    const names = Object.keys(bench.scenarios);
    const stranger = keys?.find((key) => !names.includes(key));
    if (stranger)
      throw new Error(
        `"${stranger}" is no key. Use growth, costs, noticeCosts, doNotText, zapList, zapRedis, ${names.join(', ')}.`,
      );
    const results = {};
    for (const name of names.filter((one) => keys?.includes(one) ?? true))
      results[name] = await bench.compare(name, withBaselines);
    return results;
  } finally {
    await stack.stop();
    await redis?.stop();
    rmSync(userFolder, { recursive: true, force: true });
  }
}
