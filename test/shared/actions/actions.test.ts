import { actions, choices, runRows } from 'sentlyplus-core/hosted';
import { setUp } from '../../support/core';
import { LIST_ID, phone, requestsTo, times, writesIn } from '../../support/data';

const listId = LIST_ID;
const toList = { listId, sender: 'FernCafe', message: 'Hi *|first_name|*' };

describe('paging', () => {
  async function withContacts(settings) {
    const world = setUp(settings);
    await world.client.syncContacts(times(201, (index) => ({ listId, phoneNumber: phone(index) })));
    return world;
  }

  test('with pages capped at 50, all 205 come back, or exactly the limit', async () => {
    const { act } = await withContacts({ pageCap: 50 });

    expect(
      new Set((await act(actions.getContacts, { listId })).map(({ customId }) => customId)).size,
    ).toBe(205);
    expect(await act(actions.getContacts, { listId, limit: 150 })).toHaveLength(150);
  });

  test('a server that ignores skip ends in an error, not a loop', async () => {
    const { act, sandbox } = await withContacts({ pageCap: 50 });
    sandbox.settings.ignoreSkip = true;
    sandbox.requests = [];

    await expect(act(actions.getContacts, { listId })).rejects.toThrow('same page twice');
    expect(requestsTo(sandbox, 'GET listitem/{id}')).toHaveLength(3);
  });
});

test.each(['a/b', '50%', 'Prénom', 'Q&A?', '#1'])(
  'the column %s can be added, read and deleted',
  async (name) => {
    const { act, list } = setUp();
    await act(actions.addColumn, { listId, name });

    expect(await act(actions.getColumn, { listId, column: name })).toMatchObject([{ name }]);
    await act(actions.deleteColumn, { listId, column: name });
    expect(list.columns).toHaveLength(4);
  },
);

test.each(['__proto__', '..', 'IsUnsubscribed'])(
  'the new column %s is refused by name',
  async (name) => {
    await expect(setUp().act(actions.addColumn, { listId, name })).rejects.toThrow(
      `Column Name: "${name}"`,
    );
  },
);

test('dropdown labels tell nameless lists apart', async () => {
  const { act, run } = setUp();
  for (const name of ['A', 'B'])
    await act(actions.createList, { name, columns: [{ name: 'City' }] });
  const labels = (await choices.lists(run())).map(({ label }) => label);

  expect(labels[0]).toBe('Customers (4 contacts)');
  expect(labels[1]).toMatch(/^List \w{8}: City \(0 contacts\)$/);
  expect(labels[2]).not.toBe(labels[1]);
});

test('a campaign preview fills in tags, leaves out opt-outs, and writes nothing', async () => {
  const { act, list, sandbox } = setUp();
  list.item('crm-4').unsubscribed = true;
  list.item('crm-2').values.set(list.column('First Name'), 'Zoë');
  const [preview] = await act(actions.previewCampaign, toList);

  expect(preview).toMatchObject({
    recipientCount: 3,
    unsubscribedCount: 1,
    totalSegments: 3,
    unicodeCharacters: ['ë'],
    warning: null,
  });
  expect(preview.recipients.map(({ message }) => message)).toEqual([
    'Hi Alex',
    'Hi Zoë',
    'Hi Always',
  ]);
  expect(writesIn(sandbox)).toEqual([]);
});

test('a campaign preview names a gap in a text that it does not show, unless that reader opted out', async () => {
  const { act, list } = setUp();
  for (const id of ['crm-3', 'crm-4']) list.item(id).values.set(list.column('First Name'), null);
  list.item('crm-4').unsubscribed = true;
  const message = 'Hi *|first name|*, bye *|First Name|* &amp; co';
  const [{ warning, recipients }] = await act(actions.previewCampaign, {
    ...toList,
    message,
    limit: 1,
  });

  expect(recipients).toHaveLength(1);
  expect(warning).toContain('"&amp;"');
  expect(warning.match(/\*\|.*? is blank.*?, which/g)).toEqual([
    `*|First Name|* is blank or broken for 1 contact, such as ${list.phoneOf(list.item('crm-3'))}, which`,
  ]);
});

