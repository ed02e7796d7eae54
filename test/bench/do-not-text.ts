import { strictEqual } from 'node:assert';
import { rmSync } from 'node:fs';
import { progress, scratchFolder } from '../../scripts/lib/shell';
import { startStack } from '../../scripts/lib/stack';
import { pick, rowsWorkflow, sendStep, step, VERSION_5 } from '../e2e/support/workflows';
import { doNotTextIn, phone, times } from '../support/data';
import { median, RUNS } from './in-n8n';

// What a long Do Not Text list costs, in time and in requests.

const IMPORTED = 5_000;
const ENTRIES = 100_000;

const ADD = step('contact', 'addToDoNotText', { phoneNumber: '={{ $json.to }}' }, VERSION_5);
const TEXT = sendStep({ purpose: 'notice', options: { checkCredits: false } }, VERSION_5);
const REMIND = step(
  'sms',
  'sendReminders',
  {
    ...{ sender: pick('FernCafe'), to: '={{ $json.to }}', message: 'Soon' },
    ...{ eventTime: '={{ $json.at }}', leadTime: '1 day' },
  },
  VERSION_5,
);

export async function benchDoNotText() {
  const userFolder = scratchFolder('bench');
  const stack = await startStack({ userFolder });
  try {
    const { sandbox } = stack;
    const { store } = sandbox;
    Object.assign(sandbox.settings, { latencyMs: 50, jobStepMs: 0 });
    const [add, text, remind] = [
      await rowsWorkflow(stack, [ADD]),
      await rowsWorkflow(stack, [TEXT]),
      await rowsWorkflow(stack, [REMIND]),
    ];
    const figures = {};
    let people = 0;

    /** A run counts only if each row ends with that status. */
    async function time(key, workflow, rowsOf, status, before) {
      const samples = [];
      for (let turn = 0; turn < RUNS; turn++) {
        await before?.();
        sandbox.requests = [];
        const rows = rowsOf();
        const run = await workflow.run(rows);
        const results = [...run.output(), ...run.output('Step', 1)];
        strictEqual(results.filter((one) => one.status === status).length, rows.length);
        samples.push({
          ms: run.runData.Step[0].executionTime,
          requests: sandbox.requests.length,
          pagesOfRows: sandbox.requests.filter((one) => one.endpoint === 'GET listitem/{id}')
            .length,
        });
      }
      progress(`${key}: ${samples.map(({ ms }) => ms).join(', ')} ms`);
      figures[key] = Object.fromEntries(
        Object.keys(samples[0]).map((name) => [name, median(samples.map((one) => one[name]))]),
      );
    }

    const newcomer = () => [{ to: phone(people++) }];
    const exported = () => times(IMPORTED, (index) => ({ to: phone(1_000 + index) }));
    const emptyAccount = () => {
      for (const { id } of store.visibleLists()) store.lists.delete(id);
    };
    await time('import5k', add, exported, 'added', emptyAccount);

    const list = doNotTextIn(store);
    const [{ values }] = list.items;
    const grow = () =>
      list.add(new Map([...values, [list.mobile, phone(1_000 + list.items.length)]]));
    times(ENTRIES - IMPORTED, grow);
    await time('text100kCold', text, newcomer, 'sent', grow);
    await time('text100k', text, newcomer, 'sent');

    // An idle run has nothing to look at unless some job counts an opt-out.
    sandbox.advance(5);
    const booking = () => [{ to: phone(0), at: new Date(Date.now() + 9 * 86_400_000) }];
    const texts = store.texts.values();
    await time('idle100kNewOptOut', remind, booking, 'not_due', () =>
      sandbox.optOut(texts.next().value),
    );
    await time('idle100k', remind, booking, 'not_due');
    return figures;
  } finally {
    await stack.stop();
    rmSync(userFolder, { recursive: true, force: true });
  }
}
