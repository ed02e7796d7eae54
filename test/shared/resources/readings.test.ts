import { actions, choices, collect, runRows } from 'sentlyplus-core/hosted';
import { READINGS } from '../../../sandbox/readings';
import { TEST_NUMBERS } from '../../../sandbox/settings';
import { setUp } from '../../support/core';
import { LIST_ID, phone, requestsTo, SENDER_ID, times } from '../../support/data';

const SMS = { message: 'Hi & 100% "yes" +1', senderId: SENDER_ID };
const MOBILE = 'Mobile phone number';
const failure = (promise) =>
  promise.then(
    () => 'no error',
    (error) => error,
  );

test.each(READINGS.emptyAs)(
  'empty collections as %s are empty, and a wrong ID is an error',
  async (emptyAs) => {
    const { client, sandbox } = setUp({ emptyAs });
    expect(await collect(client.contacts.iterate(await client.lists.create('New')))).toEqual([]);
    const { jobId } = await client.sms.send({ ...SMS, phoneNumbers: [phone(1)] });
    expect(await collect(client.failedMessages.iterate(jobId))).toEqual([]);
    const columns = await client.columns.getAll(LIST_ID);
    for (const part of ['lists', 'campaigns', 'jobs']) sandbox.store[part].clear();
    sandbox.store.identities = [];

    for (const part of ['lists', 'campaigns', 'jobs', 'senders'])
      expect(await client[part].getAll()).toEqual([]);
    await expect(collect(client.contacts.iterate(LIST_ID, { columns }))).rejects.toMatchObject({
      code: 5005,
    });
  },
);

describe('a look-up by Custom ID', () => {
  test.each(READINGS.absentContactCode)(
    'gives 5007 with no wait where the service gives %i',
    async (absentContactCode) => {
      const sleep = jest.fn();
      const { client } = setUp({ absentContactCode }, { runtime: { sleep } });

      await expect(client.contacts.get(LIST_ID, 'nobody')).rejects.toMatchObject({ code: 5007 });
      expect(sleep).not.toHaveBeenCalled();
    },
  );

  test.each(READINGS.oddIdStatus)(
    'finds an odd ID that gets HTTP %i, and not its twin in another case',
    async (oddIdStatus) => {
      const { client } = setUp({ oddIdStatus, caseSensitiveIds: true });
      for (const [index, customId] of ['a/b', 'a@example.com', 'urn:a', 'inc.'].entries()) {
        await expect(client.contacts.get(LIST_ID, customId)).rejects.toMatchObject({ code: 5007 });
        await client.contacts.add(LIST_ID, [{ customId, fields: { [MOBILE]: phone(index) } }]);

        expect(await client.contacts.get(LIST_ID, customId)).toMatchObject({
          phoneNumber: phone(index),
        });
        await expect(client.contacts.get(LIST_ID, customId.toUpperCase())).rejects.toMatchObject({
          code: 5007,
        });
      }
    },
  );

  test('shares one scan among rows, and among calls side by side', async () => {
    const { client, run, sandbox } = setUp({ absentContactCode: 10014 });
    await runRows(
      run(),
      actions.getContact,
      times(5, (index) => ({ listId: LIST_ID, customId: `x${index}` })),
    );
    await Promise.allSettled(times(5, (index) => client.contacts.get(LIST_ID, `x${index}`)));

    expect(sandbox.requests.filter(({ url }) => url.endsWith('skip=0'))).toHaveLength(2);
  });

  test('a delete that the web server refuses says what to do', async () => {
    await expect(
      setUp({ oddIdStatus: 400 }).client.contacts.delete('a@example.com'),
    ).rejects.toThrow(/^Custom ID: .*on the SentlyPlus website/);
  });
});

describe.each(READINGS.rowNumbers)('with row numbers %s', (rowNumbers) => {
  const settings = { rowNumbers, reorderRows: true, respellNumbers: true };
  const badRows = async (promise) => (await failure(promise)).rowErrors.map(({ row }) => row);

  test('a send names its bad row', async () => {
    const phoneNumbers = [phone(1), TEST_NUMBERS.rejected, phone(2)];
    expect(await badRows(setUp(settings).client.sms.send({ ...SMS, phoneNumbers }))).toEqual([2]);
  });

  test('bad contacts are told by number or value, and not guessed at', async () => {
    const { client } = setUp(settings);
    const add = (...rows) =>
      client.contacts.add(
        LIST_ID,
        rows.map((fields, index) => ({ fields: { [MOBILE]: phone(index), ...fields } })),
      );
    const mexican = { [MOBILE]: '+525555550100' };
    await add(mexican);

    expect(await badRows(add({}, { Visits: 'many' }, {}, mexican))).toEqual([2, 4]);
    expect(await badRows(add({}, {}, { [MOBILE]: null }, {}, {}))).toEqual([0]);
  });
});