test.each([
  ['Preview', actions.previewCampaign, {}],
  ['Send to a List', actions.sendToList, {}],
  ['Schedule', actions.scheduleJob, { campaignId: 1 }],
])('%s warns of a list with nobody to text, and of the key', async (_name, action, more) => {
  const { act, list, sandbox } = setUp();
  for (const item of list.items) item.unsubscribed = true;
  const input = { ...toList, ...more };
  const keyed = { ...input, sendOnceKey: 'cake', rememberIn: sandbox.store.addList('Memory').id };

  expect((await act(action, input))[0].warning).toMatch(/reaches nobody.* before it starts\.$/);
  expect((await act(action, keyed))[0].warning).toMatch(
    /reaches nobody.* uses up its Send Once Key/,
  );
});

test.each([
  [{ message: 'Hi *|Nickname|*' }, /\*\|Nickname\|\* matches no column.*"First Name", "Last Name"/],
  [
    { message: `${'a'.repeat(155)}*|First Name|*`, maxSegments: 1 },
    /2 contacts whose text takes more than 1 segment: \+61491570157, /,
  ],
  [{ sendAt: 'soon' }, /Send At/],
  [{ name: 'welcome' }, /already called/],
])('%#: sending to a list is refused before a campaign is made', async (input, words) => {
  const { act, sandbox } = setUp();

  await expect(act(actions.sendToList, { ...toList, ...input })).rejects.toThrow(words);
  expect(writesIn(sandbox)).toEqual([]);
});

test('many rows with one text for one list schedule one job', async () => {
  const { run, sandbox } = setUp();
  const { results } = await runRows(
    run(),
    actions.sendToList,
    times(3, () => toList),
  );

  expect(results.map(({ status }) => status)).toEqual(['done', 'skipped', 'skipped']);
  expect(sandbox.store.jobs.size).toBe(1);
});

test('a retry schedules the campaign that the first try made', async () => {
  const { run, sandbox } = setUp();
  const journal = {};
  sandbox.faults.add({ kind: 'rateLimit', endpoint: 'POST campaignjob', times: 4 });
  const tryOnce = async () =>
    (await runRows(run({ journal }), actions.sendToList, [{ ...toList, name: 'Once' }])).results[0]
      .status;

  expect([await tryOnce(), await tryOnce(), await tryOnce()]).toEqual(['not_done', 'done', 'done']);
  expect(requestsTo(sandbox, 'POST campaign')).toHaveLength(1);
  expect(sandbox.store.jobs.size).toBe(1);
});

test('a campaign that was not stored as sent is never scheduled', async () => {
  const { act, sandbox } = setUp({
    renamedKeys: { 'POST campaign': { supressHeader: 'suppressHeader' } },
  });

  await expect(act(actions.sendToList, { ...toList, header: false })).rejects.toThrow(
    '"supressHeader"',
  );
  expect(sandbox.store.jobs.size).toBe(0);
});

test('a finished job is not "cancelled", which would erase it', async () => {
  const { act, sandbox } = setUp();
  const [{ jobId }] = await act(actions.sendToList, toList);
  sandbox.advance(5);

  await expect(act(actions.cancelJob, { jobId })).rejects.toThrow('no longer pending (completed)');
  expect(sandbox.store.jobs.has(jobId)).toBe(true);
});

test.each([
  'https://example.com/api/list',
  '//example.com/api/list',
  '/../texts',
  '/list/%2e%2e/%2e%2e/x',
  '\\\\example.com',
  '/token',
])('an API request to %s is refused', async (url) => {
  const { act, sandbox } = setUp();

  await expect(act(actions.apiRequest, { method: 'GET', url })).rejects.toThrow(/URL: /);
  expect(sandbox.requests).toEqual([]);
});
