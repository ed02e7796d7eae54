import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { progress, ROOT, run } from './shell';

/** The folders under runtime/, each with the Node that it runs on. They are too large for `npm ci`. */
const NODE_OF = { n8n: 'node24', 'n8n-v1': 'node22', checks: 'node22' } as const;

export type RuntimeName = keyof typeof NODE_OF;

export interface Runtime {
  node: string;
  modules: string;
  /** With that Node first on the path. */
  env: NodeJS.ProcessEnv;
}

async function withHeartbeat(what: string, work: () => Promise<unknown>): Promise<void> {
  const start = Date.now();
  progress(what);
  const beat = setInterval(
    () => progress(`  still at it, ${Math.round((Date.now() - start) / 1000)} s`),
    20_000,
  );
  await work().finally(() => clearInterval(beat));
}

/** Installs a folder, unless that was done for its present lock file. */
async function installOnce(name: string, install: (cwd: string) => Promise<void>): Promise<string> {
  const cwd = join(ROOT, 'runtime', name);
  const marker = join(cwd, 'node_modules', '.installed');
  const lock = createHash('sha256')
    .update(readFileSync(join(cwd, 'package-lock.json')))
    .digest('hex');
  if (!existsSync(marker) || readFileSync(marker, 'utf8') !== lock) {
    await install(cwd);
    writeFileSync(marker, lock);
  }
  return join(cwd, 'node_modules');
}

function headersIn(nodePackage: string): string | undefined {
  const builds = readdirSync(join(nodePackage, 'node_modules')).map((name) =>
    join(nodePackage, 'node_modules', name),
  );
  return builds.find((build) => existsSync(join(build, 'include')));
}

export async function ensureRuntime(name: RuntimeName): Promise<Runtime> {
  const nodeModules = await installOnce(NODE_OF[name], (cwd) =>
    withHeartbeat(`Installing ${NODE_OF[name]} into runtime/`, () =>
      run('npm', ['ci', '--no-audit'], { cwd }),
    ),
  );
  const node = join(nodeModules, 'node', 'bin', 'node');
  const env = { ...process.env, PATH: `${dirname(node)}${delimiter}${process.env.PATH}` };

  const modules = await installOnce(name, async (cwd) => {
    await withHeartbeat(`Installing runtime/${name} (once; n8n is about 3 GB)`, () =>
      run('npm', ['ci', '--ignore-scripts', '--no-audit'], { cwd, env }),
    );
    if (name === 'checks') return;
    const buildEnv = {
      ...env,
      JOBS: 'max',
      npm_config_nodedir: headersIn(join(nodeModules, 'node')),
    };
    await withHeartbeat(
      "Building n8n's SQLite driver (once; needs python3, make and a C++ compiler)",
      () => run('npm', ['rebuild', 'sqlite3'], { cwd, env: buildEnv }),
    );
  });
  return { node, modules, env };
}
