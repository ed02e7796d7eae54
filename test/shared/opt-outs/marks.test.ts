import { actions } from 'sentlyplus-core/hosted';
import { phone, requestsTo, times, writesIn } from '../../support/data';
import { withNoes } from '../../support/noes';
import { KIM, KINDS_OF_SEND, SAM } from '../../support/sends';
import { DAY, MINUTE } from '../../support/simulated-host';

const pagesOf = (account, list) =>
  requestsTo(account, 'GET listitem/{id}').filter(({ url }) => url.includes(list.id));

/** Sam is unsubscribed on the website, in a list that no step uses. */
function setUp(app) {
  const world = withNoes(app);
  const list = world.listOf([KIM]);
  const contact = Object.assign(world.put(list, SAM, 'ann smith/100%'), { unsubscribed: true });
  return { ...world, list, contact };
}

describe("a contact's unsubscribed mark", () => {
  describe.each(KINDS_OF_SEND)('holds back a %s', (kind) => {
    test.each([1, 4, 5])('of version %i that skips opt-outs', async (rulesVersion) => {
      const { send, texted } = setUp();
      const row =
        rulesVersion === 5
          ? { purpose: 'offer', sendingHours: '00:00-24:00' }
          : { skipOptedOut: true };
      await send(kind, row, { rulesVersion });
      expect(texted()).toEqual(['text', 'reminder'].includes(kind) ? [KIM] : []);
    });
  });

  test('stops only offers, until it is cleared, and again when it is set again', async () => {
    const { gets, contact, rows, lookUp } = setUp();
    expect(await gets(SAM)).toBe('notices');
    expect(await lookUp(SAM)).toMatchObject([{ sources: ['unsubscribed'] }]);
    contact.unsubscribed = false;
    expect([await gets(SAM), rows()]).toEqual(['all', []]);
    contact.unsubscribed = true;
    expect(await gets(SAM)).toBe('notices');
  });

  test('is read from its list only when the count moves', async () => {
    const { statusOf, account, list, put } = setUp('zapier');
    await statusOf(KIM, 'offer');
    put(list, phone(5));
    account.requests = [];
    await statusOf(KIM, 'offer');
    expect(pagesOf(account, list)).toEqual([]);

    list.items[0].unsubscribed = true;
    expect(await statusOf(KIM, 'offer')).toBe('skipped');
  });

  test('is found when another is cleared, and the count stands still', async () => {
    const { gets, list, contact } = setUp();
    await gets(KIM);
    [list.items[0].unsubscribed, contact.unsubscribed] = [true, false];
    expect([await gets(KIM), await gets(SAM)]).toEqual(['notices', 'all']);
  });

  test('keeps a sync from adding them, until it is cleared', async () => {
    const { gets, sync, listOf, contact } = setUp();
    const statusNow = async () => (await sync(listOf([]), [['c-1', SAM, 'yes']]))[0].status;
    await gets(KIM);
    expect(await statusNow()).toBe('skipped');
    contact.unsubscribed = false;
    expect(await statusNow()).toBe('created');
  });

  test('in two lists takes both to be cleared', async () => {
    const { gets, listOf, contact } = setUp();
    const [other] = listOf([SAM]).items;
    other.unsubscribed = true;
    await gets(SAM);
    contact.unsubscribed = false;
    expect(await gets(SAM)).toBe('notices');
    other.unsubscribed = false;
    expect(await gets(SAM)).toBe('all');
  });

  test.each([
    ['its contact', ({ list, contact }) => list.remove(contact)],
    ['its list', ({ account, list }) => account.store.lists.delete(list.id)],
  ])('outlasts %s, and Remove can then lift it', async (_what, lose) => {
    const world = setUp();
    const { gets, remove } = world;
    await gets(KIM);
    lose(world);
    expect(await gets(SAM)).toBe('notices');

    expect((await remove(SAM)).warning).toMatch(/turn on Also Lift an Opt-Out/);
    expect((await remove(SAM, { liftOptOut: true })).status).toBe('removed');
    expect(await gets(SAM)).toBe('all');
  });

  test('is not cleared by deleting the contact and adding it again', async () => {
    const { gets, act, list, put, contact } = setUp();
    await act(actions.deleteContact, { listId: list.id, customId: contact.id });
    put(list, SAM, contact.id);
    expect(await gets(SAM)).toBe('notices');
  });

  test('is not lifted by Remove, which names its list', async () => {
    const { gets, remove, list } = setUp();
    expect(await remove(SAM, { liftOptOut: true })).toMatchObject({
      status: 'unchanged',
      isStillOptedOut: true,
      warning: expect.stringContaining(`subscribed again in List ${list.id.slice(0, 8)}`),
    });
    expect(await gets(SAM)).toBe('notices');
  });

  test('holds in a preview, which writes nothing', async () => {
    const { statusOf, account } = setUp();
    expect(await statusOf(SAM, 'offer', { dryRun: true })).toBe('skipped');
    expect(writesIn(account)).toEqual([]);
  });

  test('holds for thousands at once in a Zap, though their rows can only be changed a few at a time', async () => {
    const { addAll, listOf, send, account } = withNoes('zapier');
    const numbers = times(2_000, (index) => phone(100 + index));
    await addAll([{ phoneNumber: numbers, stops: 'offers' }]);
    const list = listOf([KIM, ...numbers]);
    for (const item of list.items) item.unsubscribed = true;

    const row = { purpose: 'offer', checkCredits: false };
    const { results } = await send('text', row, { latencyMs: 250 });
    expect(results.map(({ status }) => status)).toEqual(['skipped', 'sent']);
    expect(requestsTo(account, 'PUT listitem').length).toBeGreaterThan(0);
  });
});

