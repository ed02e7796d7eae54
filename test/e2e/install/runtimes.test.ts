import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { folder, ROOT, run, scratchFolder } from '../../../scripts/lib/shell';
import { newestNpm } from '../support/newest-npm';

const scratch = scratchFolder('runtimes');
let env;
beforeAll(async () => (env = await newestNpm(scratch)));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

const TESTS_OF_TIMES = [
  'test/shared/input/.*(time|zone)',
  'test/shared/safeguards/(rules|sending-hours)',
  'test/shared/reminders/(due-time|tags)',
];

describe.each(['node22', 'node24'])("npm's %s, installed by the newest npm", (name) => {
  const cwd = folder(scratch, name);
  const node = join(cwd, 'node_modules/node/bin/node');

  beforeAll(async () => {
    for (const file of ['package.json', 'package-lock.json'])
      cpSync(join(ROOT, 'runtime', name, file), join(cwd, file));
    await run('npm', ['ci', '--no-audit'], { cwd, env });
  });

  test.each([
    ['America/Vancouver', '05'],
    ['America/Edmonton', '06'],
    ['America/Inuvik', '06'],
    ['America/Winnipeg', '07'],
    ['Africa/Casablanca', '12'],
  ])('has the right time in %s in January 2027', async (timeZone, hour) => {
    const script = `new Date('2027-01-15T12:00Z').toLocaleTimeString('en-GB', { timeZone: '${timeZone}' })`;
    expect(await run(node, ['-p', script])).toBe(`${hour}:00:00\n`);
  });

  test('passes the tests of times on its newer zone data', async () => {
    const jest = ['node_modules/jest/bin/jest.js', '-i', '--json', ...TESTS_OF_TIMES];
    const { numFailedTests, numPassedTests } = JSON.parse(await run(node, jest));
    expect(numFailedTests).toBe(0);
    expect(numPassedTests).toBeGreaterThan(100);
  });
});
