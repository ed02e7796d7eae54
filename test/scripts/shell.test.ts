import crypto from 'node:crypto';
import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { freePort, run, runOrRepeat, scratchFolder } from '../../scripts/lib/shell';

let cwd;
const lines = (file) => readFileSync(join(cwd, file), 'utf8').trim().split('\n');
const shell = (runner, script) => runner('sh', ['-c', script], { cwd, timeout: 3_000 });

beforeEach(() => {
  cwd = scratchFolder('shell');
  jest.spyOn(process.stderr, 'write').mockReturnValue(true);
});
afterEach(() => {
  jest.restoreAllMocks();
  rmSync(cwd, { recursive: true });
});

test('a command that hangs is tried once more', async () => {
  const script = 'echo try >> tries; [ $(wc -l < tries) -gt 1 ] || exec sleep 600; echo done';

  expect(await shell(runOrRepeat, script)).toBe('done\n');
  expect(lines('tries')).toHaveLength(2);
});

test('a command that fails is not', async () => {
  await expect(shell(runOrRepeat, 'echo try >> tries; echo why; exit 1')).rejects.toThrow(
    /failed\.\nwhy/,
  );
  expect(lines('tries')).toHaveLength(1);
});

test('the time limit holds when a process that the command left behind keeps its output open', async () => {
  await expect(shell(run, 'sleep 600 & echo $! > left; echo started')).rejects.toThrow(
    /did not end in time\.\nstarted/,
  );
  process.kill(Number(lines('left')[0]));
});

test('a free port is below those of outgoing connections, and never one that is taken', async () => {
  const taken = await freePort();
  const server = createServer().listen(taken, '127.0.0.1');
  await once(server, 'listening');
  const draw = jest.spyOn(crypto, 'randomInt').mockReturnValueOnce(taken);
  try {
    const port = await freePort();

    expect(draw.mock.results[0].value).toBe(taken);
    expect(port).not.toBe(taken);
    expect(port).toBeLessThan(32_768);
    await expect(freePort(taken)).rejects.toMatchObject({ code: 'EADDRINUSE' });
  } finally {
    server.close();
  }
});
