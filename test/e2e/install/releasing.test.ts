// A fresh copy of the project under the newest npm. Every command that would write to the registry is a dry run.

import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { version } from '../../../package.json';
import { ROOT, run, scratchFolder } from '../../../scripts/lib/shell';
import { newestNpm } from '../support/newest-npm';
import { snapshot } from '../support/snapshot';

const scratch = scratchFolder('releasing');
const read = (file) => readFileSync(join(ROOT, file), 'utf8');
let cwd;
let env;

beforeAll(async () => {
  [cwd, env] = [await snapshot(scratch), await newestNpm(scratch)];
  await run('npm', ['ci', '--no-audit'], { cwd, env });
  // From here on it is kept from the registry, which after a release would say that the version is taken.
  Object.assign(env, { npm_config_offline: 'true', npm_config_cache: join(scratch, 'no-cache') });
});
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

function npm(command, folder = '.') {
  const words = command.split(' ').slice(1);
  const flags = words[0] === 'pkg' ? [] : ['--dry-run'];
  return run('npm', [...words, ...flags], { cwd: join(cwd, folder), env });
}

test.each([
  ['.', 'n8n-nodes-sentlyplus'],
  ['shared', 'sentlyplus-core'],
])("the workflow's command in %s would publish %s", async (folder, name) => {
  const [command] = /npm publish --.*/.exec(read('.github/workflows/publish.yml'));
  expect(await npm(command, folder)).toContain(`+ ${name}@${version}`);
});

test('the commands before the first release would publish and trust both packages, and leave the version free', async () => {
  const [, block] = /```sh\n(.*?)\n```/s.exec(read('docs/internals/releasing.md'));
  const outputs = [];
  for (const command of block.split('\n')) outputs.push(await npm(command));

  expect(outputs.slice(1)).toEqual([
    expect.stringContaining('+ n8n-nodes-sentlyplus@0.0.1-first'),
    expect.stringContaining('+ sentlyplus-core@0.0.1-first'),
    expect.stringMatching(/n8n-nodes-sentlyplus.*publish\.yml/s),
    expect.stringMatching(/sentlyplus-core.*publish\.yml/s),
  ]);
});
