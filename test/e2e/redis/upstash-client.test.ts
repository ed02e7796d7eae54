import { Redis } from '@upstash/redis';
import { createRedis } from 'sentlyplus-core/hosted';
import { axiosTransport, systemRuntime } from '../../../shared/http/stand-alone';
import { useRedis } from '../../support/with-redis';

// Upstash itself can't be run here, so its makers' client judges the stand-in for its front.

const servers = useRedis();
const clientWith = (changes) =>
  new Redis({ ...servers.upstash.settings, retry: false, enableTelemetry: false, ...changes });

test.each([true, false])('it gets its answers and errors (pipelining: %s)', async (isOn) => {
  const client = clientWith({ enableAutoPipelining: isOn });
  expect(await client.set('name', 'Zoë')).toBe('OK');
  expect(await client.mget('name', 'absent')).toEqual(['Zoë', null]);
  await expect(client.incr('name')).rejects.toThrow(/not an integer/);
  await expect(clientWith({ token: 'wrong' }).get('name')).rejects.toThrow(/WRONGPASS/);
});

test('the connector asks for a script as it does, and gets the same answer', async () => {
  const script = 'return cjson.encode({KEYS[1], cjson.decode(ARGV[1]).word})';
  const theirs = clientWith({ enableAutoPipelining: false });
  const ours = createRedis(servers.upstash.settings, axiosTransport, systemRuntime);
  expect(await theirs.eval(script, ['key'], ['{"word":"hi"}'])).toEqual(['key', 'hi']);
  expect(await ours.read(script, ['key'], { word: 'hi' })).toEqual(['key', 'hi']);

  const [their, our] = servers.upstash.requests.slice(-2).map(({ url, headers, body }) => {
    const [command, ...words] = JSON.parse(body).map(String);
    return [url, headers.authorization, headers['content-type'], command.toUpperCase(), words];
  });
  expect(our).toEqual(their);
});
