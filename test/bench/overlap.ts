import { rmSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { progress, runMain, scratchFolder } from '../../scripts/lib/shell';
import { startStack } from '../../scripts/lib/stack';
import { startServices } from '../e2e/queue/services';
import { overlapThenRepeat, startWorker } from '../e2e/queue/stack';
import { countBy, textedNumbers } from '../support/data';

// How often workers erase each other's keys in n8n's own store. It fails if that goes unannounced.

const WORKERS = 3;
/** With two runs for each worker at most, six runs at once reach all three. */
const TWO_AT_ONCE = { N8N_CONCURRENCY_PRODUCTION_LIMIT: '2' };

async function playRound(stack) {
  const { sandbox } = stack;
  sandbox.store.texts.length = 0;
  sandbox.store.jobs.clear();
  const { first, repeat } = await overlapThenRepeat(stack);
  const reached = new Set(textedNumbers(sandbox)).size;
  if (reached !== 900)
    throw new Error(`${reached} of 900 got a text: ${JSON.stringify(countBy(first, 'status'))}`);
  return {
    doubled: sandbox.store.texts.length - reached,
    unknown: countBy([...first, ...repeat], 'status').unknown ?? 0,
    warned: first.some(({ warning }) => warning?.includes('Redis')),
  };
}

runMain(async () => {
  const { values } = parseArgs({ options: { rounds: { type: 'string', default: '10' } } });
  const [userFolder, services] = [scratchFolder('overlap'), await startServices()];
  const [started, rounds] = [[], []];
  try {
    const stack = await startStack({ userFolder, env: services.env });
    started.push(stack);
    const start = async () =>
      started.push(await startWorker({ userFolder }, services, TWO_AT_ONCE));
    await Promise.all(Array.from({ length: WORKERS }, start));
    Object.assign(stack.sandbox.settings, { jobStepMs: 0, latencyMs: 50, credits: 1e9 });
    while (rounds.length < Number(values.rounds)) {
      rounds.push(await playRound(stack));
      progress(`Round ${rounds.length}: ${JSON.stringify(rounds.at(-1))}`);
    }
  } finally {
    await Promise.all(started.map((one) => one.stop()));
    await services.stop();
    rmSync(userFolder, { recursive: true, force: true });
  }
  const doubling = rounds.filter(({ doubled }) => doubled > 0);
  console.table(rounds);
  console.log(`${doubling.length} of ${rounds.length} rounds doubled someone.`);
  if (doubling.some(({ warned }) => !warned)) throw new Error('A round did so with no warning.');
});
