import { parseArgs } from 'node:util';
import { runMain } from '../../scripts/lib/shell';
import { Life } from '../support/months/life';

const FLOOD_EVERY = 100;

// The months-long test, for so many lives or so many minutes. It shows the first story of each kind of fault.
runMain(async () => {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { minutes: { type: 'string' }, seed: { type: 'string', default: '1' } },
  });
  const lives = Number(positionals[0] ?? (values.minutes ? Infinity : 1_000));
  const end = Date.now() + Number(values.minutes ?? Infinity) * 60_000;
  const [counts, seedsByKind] = [{}, {}];
  let lived = 0;
  for (; lived < lives && Date.now() < end; lived++) {
    const seed = Number(values.seed) + lived;
    const life = await new Life(seed, { hasFlood: seed % FLOOD_EVERY === 0 }).live();
    life.count('runs', life.record.runs.length);
    for (const [what, count] of Object.entries(life.counts))
      counts[what] = (counts[what] ?? 0) + count;
    for (const { kind, story } of life.findings) {
      if (!seedsByKind[kind]) console.log(`${kind}\n${story}\n`);
      (seedsByKind[kind] ??= []).push(seed);
    }
  }
  console.log(`${lived} lives:`, counts);
  const faults = Object.entries(seedsByKind).map(
    ([kind, seeds]) => `${kind}: ${seeds.length} lives (seeds ${seeds.slice(0, 5).join(', ')})`,
  );
  if (faults.length > 0) throw new Error(`Broken promises:\n${faults.sort().join('\n')}`);
  console.log('No promise was broken.');
});
