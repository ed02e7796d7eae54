import { createRedis, startRun } from 'sentlyplus-core/hosted';
import { axiosTransport } from '../../shared/http/stand-alone';
import { blockingTransport, startRedis } from './redis';
import { startUpstashFront } from './upstash-front';

/** One Redis for a test file, behind both fronts. It is emptied before each test. */
export function useRedis() {
  const servers = {};
  beforeAll(async () => {
    servers.webdis = await startRedis();
    servers.upstash = await startUpstashFront(servers.webdis.port);
  });
  beforeEach(() => {
    for (const name in servers.upstash.trouble) delete servers.upstash.trouble[name];
    return servers.webdis.command('FLUSHALL');
  });
  afterAll(() => Promise.all([servers.upstash?.close(), servers.webdis?.stop()]));
  return servers;
}

/** The core of `setUp`, with Redis on its connection. */
export function withRedis(world, settings, transport = axiosTransport) {
  const redis = createRedis(settings, transport, world.client.api.runtime);
  const client = { ...world.client, redis };
  return { ...world, client, run: (options) => startRun(client, options) };
}

/** The same for a simulated clock. Gives what a `Host` takes as its `redis`, with the server's `command`. */
export function useBlockingRedis() {
  const redis = {};
  beforeAll(async () =>
    Object.assign(redis, await startRedis(), { transport: blockingTransport() }),
  );
  beforeEach(() => redis.command('FLUSHALL'));
  afterAll(() => Promise.all([redis.transport?.close(), redis.stop?.()]));
  return redis;
}