describe('Also Lift an Opt-Out', () => {
  const LIFT = { liftOptOut: true };

  async function useLink({ statusOf, texted, account }) {
    expect(await statusOf(SAM, 'offer')).toBe('sent');
    texted();
    account.optOut(account.store.texts.at(-1));
  }

  test("lifts a text's link for good, until they use another", async () => {
    const world = withNoes();
    const { remove, gets, host } = world;
    await useLink(world);
    expect(await remove(SAM, LIFT)).toMatchObject({ status: 'removed', warning: null });
    for (const wait of [MINUTE, 40 * DAY]) {
      host.pass(wait);
      expect(await gets(SAM)).toBe('all');
    }

    await useLink(world);
    expect(await gets(SAM)).toBe('notices');
  });

  test("lifts a campaign's link with its mark, also when that job and list are read again", async () => {
    const { optOut, remove, gets, account, put } = withNoes();
    const list = await optOut(SAM);
    const [job] = account.store.jobs.values();
    expect((await remove(SAM, LIFT)).warning).toMatch(/^SentlyPlus leaves them out of campaigns/);

    const other = Object.assign(put(list, KIM), { unsubscribed: true });
    job.flags.push({ ...job.flags[0], itemId: other.id });
    expect([await gets(SAM), await gets(KIM)]).toEqual(['all', 'notices']);

    list.items[0].unsubscribed = false;
    await gets(SAM);
    account.optOut(job.texts[0]);
    expect(await gets(SAM)).toBe('notices');
  });

  test('lasts when their contact is deleted, or gets another number', async () => {
    const { optOut, remove, gets, sync, act } = withNoes();
    const list = await optOut(SAM, 'c-1');
    await remove(SAM, LIFT);
    await sync(list, [['c-1', KIM, 'yes']]);
    expect(await gets(KIM)).toBe('all');
    await act(actions.deleteContact, { listId: list.id, customId: 'c-1' });
    expect(await gets(KIM)).toBe('all');
  });
});

describe.each(['oldestFirst', 'newestFirst', 'byNumber'])(
  'with failed messages %s',
  (failedOrder) => {
    test.each([
      ['a failure', 'failText'],
      ['another opt-out', 'optOut'],
    ])('no opt-out is missed when %s arrives between two reads', async (_what, event) => {
      const { account, send, texted, lookUp } = withNoes();
      Object.assign(account.settings, { failedOrder, failBetweenReads: true });
      await send('text', { to: [KIM, SAM] });
      texted();
      const [kim, sam] = account.store.texts;
      account.optOut(sam);
      account[event](kim);

      const found = (await lookUp()).map(({ phoneNumber }) => phoneNumber).sort();
      expect(found).toEqual(event === 'optOut' ? [KIM, SAM] : [SAM]);
    });
  },
);