test('recipients are spelt as they were sent, each with its own ID', async () => {
  const { client, sandbox } = setUp({ respellNumbers: true, reorderRows: true });
  const phoneNumbers = ['+525555550100', '+5491155550100', phone(1)];
  const { recipients } = await client.sms.send({ ...SMS, phoneNumbers });

  expect(recipients).toEqual(
    sandbox.store.texts.map(({ to, itemId }) => ({ phoneNumber: to, smsId: itemId })),
  );
});

test('a service that reads only a form gets one, and from then on at once', async () => {
  const { client, sandbox } = setUp({ smsFormOnly: true });
  await client.sms.send({ ...SMS, phoneNumbers: [phone(1), phone(2)] });
  await client.sms.send({ ...SMS, phoneNumbers: [phone(3)] });

  expect(sandbox.store.texts).toMatchObject(
    [1, 2, 3].map((index) => ({ to: phone(index), message: SMS.message })),
  );
  expect(requestsTo(sandbox, 'POST sms')).toHaveLength(3);
});

test.each([
  ['Australia/Sydney', '2027-01-10T11:00:00.000'],
  ['America/St_Johns', '2027-01-09T20:30:00.000'],
  ['Nowhere/Else', '2027-01-10T00:00:00.000Z'],
])('clientDate in %s is %s', async (timeZone, clientDate) => {
  const { client, sandbox } = setUp();
  await client.sms.send({ ...SMS, phoneNumbers: [phone(1)], timeZone });

  expect(requestsTo(sandbox, 'POST sms')).toMatchObject([{ body: { clientDate } }]);
});

test.each([
  [1, 'sent', 1],
  [9, 'not_sent', 0],
])('after %i of HTTP 500 with 10004, a text is %s', async (count, status, texts) => {
  const { client, sandbox } = setUp();
  sandbox.faults.add({ kind: 'authLayerError', endpoint: 'POST sms', times: count });
  const { results } = await client.sendBulk([{ to: phone(1), message: 'Hi', sender: 'FernCafe' }]);

  expect(results).toMatchObject([{ status }]);
  expect(sandbox.store.texts).toHaveLength(texts);
});

describe('a new campaign', () => {
  const input = { name: 'Spring', listId: LIST_ID, message: 'Hi', sender: 'FernCafe' };

  test.each(
    READINGS.campaignLinkKey.flatMap((key) => [
      [key, true],
      [key, false],
    ]),
  )(
    'keeps its link setting where the key is %s and the link %s',
    async (campaignLinkKey, unsubscribeLink) => {
      const { act, sandbox } = setUp({ campaignLinkKey });
      const [{ campaignId }] = await act(actions.createCampaign, { ...input, unsubscribeLink });
      await act(actions.updateCampaign, { campaignId, message: 'Hello' });

      expect(sandbox.store.campaigns.get(campaignId).suppressUnsubscribe).toBe(!unsubscribeLink);
    },
  );

  test('is removed when it fails its check, or named if that fails too', async () => {
    const { act, sandbox } = setUp({
      renamedKeys: { 'POST campaign': { supressHeader: 'other' } },
    });
    const create = () => act(actions.createCampaign, { ...input, header: false });
    await expect(create()).rejects.toThrow(/was removed.*"supressHeader"/);
    expect(sandbox.store.campaigns.size).toBe(1);

    sandbox.faults.add({ kind: 'drop', endpoint: 'DELETE campaign/{id}' });
    await expect(create()).rejects.toThrow(/Campaign 3 .* could not be removed/);
  });
});

test('listed direct sends are told from campaigns, and stay out of dropdowns', async () => {
  const { client, run } = setUp({ listTemporary: true });
  const listId = await client.lists.create('Numbers');
  const settings = { ...SMS, unsubscribeLink: true };
  const own = [
    await client.campaigns.create({ ...settings, name: 'Numbers', listId, header: true }),
    await client.campaigns.create({
      ...settings,
      name: 'Customers',
      listId: LIST_ID,
      header: false,
    }),
  ];
  for (const description of [undefined, 'Reminder']) {
    const { jobId } = await client.sms.send({ ...SMS, description, phoneNumbers: [phone(1)] });
    expect(await run().lookups.isDirectSend(await client.jobs.get(jobId))).toBe(true);
  }

  for (const campaignId of own)
    expect(await run().lookups.isDirectSend({ campaignId })).toBe(false);
  expect((await choices.lists(run())).map(({ id }) => id)).toEqual([LIST_ID, listId]);
  expect(await choices.campaigns(run())).toHaveLength(3);
});
