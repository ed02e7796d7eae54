import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, run } from '../../../scripts/lib/shell';
import { installFlags, pack } from '../../../scripts/n8n/package';
import { phone } from '../../support/data';
import { newestNpm } from '../support/newest-npm';
import { snapshot } from '../support/snapshot';
import { useStack } from '../support/stack';
import { runRows, sendStep } from '../support/workflows';

async function gitUrl(userFolder) {
  const cwd = await snapshot(userFolder);
  await run('git', ['init', '-q'], { cwd });
  await run('git', ['add', '.'], { cwd });
  await run(
    'git',
    ['-c', 'user.name=test', '-c', 'user.email=test@example.com', 'commit', '-qm', 'Snapshot'],
    { cwd },
  );
  return `git+file://${cwd}`;
}

test('the guide gives the commands that are tried here', () => {
  const guide = readFileSync(join(ROOT, 'docs/guide/install.md'), 'utf8');
  const commands = [...guide.matchAll(/npm install ((?:--\S+ )*)([^\s']+)/g)];

  expect(commands.map(([, , source]) => source.startsWith('git+'))).toEqual([false, true, false]);
  for (const [, flags, source] of commands)
    expect(flags.trim()).toBe(installFlags(source).join(' '));
});

describe.each([
  ['npm pack', "this machine's", pack, () => undefined],
  ['a git URL', "this machine's", gitUrl, () => undefined],
  ['npm pack', 'the newest', pack, newestNpm],
  ['a git URL', 'the newest', gitUrl, newestNpm],
])('installed from %s with %s npm', (_source, _npm, sourceIn, envIn) => {
  const stack = useStack(async (userFolder) => ({
    source: await sourceIn(userFolder),
    installEnv: await envIn(userFolder),
  }));

  test('the package holds only what runs, and brings no dependencies', () => {
    const modules = join(stack.userFolder, '.n8n', 'nodes', 'node_modules');
    const root = join(modules, 'n8n-nodes-sentlyplus');
    const files = readdirSync(root, { recursive: true }).filter((path) => /\.[a-z]+$/.test(path));

    expect(readdirSync(modules).filter((name) => !name.startsWith('.'))).toEqual([
      'n8n-nodes-sentlyplus',
    ]);
    expect(
      files.filter((path) => !/^dist\/.*\.(js|node\.json|svg|txt)$|__schema__/.test(path)).sort(),
    ).toEqual(['README.md', 'package.json']);
    expect(files.filter((path) => /\.(node\.json|svg)$/.test(path))).toHaveLength(5);
    expect(files).toContain('dist/nodes/SentlyPlus/__schema__/v2.0.0/sms/send.json');
    expect(readFileSync(join(root, 'LICENSE'), 'utf8')).toContain('MIT');
  });

  test('it sends a text', async () => {
    await runRows(stack, sendStep(), [{ to: phone(0) }]);
    expect(stack.sandbox.store.texts).toMatchObject([{ to: phone(0), message: 'Hello' }]);
  });
});
