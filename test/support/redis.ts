import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { freePort, run, scratchFolder, stop, waitFor } from '../../scripts/lib/shell';

const WEBDIS_TOKEN = 'connector:a-long-password';

/** The commands and settings of docs/guide/redis.md. */
const REDIS_OPTIONS = '--appendonly yes --appendfsync always --maxmemory-policy noeviction';
const webdisSettings = (redisPort, port, token) => ({
  redis_host: '127.0.0.1',
  redis_port: redisPort,
  http_host: '127.0.0.1',
  http_port: port,
  acl: [{ disabled: ['*'] }, { http_basic_auth: token, enabled: ['EVAL'] }],
});

const isListening = (port) =>
  new Promise((resolve) => {
    const socket = connect(port, '127.0.0.1', () => resolve(!!socket.destroy()));
    socket.on('error', () => resolve(false));
  });

/** A Redis with a Webdis in front, on loopback. `settings` is what `createClient` takes as `redis`. */
export async function startRedis({ token = WEBDIS_TOKEN, options = '' } = {}) {
  const cwd = scratchFolder('redis');
  const [port, webdisPort] = [await freePort(), await freePort()];
  const command = async (...words) => (await run('redis-cli', ['-p', `${port}`, ...words])).trim();
  const launch = async (program, args) => {
    const child = spawn(program, args, { cwd, stdio: 'ignore' });
    await once(child, 'spawn');
    return child;
  };
  async function launchRedis() {
    const args = `--bind 127.0.0.1 --port ${port} ${REDIS_OPTIONS} ${options}`.trim().split(' ');
    const child = await launch('redis-server', args);
    await waitFor('Redis', async () => (await command('PING').catch(() => '')) === 'PONG');
    return child;
  }

  let server = await launchRedis();
  writeFileSync(join(cwd, 'webdis.json'), JSON.stringify(webdisSettings(port, webdisPort, token)));
  const webdis = await launch('webdis', ['webdis.json']);
  await waitFor('Webdis', () => isListening(webdisPort));
  return {
    settings: { url: `http://127.0.0.1:${webdisPort}`, token, protocol: 'webdis' },
    port,
    /** Runs redis-cli. */
    command,
    /** Kills Redis, runs `whileDown`, and starts it again on the same files. */
    async restart(whileDown = () => undefined) {
      await stop(server, 'SIGKILL');
      try {
        await whileDown();
      } finally {
        server = await launchRedis();
      }
    },
    async stop() {
      await Promise.all([webdis, server].map((child) => stop(child, 'SIGKILL')));
      rmSync(cwd, { recursive: true, force: true });
    },
  };
}

/** The fields of n8n's credential. */
export const redisCredential = ({ url, token, protocol }) => ({
  redisUrl: url,
  redisToken: token,
  redisProtocol: protocol,
});

const FETCHER = `
const { port, flag } = require('node:worker_threads').workerData;
port.on('message', async ({ url, ...init }) => {
  const read = async (reply) => ({ status: reply.status, headers: {}, body: await reply.text() });
  port.postMessage(await fetch(url, init).then(read).catch((error) => ({ error: String(error.cause) })));
  Atomics.store(flag, 0, 1);
  Atomics.notify(flag, 0);
});`;

/**
 * A transport that blocks until its reply has come. A simulated clock moves on whenever all work
 * waits, so it can't live with an ordinary one. The server must be another process, such as Webdis.
 */
export function blockingTransport() {
  const { port1, port2: port } = new MessageChannel();
  const flag = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(FETCHER, {
    eval: true,
    workerData: { port, flag },
    transferList: [port],
  });
  worker.unref();
  async function transport({ method, url, headers, body }) {
    Atomics.store(flag, 0, 0);
    port1.postMessage({ method, url, headers, body });
    // The wake-up for the last reply can come late, so only the flag says that this one is there.
    while (Atomics.load(flag, 0) === 0)
      if (Atomics.wait(flag, 0, 0, 30_000) === 'timed-out') throw new Error('ETIMEDOUT');
    const { message } = receiveMessageOnPort(port1);
    if (message.error) throw new Error(message.error);
    return message;
  }
  return Object.assign(transport, { close: () => worker.terminate() });
}
