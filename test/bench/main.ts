import { cpus, totalmem } from 'node:os';
import { parseArgs } from 'node:util';
import { runMain } from '../../scripts/lib/shell';
import { benchChanges } from './changes';
import { benchCosts, COSTS } from './costs';
import { benchDoNotText } from './do-not-text';
import { benchGrowth } from './growth';
import { benchInN8n } from './in-n8n';
import { benchZapier, ZAPIER_SCENARIOS } from './zapier';

const ratio = (a, b) => Math.round((a / b) * 10) / 10;

runMain(async () => {
  const { values } = parseArgs({
    options: {
      json: { type: 'boolean' },
      only: { type: 'string' },
      'core-only': { type: 'boolean' },
      'times-only': { type: 'boolean' },
    },
  });
  const print = console.log;
  // Zapier's runtime logs its memory there, which would spoil the JSON.
  if (values.json) console.log = console.error;
  const chosen = values['core-only'] ? ['growth'] : values.only?.split(',');
  const keys = chosen?.filter(
    (key) =>
      !['growth', 'doNotText', 'changes'].includes(key) && !COSTS[key] && !ZAPIER_SCENARIOS[key],
  );
  const zapKeys = Object.keys(ZAPIER_SCENARIOS).filter((key) => chosen?.includes(key) ?? true);
  if (values['times-only']) return console.table(await benchInN8n({ withBaselines: false, keys }));
  const core = chosen && !chosen.includes('growth') ? {} : await benchGrowth();
  const n8n = keys?.length === 0 ? {} : await benchInN8n({ withBaselines: true, keys });
  const costs = {};
  for (const key of Object.keys(COSTS))
    if (chosen?.includes(key) ?? true) costs[key] = await benchCosts(key);
  const doNotText = (chosen?.includes('doNotText') ?? true) ? await benchDoNotText() : {};
  const changes = (chosen?.includes('changes') ?? true) ? await benchChanges() : {};
  // Last, as Zapier's runtime slows every later promise of this process.
  const zapier = zapKeys.length === 0 ? {} : await benchZapier(zapKeys);

  // Most keys say how many times faster the node is. A multiple says how many times as long it takes.
  const ratios = Object.fromEntries(
    Object.entries(n8n).map(([name, { ms, baselineMs, isMultiple }]) => [
      name,
      isMultiple ? ratio(ms, baselineMs) : ratio(baselineMs, ms),
    ]),
  );
  const growths = Object.values(core).map(({ ms10k, ms100k }) => ratio(ms100k, ms10k));
  if (growths.length > 0) ratios.growth = Math.max(...growths);
  for (const [name, times] of Object.entries(costs)) {
    const ms = (key) => times[key].untilSandboxMs;
    const suffix = name === 'costs' ? '' : 'Notice';
    ratios[`jobs20k${suffix}`] = ratio(ms('jobs20k'), ms('emptyAccount'));
    ratios[`entries10kTrips${suffix}`] = ratio(
      ms('entries10kSlow') - ms('emptyAccountSlow'),
      1_000,
    );
  }
  // A Zap's key says how many people one step reached.
  for (const [key, { sent }] of Object.entries(zapier)) ratios[key] = sent;
  const machine = `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.versions.node}`;

  if (values.json)
    return print(
      JSON.stringify({
        ...ratios,
        details: { n8n, costs, doNotText, changes, core, zapier, machine },
      }),
    );
  for (const table of [n8n, ...Object.values(costs), doNotText, changes, core, zapier, ratios])
    console.table(table);
  console.log(machine);
});
