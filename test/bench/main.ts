import { cpus, totalmem } from 'node:os';
import { parseArgs } from 'node:util';
import { runMain } from '../../scripts/lib/shell';
import { benchGrowth } from './growth';
import { benchInN8n } from './in-n8n';

const ratio = (a, b) => Math.round((a / b) * 10) / 10;

runMain(async () => {
  const { values } = parseArgs({
    options: {
      json: { type: 'boolean' },
      'core-only': { type: 'boolean' },
      'times-only': { type: 'boolean' },
    },
  });
  if (values['times-only']) return console.table(await benchInN8n({ withBaselines: false }));
  const core = await benchGrowth();
  const n8n = values['core-only'] ? {} : await benchInN8n({ withBaselines: true });
  const ratios = {
    ...Object.fromEntries(
      Object.entries(n8n).map(([name, { ms, baselineMs }]) => [name, ratio(baselineMs, ms)]),
    ),
    growth: Math.max(...Object.values(core).map(({ ms10k, ms100k }) => ratio(ms100k, ms10k))),
  };
  const machine = `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.versions.node}`;

  if (values.json)
    return console.log(JSON.stringify({ ...ratios, details: { n8n, core, machine } }));
  for (const table of [n8n, core, ratios]) console.table(table);
  console.log(machine);
});
