import { writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { ensureRuntime } from '../../../scripts/lib/runtimes';
import { folder, run } from '../../../scripts/lib/shell';

/** An environment whose `npm` is the registry's newest, on n8n's Node. It is unpinned, as a user's is. */
export async function newestNpm(scratch) {
  const cwd = folder(scratch, 'newest-npm');
  const runtime = await ensureRuntime('n8n');
  writeFileSync(join(cwd, 'package.json'), '{}');
  await run('npm', ['install', '--no-audit', 'npm@latest'], { cwd, env: runtime.env });
  const env = {
    ...runtime.env,
    PATH: `${join(cwd, 'node_modules', '.bin')}${delimiter}${runtime.env.PATH}`,
  };
  expect(parseInt(await run('npm', ['--version'], { cwd, env }))).toBeGreaterThanOrEqual(12);
  return env;
}
