import { actions, choices, syncContacts } from 'sentlyplus-core/hosted';
import { NOW } from '../../support/core';
import { countBy, LIST_ID, phone, textedNumbers, times } from '../../support/data';
import { DAY, Host, HOUR, MINUTE, statusesOf } from '../../support/simulated-host';

const ALEX = '+61491570156';

function setUp(place, app) {
  const host = new Host();
  const { account } = host;
  const step = host.addStep(app);
  const memory = place === 'list' ? account.store.addList('Memory') : undefined;
  let offers = 0;
  const rowsFor = (numbers, row) => {
    const message = `Offer ${offers++}`;
    return numbers.map((to) => ({
      to,
      message,
      skipOptedOut: true,
      rememberIn: memory?.id,
      ...row,
    }));
  };
  const offer = async (to, row, options) => (await host.run(step, rowsFor([to], row), options))[0];

  /** Each of them gets a text from another step, in a job of its own, and opts out. */
  async function optOut(numbers) {
    const before = account.store.texts.length;
    await host.run(host.addStep(), [{ to: numbers, separateJobs: true, unsubscribeLink: true }]);
    host.pass(MINUTE);
    for (const text of account.store.texts.splice(before)) account.optOut(text);
  }
  return { host, account, step, memory, rowsFor, offer, optOut };
}

describe.each(['database', 'list'])(
  'an opt-out that a step with its memory in the %s has seen',
  (place) => {
    /** Alex opts out of a campaign, and a text to someone else lets the memory see that. */
    async function afterOptOut() {
      const world = setUp(place);
      const { host, account, offer } = world;
      await host.act(actions.scheduleJob, { campaignId: 1 });
      host.pass(MINUTE);
      const text = account.store.texts.find(({ to }) => to === ALEX);
      account.optOut(text);
      await offer(phone(0));
      host.pass(HOUR);
      const list = account.store.lists.get(LIST_ID);
      return { ...world, list, contact: list.item('crm-1'), jobId: text.jobId };
    }
    const importAgain = (list, id) => list.add(new Map([[list.mobile, ALEX]]), id);

    test.each([
      ['its list is deleted', ({ account }) => account.store.lists.delete(LIST_ID)],
      ['its job is deleted', ({ account, jobId }) => account.store.jobs.delete(jobId)],
      ['the contact is deleted', ({ list, contact }) => list.remove(contact)],
      [
        'the contact gets another number',
        ({ list, contact }) => list.change(contact, new Map([[list.mobile, phone(5)]])),
      ],
      [
        'the number is imported again',
        ({ list, contact }) => [list.remove(contact), importAgain(list, 'new-1')],
      ],
      [
        'its list is deleted, and the number is imported into another',
        ({ account }) => {
          account.store.lists.delete(LIST_ID);
          importAgain(account.store.addList('Fresh'), 'crm-1');
        },
      ],
    ])('stays with the number when %s', async (_what, change) => {
      const world = await afterOptOut();
      change(world);

      for (const wait of [MINUTE, 40 * DAY]) {
        world.host.pass(wait);
        expect(await world.offer(ALEX)).toMatchObject({
          status: 'skipped',
          reason: expect.stringMatching(/^Skip Opted Out/),
        });
      }
    });

    test('is lifted when that very contact is subscribed again, until they opt out once more', async () => {
      const { host, account, offer, contact } = await afterOptOut();
      contact.unsubscribed = false;
      expect(statusesOf([await offer(ALEX), await offer(ALEX)])).toEqual(['sent', 'sent']);

      host.pass(MINUTE);
      account.optOut(account.store.texts.at(-1));
      expect(await offer(ALEX)).toMatchObject({ status: 'skipped' });
    });

    test('is joined by a later one in the same job', async () => {
      const { account, offer } = await afterOptOut();
      const text = account.store.texts.find(({ itemId }) => itemId === 'crm-2');
      account.optOut(text);
      expect(await offer(text.to)).toMatchObject({ status: 'skipped' });
    });

    test('from a direct text holds, even if the service shows that contact as subscribed', async () => {
      const { account, offer, optOut } = setUp(place);
      await optOut([phone(1)]);
      await offer(phone(0));
      const contacts = [...account.store.lists.values()].flatMap((list) => list.items);
      const optedOut = contacts.filter(({ unsubscribed }) => unsubscribed);
      expect(optedOut).toHaveLength(1);
      for (const contact of optedOut) contact.unsubscribed = false;

      expect(await offer(phone(1))).toMatchObject({ status: 'skipped' });
    });

    test('from a direct text outlasts the month, and a fresh import', async () => {
      const { host, account, offer, optOut } = setUp(place);
      await optOut([phone(1)]);
      await offer(phone(0));
      host.pass(40 * DAY);
      const list = account.store.lists.get(LIST_ID);
      list.add(new Map([[list.mobile, phone(1)]]));

      expect(await offer(phone(1))).toMatchObject({ status: 'skipped' });
    });
  },
);

test("a text that is scheduled ahead says that later opt-outs won't stop it", async () => {
  const { offer } = setUp('list');
  expect((await offer(phone(0), { sendAt: new Date(NOW + DAY) })).warning).toMatch(/opt/i);
  expect((await offer(phone(0))).warning).toBeNull();
});

