import { type ChildProcess, spawn, type SpawnOptions } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export const ROOT = join(__dirname, '..', '..');

/** Progress goes to stderr, which keeps stdout for results. */
export const progress = (text: string): boolean => process.stderr.write(`▸ ${text}\n`);

export const scratchFolder = (name: string): string =>
  mkdtempSync(join(tmpdir(), `sentlyplus-${name}-`));

export function folder(...parts: string[]): string {
  mkdirSync(join(...parts), { recursive: true });
  return join(...parts);
}

class TimedOut extends Error {}

/** Gives the command's stdout. A failure carries the end of all its output. */
export async function run(
  command: string,
  args: string[],
  { timeout, ...options }: SpawnOptions = {},
): Promise<string> {
  const child = spawn(command, args, { cwd: ROOT, stdio: ['ignore', 'pipe', 'pipe'], ...options });
  let [stdout, output] = ['', ''];
  child.stdout?.on(
    'data',
    (chunk: Buffer) => ([stdout, output] = [stdout + chunk, output + chunk]),
  );
  child.stderr?.on('data', (chunk: Buffer) => (output += chunk));
  const report = (what: string): string =>
    `"${command} ${args.join(' ')}" ${what}.\n${output.slice(-4_000)}`;
  const signal = timeout ? AbortSignal.timeout(timeout) : undefined;
  const [code] = (await once(child, 'close', { signal }).catch((error: unknown) => {
    if (!signal?.aborted) throw error;
    child.kill('SIGKILL');
    // A process that the command started may hold these open, which would keep this one alive.
    child.stdout?.destroy();
    child.stderr?.destroy();
    throw new TimedOut(report('did not end in time'));
  })) as [number | null];
  if (code === 0) return stdout;
  throw new Error(report('failed'));
}

/** For a short command that is safe to repeat: one that hangs is ended, and tried once more. */
export function runOrRepeat(
  command: string,
  args: string[],
  options: SpawnOptions = {},
): Promise<string> {
  const attempt = (): Promise<string> => run(command, args, { timeout: 240_000, ...options });
  return attempt().catch((error: unknown) => {
    if (!(error instanceof TimedOut)) throw error;
    progress(`${error.message}\nTrying it once more.`);
    return attempt();
  });
}

export const isRunning = (child: ChildProcess): boolean =>
  child.exitCode === null && child.signalCode === null;

export async function stop(child: ChildProcess, signal: NodeJS.Signals = 'SIGTERM'): Promise<void> {
  if (!isRunning(child)) return;
  const lastResort = setTimeout(() => child.kill('SIGKILL'), 20_000);
  child.kill(signal);
  await once(child, 'exit');
  clearTimeout(lastResort);
}

/**
 * Systems give higher ports to outgoing connections. One of those could take a port that we found
 * free, in the seconds before the server that it is meant for has started.
 */
const QUIET_PORTS = [12_000, 32_000] as const;

/** Gives the port, or fails when it is taken. 0 finds a free one. */
export async function freePort(wanted = 0): Promise<number> {
  const port = wanted || randomInt(...QUIET_PORTS);
  const server = createServer().listen(port, '127.0.0.1');
  try {
    await once(server, 'listening');
  } catch (error) {
    if (wanted || (error as NodeJS.ErrnoException).code !== 'EADDRINUSE') throw error;
    return freePort();
  }
  await once(server.close(), 'close');
  return port;
}

export async function waitFor<T>(
  what: string,
  look: () => T | Promise<T>,
  timeoutMs = 90_000,
): Promise<NonNullable<Exclude<T, false>>> {
  for (const end = Date.now() + timeoutMs; Date.now() < end; await sleep(100)) {
    const found = await look();
    if (found) return found as NonNullable<Exclude<T, false>>;
  }
  throw new Error(`Gave up waiting for ${what}.`);
}

export function runMain(main: () => Promise<unknown>): void {
  main().catch((error: unknown) => {
    console.error(error instanceof Error ? error.message : error);
    process.exit(1);
  });
}
