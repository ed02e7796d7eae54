import { createAppHandler } from 'zapier-platform-core';
import { app } from '../../../zapier/app';
import { phone, SENDER_ID, textedNumbers, times } from '../../support/data';
import { useRedis } from '../../support/with-redis';
import { useZapier } from '../../support/zapier';

const [servers, zap] = [useRedis(), useZapier()];
const input = { sender_id: SENDER_ID, message: 'Hi', send_once_key: 'welcome' };

describe.each(['webdis', 'upstash'])('behind %s', (front) => {
  function connect(changes) {
    const { url, token, protocol } = { ...servers[front].settings, ...changes };
    Object.assign(zap.authData, { redis_url: url, redis_token: token, redis_protocol: protocol });
  }

  test("the connection's test checks Redis", async () => {
    connect();
    expect(await zap.run(app.authentication.test)).toHaveProperty('senders');
    connect({ token: 'wrong:token' });
    await expect(zap.run(app.authentication.test)).rejects.toThrow(/Redis refused the token/);
  });

  test("Redis's token is in no log", async () => {
    connect();
    const log = [];
    await createAppHandler(app)({
      command: 'execute',
      method: 'creates.send_sms.operation.perform',
      bundle: { authData: zap.authData, inputData: { ...input, to: phone(0) } },
      customLogger: (...entry) => log.push(JSON.stringify(entry)),
    });

    const { token } = servers[front].settings;
    expect(log.join()).toMatch(/reserved/);
    for (const spelling of [token, btoa(token)]) expect(log.join()).not.toContain(spelling);
  });

  test('a Zap keeps its keys from before Redis, and gains the Daily Limit', async () => {
    const send = (to, more) => zap.perform('send_sms', { ...input, to, ...more });
    await send(phone(0));
    await expect(send(phone(1), { daily_limit: '2' })).rejects.toThrow(/Daily Limit: .*Redis/);
    connect();

    expect(await send(times(3, phone), { daily_limit: '2' })).toMatchObject({
      sentCount: 2,
      skippedCount: 1,
    });
    await expect(send(phone(3), { daily_limit: '2' })).rejects.toThrow(/Daily Limit: .* 2 texts/);
    expect(textedNumbers(zap.sandbox)).toEqual(times(3, phone));
  });
});
