import { collect } from 'sentlyplus-core/hosted';
import { Service } from '../../sandbox/service';
import { NOW, setUp } from '../support/core';
import { contactsIn, LIST_ID, phone, SENDER_ID } from '../support/data';

const DAY_MS = 86_400_000;
const send = (client, index, days = 0) =>
  client.sms.send({
    phoneNumbers: [phone(index)],
    message: 'Hi',
    senderId: SENDER_ID,
    sendAt: new Date(NOW + days * DAY_MS),
  });

test('the end of a month clears direct sends, and loses the texts scheduled past it', async () => {
  const { client, sandbox, clock } = setUp();
  await send(client, 1, 20);
  await send(client, 2, 23);
  const { jobId } = await client.jobs.schedule(1);
  clock.now += 24 * DAY_MS;
  sandbox.advance(5);

  expect(await client.jobs.getAll()).toMatchObject([{ jobId }]);
  expect([sandbox.store.lists.size, sandbox.store.campaigns.size]).toEqual([1, 1]);
  expect(sandbox.store.texts.slice(0, 2)).toMatchObject([
    { status: 'delivered' },
    { status: 'cancelled' },
  ]);
});

test('direct sends can be cleared at any time', async () => {
  const { client, sandbox } = setUp();
  const { jobId } = await send(client, 1);
  sandbox.clearDirectSends();

  await expect(client.jobs.get(jobId)).rejects.toMatchObject({ code: 5026 });
  expect(sandbox.failText(sandbox.store.texts[0])).toBe(false);
});

test('one text can be failed, or opted out of, once it has gone out', async () => {
  const { client, sandbox, list } = setUp();
  sandbox.store.campaigns.get(1).callbackUrl = 'https://example.com/hook';
  const { jobId } = await client.jobs.schedule(1);
  sandbox.advance(2);
  const [first, second] = sandbox.store.texts;
  expect(sandbox.optOut(first)).toBe(false);
  sandbox.advance(2);

  expect([sandbox.optOut(first), sandbox.optOut(first), sandbox.failText(second)]).toEqual([
    true,
    true,
    true,
  ]);
  expect(sandbox.callbacks.log.at(-1).url).toContain('status=2&smsid=CRM-2');
  sandbox.advance();
  expect(await client.jobs.get(jobId)).toMatchObject({
    failedCount: 2,
    unsubscribedCount: 2,
    deliveredCount: 2,
  });
  expect(await collect(client.failedMessages.iterate(jobId))).toHaveLength(4);
  expect(list.items.slice(0, 2)).toMatchObject([{ unsubscribed: true }, { bouncing: true }]);
});

test('a restored store goes on where it was saved', async () => {
  const { client, sandbox, list } = setUp();
  list.items[0].unsubscribed = true;
  await send(client, 1);
  await client.jobs.schedule(1);
  sandbox.advance(3);
  const copy = new Service({}, () => NOW);
  copy.store.restore(JSON.parse(JSON.stringify(sandbox.store)));
  for (const service of [sandbox, copy]) service.advance(2);

  expect(copy.store.texts.map(({ status }) => status)).toEqual([
    'delivered',
    'delivered',
    'failed',
    'delivered',
  ]);
  expect(copy.store.toJSON()).toEqual(sandbox.store.toJSON());
  expect(contactsIn(copy)).toEqual(contactsIn(sandbox));
  expect(copy.store.lists.get(LIST_ID).item('CRM-1').unsubscribed).toBe(true);
});
