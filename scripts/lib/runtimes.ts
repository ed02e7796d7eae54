import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { progress, ROOT, run } from './shell';

/** The folders under runtime/, each with the Node that it runs on. They are too large for `npm ci`. */
const NODE_OF = { n8n: 'node24', 'n8n-v1': 'node22', checks: 'node22' } as const;

const ONLY_CONDA_FORGE = ['--override-channels', '-c', 'conda-forge'];

export type RuntimeName = keyof typeof NODE_OF;
type NodeName = (typeof NODE_OF)[RuntimeName];

interface NodeBuild {
  node: string;
  /** What compiling an addon for this Node needs. */
  addonEnv: NodeJS.ProcessEnv;
}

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

/** Installs into a folder, unless that was done for the same pin. */
async function installOnce(
  target: string,
  pin: Buffer,
  install: () => Promise<unknown>,
): Promise<void> {
  const marker = join(target, '.installed');
  const hash = createHash('sha256').update(pin).digest('hex');
  if (existsSync(marker) && readFileSync(marker, 'utf8') === hash) return;
  await install();
  writeFileSync(marker, hash);
}

async function installLocked(
  name: string,
  install: (cwd: string) => Promise<void>,
): Promise<string> {
  const cwd = join(ROOT, 'runtime', name);
  const modules = join(cwd, 'node_modules');
  await installOnce(modules, readFileSync(join(cwd, 'package-lock.json')), () => install(cwd));
  return modules;
}

function headersIn(nodePackage: string): string | undefined {
  const builds = readdirSync(join(nodePackage, 'node_modules')).map((name) =>
    join(nodePackage, 'node_modules', name),
  );
  return builds.find((build) => existsSync(join(build, 'include')));
}

async function nodeFromConda(name: NodeName): Promise<NodeBuild> {
  const prefix = join(ROOT, 'runtime', name, 'conda');
  const file = join(ROOT, 'runtime', name, 'environment.yml');
  await installOnce(prefix, readFileSync(file), () =>
    withHeartbeat(`Installing ${name} from conda-forge into runtime/`, () => {
      // micromamba refuses the folder that an interrupted install leaves.
      rmSync(prefix, { recursive: true, force: true });
      return run('micromamba', ['create', '-y', '-p', prefix, '-f', file, ...ONLY_CONDA_FORGE]);
    }),
  );
  const addonEnv = {
    npm_config_nodedir: prefix,
    // This build keeps libuv's headers beside Node's, not among them.
    CPLUS_INCLUDE_PATH: join(prefix, 'include'),
    // It also loads a shared SQLite, which on Linux would displace the one in n8n's driver.
    ...(process.platform === 'linux' && { LDFLAGS: '-Wl,-Bsymbolic' }),
  };
  return { node: join(prefix, 'bin', 'node'), addonEnv };
}

async function nodeFromNpm(name: NodeName): Promise<NodeBuild> {
  const modules = await installLocked(name, (cwd) =>
    withHeartbeat(`Installing ${name} from npm into runtime/`, () =>
      run('npm', ['ci', '--no-audit'], { cwd }),
    ),
  );
  const addonEnv = { npm_config_nodedir: headersIn(join(modules, 'node')) };
  return { node: join(modules, 'node', 'bin', 'node'), addonEnv };
}

/** npm's `node` package is a third party's copy, so it serves only where micromamba is missing. */
const ensureNode = (name: NodeName): Promise<NodeBuild> =>
  spawnSync('micromamba', ['--version']).status === 0 ? nodeFromConda(name) : nodeFromNpm(name);

export async function ensureRuntime(name: RuntimeName): Promise<Runtime> {
  const { node, addonEnv } = await ensureNode(NODE_OF[name]);
  const env = { ...process.env, PATH: `${dirname(node)}${delimiter}${process.env.PATH}` };

  const modules = await installLocked(name, async (cwd) => {
    await withHeartbeat(`Installing runtime/${name} (once; n8n is about 3 GB)`, () =>
      run('npm', ['ci', '--ignore-scripts', '--no-audit'], { cwd, env }),
    );
    if (name === 'checks') return;
    const buildEnv = { ...env, ...addonEnv, JOBS: 'max' };
    await withHeartbeat(
      "Building n8n's SQLite driver (once; needs python3, make and a C++ compiler)",
      () => run('npm', ['rebuild', 'sqlite3'], { cwd, env: buildEnv }),
    );
  });
  return { node, modules, env };
}
