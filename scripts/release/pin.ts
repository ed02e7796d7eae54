import { cpSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { folder, ROOT, run, runMain } from '../lib/shell';
import { currentDeliveryState } from './delivery-story';
import { currentMemoryRows } from './memory-rows';
import { currentDoNotTextList, currentMemories } from './memory-story';
import { currentSurface } from './surface';
import { currentTriggerStates } from './trigger-story';

const RELEASED = ['shared', 'nodes', 'credentials', 'zapier', 'examples'];

runMain(async () => {
  if (await run('git', ['status', '--porcelain', '--', ...RELEASED]))
    throw new Error('A release is a commit. Commit your changes first.');
  const commit = (await run('git', ['rev-parse', '--short=7', 'HEAD'])).trim();
  const target = join(ROOT, 'test', 'release', 'fixtures', commit);
  if (existsSync(target)) throw new Error(`${commit} is stored already.`);

  const files = {
    surface: currentSurface(),
    triggers: await currentTriggerStates(),
    delivery: await currentDeliveryState(),
    memories: await currentMemories(),
    'do-not-text': await currentDoNotTextList(),
    'memory-rows': await currentMemoryRows(),
  };
  for (const [name, content] of Object.entries(files))
    writeFileSync(join(folder(target), `${name}.json`), `${JSON.stringify(content, null, 1)}\n`);
  cpSync(join(ROOT, 'examples'), join(target, 'workflows'), { recursive: true });
  console.log(`Stored in test/release/fixtures/${commit}. Commit that folder, and never edit it.`);
});
