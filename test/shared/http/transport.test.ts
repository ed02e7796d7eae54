import { createClient } from 'sentlyplus-core';
import { startServer } from '../../support/servers';

const KEYS = { consumerKey: 'key', consumerSecret: 'secret' };

async function failureWith(answer, options) {
  const server = await startServer(({ url }, response) =>
    url.endsWith('/token') ? { access_token: 'token' } : void answer(response),
  );
  const client = createClient({ ...KEYS, baseUrl: server.url, ...options });
  return client.lists
    .create('A')
    .then(
      () => 'no error',
      ({ message }) => message,
    )
    .finally(server.close);
}

test.each([
  'http://example.com',
  'http://127.0.0.1.example.com',
  'ftp://127.0.0.1',
  'https://a:b@example.com',
  'sently',
])('the base URL %s is refused', (baseUrl) =>
  expect(() => createClient({ ...KEYS, baseUrl })).toThrow(/^Base URL: /),
);

test.each([
  [undefined, 'https://plus.sent.ly/api'],
  [' https://example.com/ ', 'https://example.com/api'],
  ['http://localhost:4010/api/', 'http://localhost:4010/api'],
  ['http://[::1]:4010', 'http://[::1]:4010/api'],
])('the base URL %s means %s', (baseUrl, root) => {
  expect(createClient({ ...KEYS, baseUrl }).api.root).toBe(root);
});

test('credentials never follow a redirect', async () => {
  const elsewhere = await startServer();
  const server = await startServer(
    (_request, response) => void response.writeHead(307, { location: elsewhere.url }).end(),
  );

  await expect(createClient({ ...KEYS, baseUrl: server.url }).lists.getAll()).rejects.toThrow(
    'redirect',
  );
  await Promise.all([server.close(), elsewhere.close()]);
  expect(elsewhere.requests).toEqual([]);
});

test.each([
  ['never starts', () => {}],
  ['never ends', (response) => response.write('{')],
])('a reply that %s times out', async (_name, answer) => {
  expect(await failureWith(answer, { timeoutMs: 500 })).toContain('did not answer in time');
});

test('a reply past the size limit is refused', async () => {
  expect(await failureWith((response) => response.end(Buffer.alloc(33 * 2 ** 20, 32)))).toContain(
    'larger than 32 MB',
  );
});
