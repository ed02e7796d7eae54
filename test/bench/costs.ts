import { strictEqual } from 'node:assert';
import { rmSync } from 'node:fs';
import { progress, scratchFolder } from '../../scripts/lib/shell';
import { startStack } from '../../scripts/lib/stack';
import { rowsWorkflow, sendStep, step, VERSION_4, VERSION_5 } from '../e2e/support/workflows';
import { phone, times } from '../support/data';
import { median } from './in-n8n';

// What one text costs with the defaults, as the account fills up.

/** The step that each key times. */
export const COSTS = {
  costs: sendStep({}, VERSION_4),
  noticeCosts: sendStep({ purpose: 'notice' }, VERSION_5),
};

/** At this latency, the seconds that a text takes count the requests that follow one another. */
const ONE_SECOND = 1_000;

async function timerFor(stack, key) {
  const { sandbox } = stack;
  const workflow = await rowsWorkflow(stack, [COSTS[key]]);
  let people = 0;

  async function oneText() {
    sandbox.requests = [];
    const run = await workflow.run([{ to: phone(people++) }]);
    const [{ status, jobId }] = run.output();
    strictEqual(status, 'sent');
    const { startTime, executionTime } = run.runData.Step[0];
    return {
      untilSandboxMs: sandbox.store.jobs.get(jobId).scheduled - startTime,
      untilEndMs: executionTime,
      requestsBefore: sandbox.requests.findIndex(({ endpoint }) => endpoint === 'POST sms'),
    };
  }

  return async (label, { runs = 9, latencyMs = 50 } = {}) => {
    sandbox.settings.latencyMs = latencyMs;
    const samples = [];
    for (let turn = 0; turn < runs; turn++) samples.push(await oneText());
    progress(`${label}: ${samples.map(({ untilSandboxMs }) => untilSandboxMs).join(', ')} ms`);
    return Object.fromEntries(
      Object.keys(samples[0]).map((key) => [key, median(samples.map((sample) => sample[key]))]),
    );
  };
}

async function addEntries(stack, count) {
  const { store, settings } = stack.sandbox;
  settings.latencyMs = 0;
  const add = step('contact', 'addToDoNotText', { phoneNumber: phone(1_000) }, VERSION_4);
  strictEqual((await (await rowsWorkflow(stack, [add])).run([{}])).output()[0].status, 'added');
  const list = store.visibleLists().at(-1);
  const [{ values }] = list.items;
  times(count - 1, (index) => list.add(new Map([...values, [list.mobile, phone(1_001 + index)]])));
  return list;
}

export async function benchCosts(key) {
  const userFolder = scratchFolder('bench');
  const stack = await startStack({ userFolder });
  try {
    const { store } = stack.sandbox;
    const time = await timerFor(stack, key);
    const slowly = { runs: 3, latencyMs: ONE_SECOND };
    const costs = {};
    await time('warming up', { runs: 3 });
    costs.emptyAccount = await time('empty account');
    costs.emptyAccountSlow = await time('empty account, slow', slowly);

    const list = await addEntries(stack, 10_000);
    costs.entries10k = await time('10,000 entries');
    costs.entries10kSlow = await time('10,000 entries, slow', slowly);
    store.lists.delete(list.id);

    const [done] = store.jobs.values();
    for (const id of times(20_000, () => store.nextId())) store.jobs.set(id, { ...done, id });
    costs.jobs20kCold = await time('20,000 jobs, first read', { runs: 1 });
    costs.jobs20k = await time('20,000 jobs');
    return costs;
  } finally {
    await stack.stop();
    rmSync(userFolder, { recursive: true, force: true });
  }
}
