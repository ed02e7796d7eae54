import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { folder, runOrRepeat } from '../lib/shell';

/** Builds and packs a package of this repository. Gives the tarball's path. */
export async function pack(destination: string, ...npmOptions: string[]): Promise<string> {
  const output = await runOrRepeat('npm', [
    'pack',
    '--silent',
    '--pack-destination',
    destination,
    ...npmOptions,
  ]);
  return join(destination, output.trim().split('\n').at(-1) ?? '');
}

/** The flags that the guide gives. n8n supplies the peer, n8n-workflow, itself, and npm 12 refuses git unasked. */
export const installFlags = (source: string): string[] => [
  '--legacy-peer-deps',
  ...(source.startsWith('git+') ? ['--allow-git=root'] : []),
];

/** Installs the node where n8n looks for community packages. `source` is a tarball or a git URL. */
export async function installNode(
  userFolder: string,
  source?: string,
  env?: NodeJS.ProcessEnv,
): Promise<void> {
  rmSync(join(userFolder, '.n8n', 'nodes'), { recursive: true, force: true });
  const cwd = folder(userFolder, '.n8n', 'nodes');
  writeFileSync(join(cwd, 'package.json'), '{ "name": "installed-nodes", "private": true }');
  const from = source ?? (await pack(userFolder));
  await runOrRepeat('npm', ['install', ...installFlags(from), '--no-audit', from], { cwd, env });
}
