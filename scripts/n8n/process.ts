import { spawn } from 'node:child_process';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ensureRuntime, type RuntimeName } from '../lib/runtimes';
import { freePort, isRunning, stop, waitFor } from '../lib/shell';

export interface N8nOptions {
  userFolder: string;
  port: number;
  runtime?: RuntimeName;
  command?: 'start' | 'worker';
  env?: Record<string, string>;
}

export interface N8nProcess {
  url: string;
  logFile: string;
  exited: Promise<unknown>;
  stop(signal?: NodeJS.Signals): Promise<void>;
}

/** These keep n8n on this machine. */
const OFFLINE = {
  N8N_LISTEN_ADDRESS: '127.0.0.1',
  N8N_WORKER_SERVER_ADDRESS: '127.0.0.1',
  N8N_HOST: '127.0.0.1',
  N8N_DISABLED_MODULES: 'mcp-registry,instance-reporting,instance-ai',
  N8N_DIAGNOSTICS_ENABLED: 'false',
  N8N_VERSION_NOTIFICATIONS_ENABLED: 'false',
  N8N_TEMPLATES_ENABLED: 'false',
  N8N_VERIFIED_PACKAGES_ENABLED: 'false',
  N8N_DYNAMIC_BANNERS_ENABLED: 'false',
  N8N_LICENSE_AUTO_RENEW_ENABLED: 'false',
  N8N_PERSONALIZATION_ENABLED: 'false',
  N8N_SECURE_COOKIE: 'false',
};

const BOOT_TIMEOUT_MS = 240_000;

export async function startN8n(options: N8nOptions): Promise<N8nProcess> {
  const { userFolder, port, command = 'start' } = options;
  const { node, modules, env } = await ensureRuntime(options.runtime ?? 'n8n');
  const logFile = join(userFolder, `n8n-${port}.log`);
  const log = openSync(logFile, 'w');
  const child = spawn(node, [join(modules, 'n8n', 'bin', 'n8n'), command], {
    cwd: userFolder,
    stdio: ['ignore', log, log],
    env: {
      ...env,
      ...OFFLINE,
      NODE_ENV: 'production',
      // Under load on a small machine, n8n takes a late ping for a lost database, and answers 503.
      DB_PING_TIMEOUT_MS: '600000',
      N8N_USER_FOLDER: userFolder,
      N8N_PORT: String(port),
      N8N_RUNNERS_BROKER_PORT: String(await freePort()),
      ...options.env,
    },
  });
  closeSync(log);
  const endWithUs = (): boolean => child.kill();
  process.once('exit', endWithUs);
  const exited = new Promise((resolve) => child.once('exit', resolve)).then(() =>
    process.off('exit', endWithUs),
  );

  const readyLine = command === 'start' ? 'Editor is now accessible' : 'worker is now ready';
  const isReady = (): boolean => {
    const output = readFileSync(logFile, 'utf8');
    if (!isRunning(child)) throw new Error(`n8n stopped while starting:\n${output.slice(-2_000)}`);
    return output.includes(readyLine);
  };
  await waitFor(`n8n to start (see ${logFile})`, isReady, BOOT_TIMEOUT_MS).catch(
    async (error: unknown) => {
      await stop(child);
      throw error;
    },
  );
  return {
    url: `http://127.0.0.1:${port}`,
    logFile,
    exited,
    stop: (signal) => stop(child, signal),
  };
}
