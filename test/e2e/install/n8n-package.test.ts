import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { folder, ROOT, run } from '../../../scripts/lib/shell';
import { pack } from '../../../scripts/n8n/package';
import { phone } from '../../support/data';
import { useStack } from '../support/stack';
import { runRows, sendStep } from '../support/workflows';

/** A repository of the files as they are now, so that uncommitted work is tested too. */
async function gitUrl(userFolder) {
  const cwd = folder(userFolder, 'repository');
  for (const file of (await run('git', ['ls-files', '-co', '--exclude-standard']))
    .trim()
    .split('\n')) {
    if (existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(cwd, file));
  }
  await run('git', ['init', '-q'], { cwd });
  await run('git', ['add', '.'], { cwd });
  await run(
    'git',
    ['-c', 'user.name=test', '-c', 'user.email=test@example.com', 'commit', '-qm', 'Snapshot'],
    { cwd },
  );
  return `git+file://${cwd}`;
}

describe.each([
  ['npm pack', pack],
  ['a git URL', gitUrl],
])('installed from %s', (_name, sourceIn) => {
  const stack = useStack(async (userFolder) => ({ source: await sourceIn(userFolder) }));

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
