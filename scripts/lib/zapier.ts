import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import manifest from '../../zapier/package.json';
import { ensureRuntime } from './runtimes';
import { folder, progress, ROOT, run, runOrRepeat } from './shell';

export const APP_FOLDER = join(ROOT, 'zapier');
const LINK_FILE = '.zapierapprc';

export interface StagedApp {
  cwd: string;
  node: string;
  cli(...args: string[]): Promise<void>;
}

/** Zapier's CLI wants an app with its own node_modules, so it works on a copy outside the workspace. */
export async function stageApp(): Promise<StagedApp> {
  const { node, modules, env } = await ensureRuntime('checks');
  progress('Building the Zapier app');
  await runOrRepeat('npm', ['run', 'build', '--', 'zapier']);
  const cwd = folder(ROOT, '.local', 'zapier-app');
  rmSync(join(cwd, 'dist'), { recursive: true, force: true });
  for (const name of ['index.js', 'dist', LINK_FILE]) {
    cpSync(join(APP_FOLDER, name), join(cwd, name), { recursive: true });
  }
  const { devDependencies, ...standAlone } = manifest;
  writeFileSync(join(cwd, 'package.json'), JSON.stringify(standAlone, null, 2));
  await run('npm', ['install', '--no-audit'], { cwd, env });

  const quiet = { ...env, DISABLE_ZAPIER_ANALYTICS: '1', NO_UPDATE_NOTIFIER: '1' };
  return {
    cwd,
    node,
    async cli(...args) {
      await run(node, [join(modules, '.bin', 'zapier-platform'), ...args], {
        cwd,
        env: quiet,
        stdio: 'inherit',
      });
      // "register" and "link" note the app's ID there.
      cpSync(join(cwd, LINK_FILE), join(APP_FOLDER, LINK_FILE));
    },
  };
}