describe('a Zap at 250 ms a request', () => {
  const SLOW = { latencyMs: 250 };
  const KEY = { sendOnceKey: 'welcome' };

  test.each([
    ['a new person', phone(1), 'sent'],
    ['a known person', phone(0), 'sent'],
    ['someone who opted out', phone(1_100), 'skipped'],
  ])('after 250 opt-outs, a text to %s takes 15 requests at most', async (_who, to, status) => {
    const { account, offer, optOut } = setUp('list', 'zapier');
    await optOut(times(250, (index) => phone(1_000 + index)));
    expect(await offer(phone(0), {}, SLOW)).toMatchObject({ status: 'sent' });
    account.requests = [];

    expect(await offer(to, KEY, SLOW)).toMatchObject({ status });
    expect(account.requests.length).toBeLessThanOrEqual(15);
  });

  test('one new opt-out among 250 is all that is read', async () => {
    const { account, offer, optOut } = setUp('list', 'zapier');
    await optOut(times(250, (index) => phone(1_000 + index)));
    await offer(phone(0));
    await optOut([phone(1)]);
    account.requests = [];

    expect(await offer(phone(1), {}, SLOW)).toMatchObject({ status: 'skipped' });
    expect(account.requests.length).toBeLessThanOrEqual(25);
  });

  test('one step sends to 1,000 new people with a key and Skip Opted Out', async () => {
    const { host, step, rowsFor, account } = setUp('list', 'zapier');
    const results = await host.run(step, rowsFor(times(1_000, phone), KEY), SLOW);

    expect(countBy(results, 'status')).toEqual({ sent: 1_000 });
    expect(textedNumbers(account)).toEqual(times(1_000, phone));
  });

  test.each([
    ['3,000 new people', { people: 3_000 }],
    ['1,000 people whom the list knows', { people: 1_000, areKnown: true }],
    ['one person, with 2,000 opt-outs to read', { people: 1, optOuts: 2_000 }],
  ])(
    'each replay gets further: %s',
    async (_who, { people, areKnown, optOuts = 0 }) => {
      const { host, step, rowsFor, account, optOut } = setUp('list', 'zapier');
      const numbers = times(people, phone);
      if (optOuts) await optOut(times(optOuts, (index) => phone(10_000 + index)));
      if (areKnown) await host.run(step, rowsFor(numbers, { sendOnceKey: 'earlier' }));
      account.store.texts.length = 0;

      const rows = rowsFor(numbers, KEY);
      const progress = () =>
        account.store.texts.length +
        account.store.visibleLists().flatMap(({ items }) => (optOuts ? items : [])).length;
      for (let replay = 0; account.store.texts.length < people; replay++) {
        const before = progress();
        const results = await host.run(step, rows, { ...SLOW, stopOnError: true });
        expect([replay, progress() > before]).toEqual([replay, true]);
        expect(countBy(results, 'status').unknown).toBeUndefined();
        host.pass(MINUTE);
      }
      expect(textedNumbers(account)).toEqual(numbers);
    },
    120_000,
  );
});

describe('the memory list is no list of people', () => {
  async function withMemory() {
    const world = setUp('list');
    await world.offer(phone(0), { sendOnceKey: 'welcome' });
    return { ...world, listId: world.memory.id };
  }
  const REFUSED = { status: 'rejected', reason: expect.stringMatching(/memory/i) };

  test.each([
    ['Send to a List', actions.sendToList],
    ['Create Campaign', actions.createCampaign],
    ['Update Campaign', actions.updateCampaign],
    ['a preview', actions.previewCampaign],
  ])('%s refuses it', async (_name, action) => {
    const { host, account, listId } = await withMemory();
    const input = { listId, campaignId: action === actions.updateCampaign ? 1 : undefined };
    const campaign = { name: 'Spring', sender: 'FernCafe', message: 'Hi' };

    expect(await host.act(action, { ...input, ...campaign })).toMatchObject(REFUSED);
    expect(account.store.visibleCampaigns()).toMatchObject([{ listId: LIST_ID }]);
  });

  test.each(['renameColumn', 'deleteColumn'])('%s refuses its column', async (name) => {
    const { host, listId } = await withMemory();
    const input = { listId, column: 'Connector Memory', newName: 'Log' };
    expect(await host.act(actions[name], input)).toMatchObject(REFUSED);
  });

  test('a sync refuses it', async () => {
    const { host, step, memory, listId } = await withMemory();
    const before = memory.toJSON();
    const report = syncContacts(host.open(step), [{ listId, phoneNumber: phone(1) }]);

    expect((await host.clock.through(report)).results).toMatchObject([REFUSED]);
    expect(memory.toJSON()).toEqual(before);
  });

  test('Skip Unsubscribed In refuses it', async () => {
    const { offer, listId } = await withMemory();
    expect(await offer(phone(1), { skipUnsubscribedIn: listId })).toMatchObject(REFUSED);
  });

  test('the dropdown of contact lists leaves it out, and that of all lists has it', async () => {
    const { host, step, listId } = await withMemory();
    const ids = async (source) => (await choices[source](host.open(step))).map(({ id }) => id);

    expect(await ids('contactLists')).toEqual([LIST_ID]);
    expect(await ids('lists')).toEqual([LIST_ID, listId]);
  });

  test('Get and Delete take it, so that a person can be forgotten', async () => {
    const { host, offer, listId } = await withMemory();
    const [{ customId }] = (await host.act(actions.findContact, { listId, phoneNumber: phone(0) }))
      .outputs;

    expect(await host.act(actions.getContact, { listId, customId })).toMatchObject({
      status: 'read',
    });
    expect(await host.act(actions.deleteContact, { listId, customId })).toMatchObject({
      status: 'done',
    });
    expect(await offer(phone(0), { sendOnceKey: 'welcome' })).toMatchObject({ status: 'sent' });
  });
});
