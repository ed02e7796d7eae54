import { setUp } from '../../support/core';
import { countBy, phone, textedNumbers, times } from '../../support/data';

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** Sends different texts, 20 at a time, to a service that takes so many in each second. */
async function sendAgainst(perSecond, headers) {
  const seen = new Map();
  let refusals = 0;
  const wrap = (transport) => async (request) => {
    const second = Math.floor(Date.now() / 1000);
    seen.set(second, (seen.get(second) ?? 0) + Number(request.url.endsWith('/sms')));
    const isRefused = request.url.endsWith('/sms') && seen.get(second) > perSecond;
    await sleep(50);
    refusals += Number(isRefused);
    return isRefused ? { status: 429, headers, body: '' } : transport(request);
  };
  const { client, sandbox } = setUp({}, { wrap, runtime: { now: () => Date.now(), sleep } });
  const rows = times(200, (index) => ({
    to: phone(index),
    message: `Code ${index}`,
    sender: 'FernCafe',
  }));
  const start = Date.now();
  const sending = client.sendBulk(rows, { concurrency: 20 });
  await jest.runAllTimersAsync();
  return { ...(await sending), sandbox, refusals, seconds: (Date.now() - start) / 1000 };
}

test.each([
  [2, { 'retry-after': '1' }],
  [2, {}],
  [10, { 'retry-after': '1' }],
  [10, {}],
])(
  'at %i a second with %j, requests slow down together and all get through',
  async (perSecond, headers) => {
    const { sandbox, refusals, seconds } = await sendAgainst(perSecond, headers);

    expect(textedNumbers(sandbox)).toEqual(times(200, phone));
    expect(refusals).toBeLessThan(20 + 8 * seconds);
    expect(seconds).toBeLessThan((2 * 200) / perSecond);
  },
);

test('a service that refuses everything is given up on soon', async () => {
  const { results, seconds } = await sendAgainst(0, { 'retry-after': '10' });

  expect(countBy(results, 'status')).toEqual({ not_sent: 200 });
  expect(seconds).toBeLessThan(120);
});
