import { execFileSync, spawn } from 'node:child_process';
import { chownSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { freePort, run, scratchFolder, stop, waitFor } from '../../../scripts/lib/shell';

const DEBIAN_POSTGRES = '/usr/lib/postgresql';

function postgresTool(name) {
  const [version] = existsSync(DEBIAN_POSTGRES)
    ? readdirSync(DEBIAN_POSTGRES).sort((a, b) => b - a)
    : [];
  return version ? join(DEBIAN_POSTGRES, version, 'bin', name) : name;
}

/** PostgreSQL refuses to run as root. */
function unprivileged() {
  if (process.getuid() !== 0) return {};
  const id = (flag) => Number(execFileSync('id', [flag, 'postgres']));
  return { uid: id('-u'), gid: id('-g') };
}

const succeeds = (...command) =>
  run(...command).then(
    () => true,
    () => false,
  );

/** A PostgreSQL and a Redis of their own, on loopback. Gives the settings that point n8n at them. */
export async function startServices() {
  const cwd = scratchFolder('queue');
  const user = { cwd, ...unprivileged() };
  if (user.uid) chownSync(cwd, user.uid, user.gid);
  const [postgresPort, redisPort] = [String(await freePort()), String(await freePort())];

  await run('redis-server', ['--version']);
  await run(
    postgresTool('initdb'),
    ['-D', 'data', '-U', 'n8n', '--auth=trust', '-E', 'UTF8', '--no-sync'],
    user,
  );
  const quiet = { ...user, stdio: 'ignore' };
  const children = [
    spawn(
      postgresTool('postgres'),
      ['-D', 'data', '-h', '127.0.0.1', '-p', postgresPort, '-k', cwd, '-F'],
      quiet,
    ),
    spawn('redis-server', ['--bind', '127.0.0.1', '--port', redisPort, '--save', ''], quiet),
  ];
  await waitFor('PostgreSQL', () =>
    succeeds(postgresTool('pg_isready'), ['-h', '127.0.0.1', '-p', postgresPort]),
  );
  await waitFor('Redis', () => succeeds('redis-cli', ['-p', redisPort, 'ping']));

  return {
    env: {
      EXECUTIONS_MODE: 'queue',
      DB_TYPE: 'postgresdb',
      DB_POSTGRESDB_HOST: '127.0.0.1',
      DB_POSTGRESDB_PORT: postgresPort,
      DB_POSTGRESDB_USER: 'n8n',
      DB_POSTGRESDB_DATABASE: 'postgres',
      DB_POSTGRESDB_POOL_SIZE: '10',
      QUEUE_BULL_REDIS_HOST: '127.0.0.1',
      QUEUE_BULL_REDIS_PORT: redisPort,
    },
    async stop() {
      await Promise.all(children.map((child) => stop(child, 'SIGINT')));
      rmSync(cwd, { recursive: true, force: true });
    },
  };
}
