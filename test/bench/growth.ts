import { join } from 'node:path';
import { addSampleData } from '../../sandbox/sample-data';
import { startSandbox } from '../../sandbox/server';
import { progress, run } from '../../scripts/lib/shell';
import { LIST_ID } from '../support/data';
import { median, RUNS } from './in-n8n';

/** syncNew fills the list; syncChanged then changes 1% of it. */
const TASKS = ['send', 'syncNew', 'syncChanged'];

async function measureAll(count) {
  const samples = Object.fromEntries(TASKS.map((task) => [task, []]));
  for (let turn = 1; turn <= RUNS; turn++) {
    // No latency: waiting grows in step with the rows, and would hide work that grows faster.
    const sandbox = await startSandbox({ jobStepMs: 0 });
    addSampleData(sandbox.store);
    for (const task of TASKS) {
      const args = [join(__dirname, 'core-alone.mjs'), task, String(count), sandbox.url, LIST_ID];
      const sample = JSON.parse(await run(process.execPath, args));
      progress(`core, ${task} of ${count}, run ${turn}: ${sample.ms} ms, ${sample.megabytes} MB`);
      samples[task].push(sample);
    }
    await sandbox.close();
  }
  return samples;
}

export async function benchGrowth() {
  await run('npm', ['run', 'build', '--', 'core']);
  const [small, large] = [await measureAll(10_000), await measureAll(100_000)];
  const time = (samples) => median(samples.map(({ ms }) => ms));
  return Object.fromEntries(
    TASKS.map((task) => [
      task,
      {
        ms10k: time(small[task]),
        ms100k: time(large[task]),
        peakMegabytes: Math.max(...large[task].map(({ megabytes }) => megabytes)),
      },
    ]),
  );
}
