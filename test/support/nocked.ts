import nock from 'nock';
import { createClient } from 'sentlyplus-core';
import { NOW } from './core';

export const ORIGIN = 'https://sently.test';
export const TOKEN = 'tok%2Fen-0123456789%3D';

export const ok = (responseData) => ({ errorMessage: '', errorCode: 0, responseData });

/** No request of a test file leaves the process, and each one that a test expects has to be made. */
export function useNock() {
  beforeAll(() => nock.disableNetConnect());
  afterEach(() => {
    const pending = nock.pendingMocks();
    nock.cleanAll();
    expect(pending).toEqual([]);
  });
  afterAll(() => nock.restore());
}

/** The real axios transport, signed in. `waits` records the sleeps. */
export function nockedClient(options = {}) {
  const waits = [];
  nock(ORIGIN)
    .post('/api/token')
    .optionally()
    .reply(200, { token_type: 'bearer', access_token: TOKEN });
  const client = createClient({
    consumerKey: 'the-key',
    consumerSecret: 'the-secret',
    baseUrl: ORIGIN,
    runtime: { now: () => NOW, sleep: async (ms) => void waits.push(ms), random: () => 0.5 },
    ...options,
  });
  return {
    client,
    waits,
    api: nock(`${ORIGIN}/api`, { reqheaders: { authorization: `Bearer ${TOKEN}` } }),
  };
}
