import { strictEqual } from 'node:assert';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { progress, scratchFolder } from '../../scripts/lib/shell';
import { startStack } from '../../scripts/lib/stack';
import { rowsWorkflow } from '../e2e/support/workflows';
import { writesIn } from '../support/data';
import { scenariosFor } from './scenarios';

export const RUNS = 3;
export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

/** The time is n8n's own figure for the nodes. A run counts only if the sandbox ended up right. */
async function measure({ sandbox }, workflow, { rows, reset, check, latencyMs = 50 }, turn) {
  reset?.();
  sandbox.settings.latencyMs = latencyMs;
  sandbox.requests = [];
  sandbox.store.jobs.clear();
  for (const [id, { temporary }] of sandbox.store.lists)
    if (temporary) sandbox.store.lists.delete(id);
  const run = await workflow.run(rows(turn));
  strictEqual(run.error?.message, undefined);
  check(run);
  const ms = (run.runData.Sync?.[0].executionTime ?? 0) + run.runData.Step[0].executionTime;
  return { ms, writes: writesIn(sandbox).length };
}

/** Without baselines there are times but no ratios, in a fraction of the time. */
export async function benchInN8n({ withBaselines }) {
  const userFolder = scratchFolder('bench');
  const stack = await startStack({
    userFolder,
    env: { N8N_CUSTOM_EXTENSIONS: join(__dirname, 'baseline') },
  });
  try {
    stack.sandbox.settings.jobStepMs = 0;
    const results = {};
    for (const [name, scenario] of Object.entries(scenariosFor(stack))) {
      const sides = {};
      for (const side of scenario.baseline && withBaselines ? ['ours', 'baseline'] : ['ours']) {
        sides[side] = { workflow: await rowsWorkflow(stack, [scenario[side]].flat()), ms: [] };
      }
      for (let turn = 1; turn <= RUNS; turn++) {
        for (const [side, record] of Object.entries(sides)) {
          const { ms, writes } = await measure(stack, record.workflow, scenario, turn);
          progress(`${name}, ${side}, run ${turn}: ${ms} ms, ${writes} writes`);
          Object.assign(record, { ms: [...record.ms, ms], writes });
        }
      }
      results[name] = {
        ms: median(sides.ours.ms),
        writes: sides.ours.writes,
        baselineMs: sides.baseline
          ? median(sides.baseline.ms)
          : results[scenario.baselineOf]?.baselineMs,
      };
    }
    return results;
  } finally {
    await stack.stop();
    rmSync(userFolder, { recursive: true, force: true });
  }
}
