import { actions, syncContacts } from 'sentlyplus-core/hosted';
import { JobStatus } from '../../../sandbox/store';
import { phone, requestsTo, writesIn } from '../../support/data';
import { KIM, KINDS_OF_SEND, SAM, withSends } from '../../support/sends';

const down = (endpoint) => ({ endpoint, kind: 'serverError', times: 99 });
const numbersIn = (list) => list.items.map((item) => list.phoneOf(item));
const deletesIn = (account) => requestsTo(account, 'DELETE listitem/{id}');

describe.each(KINDS_OF_SEND)('with no credits, a %s says that they were not checked', (kind) => {
  test.each([
    [
      'its job has not started after 10 seconds',
      'n8n',
      () => ({ onRequest: (handle) => handle() }),
    ],
    ["its job can't be read", 'n8n', (account) => account.faults.add(down('GET campaignjob/{id}'))],
    [
      'a Zap has no time left',
      'zapier',
      (account, clock) => ({
        onRequest(handle) {
          const reply = handle();
          if (account.store.jobs.size > 0) clock.now += 20_000;
          return reply;
        },
      }),
    ],
  ])('when %s', async (_, app, trouble) => {
    const { account, host, send, listOf } = withSends(app);
    account.settings.credits = 0;
    const row = { to: KIM, checkCredits: true, rememberIn: listOf([]).id };

    const [result] = (await send(kind, row, trouble(account, host.clock))).results;

    expect(result.status).toBe('sent');
    expect(result.warningCodes).toContain('credits_unchecked');
    expect(result.warning).toContain(`Check Credits: job ${result.jobId} `);
  });

  test('but not when the check saw its answer, or is off', async () => {
    const { account, send } = withSends();
    const [sent] = (await send(kind, { to: KIM, checkCredits: true })).results;
    account.settings.credits = 0;
    const [unasked] = (await send(kind, { to: SAM, checkCredits: false })).results;
    const { results, problem } = await send(kind, { to: phone(2), checkCredits: true });

    expect([sent.warning, unasked.warning]).toEqual([null, null]);
    expect([results[0].reasonCode, problem.reasonCode]).toEqual(['no_credits', 'no_credits']);
  });
});

test('a job that fails in a way that may have sent some texts is no clean success', async () => {
  const { account, send } = withSends();
  function failsToQueue(handle) {
    for (const job of account.store.jobs.values())
      Object.assign(job, { status: JobStatus.failed, failureReason: 1 });
    return handle();
  }
  const row = { to: KIM, checkCredits: true };
  const [result] = (await send('text', row, { onRequest: failsToQueue })).results;
  expect(result).toMatchObject({ status: 'sent', warningCodes: ['outcome_unknown'] });
  expect(result.warning).toMatch(/failed \(Could not be queued\)/);
});

describe('someone who opted out and subscribed again', () => {
  async function setUp(app) {
    const world = withSends(app);
    const list = await world.optOut(SAM, 'crm-9');
    list.add(new Map([[list.mobile, KIM]]));
    await world.send('text', { to: SAM, skipOptedOut: true });
    list.items[0].unsubscribed = false;
    world.account.requests = [];
    const row = { listId: list.id, skipOptedOut: true, removeOptedOut: true };
    return { ...world, list, row };
  }

  const TROUBLES = [
    [
      'a 502 on the job',
      'n8n',
      ({ account }) => account.faults.add(down('GET failedmessages/{id}')),
    ],
    [
      'too little time',
      'zapier',
      ({ host }) => {
        const late = host.clock.now + 10_000;
        return {
          onRequest: (handle) => ((host.clock.now = Math.max(host.clock.now, late)), handle()),
        };
      },
    ],
  ];

  test.each(TROUBLES)(
    'is not deleted after %s, and the next run texts them',
    async (_, app, trouble) => {
      const world = await setUp(app);
      const { account, send, list, row, texted } = world;

      const { results } = await send('campaign', row, trouble(world));
      expect(results[0].status).toBe('not_sent');
      expect(results[0].reason).toMatch(/^Nobody was deleted and nothing was sent/);
      expect([deletesIn(account), texted(), numbersIn(list)]).toEqual([[], [], [SAM, KIM]]);

      account.faults.clear();
      await send('campaign', row);
      expect(texted()).toEqual([KIM, SAM]);
    },
  );

  test('does not fail a campaign that went already', async () => {
    const { account, send, row } = await setUp('n8n');
    await send('campaign', { ...row, skipOptedOut: false, sendOnceKey: 'spring' });
    account.faults.add(down('GET failedmessages/{id}'));
    const { results } = await send('campaign', { ...row, sendOnceKey: 'spring' });
    expect(results).toMatchObject([{ status: 'skipped', reasonCode: 'repeat' }]);
  });

  test("is skipped with a warning if their job can't be read", async () => {
    const { account, send, act } = await setUp('n8n');
    account.faults.add(down('GET failedmessages/{id}'));

    expect((await send('text', { to: SAM, skipOptedOut: true })).results).toMatchObject([
      { status: 'skipped', reasonCode: 'opted_out', warningCodes: ['not_checked'] },
    ]);
    const { output } = await act(actions.getDoNotText, { phoneNumber: SAM });
    expect(output).toMatchObject({ reasonCode: 'opted_out', warningCodes: ['not_checked'] });
  });

  test("is left for a retry if their list can't be read, as it may hold new marks", async () => {
    const { account, send } = await setUp('n8n');
    // The Do Not Text list is read first, and through the same endpoint.
    account.faults.add({ ...down('GET listitem/{id}'), skip: 1 });

    expect((await send('text', { to: SAM, skipOptedOut: true })).results).toMatchObject([
      { status: 'not_sent', reasonCode: 'service_error' },
    ]);
  });
});

describe("a list of bare numbers, whose campaign looks like a direct send's", () => {
  async function setUp() {
    const world = withSends();
    const list = world.listOf([KIM], 'Regulars');
    list.add(new Map([[list.mobile, SAM]]), '7');
    const row = {
      listId: list.id,
      name: 'Regulars',
      sender: 'FernCafe',
      message: 'Hi',
      header: false,
    };
    const { campaignId } = (await world.act(actions.createCampaign, row)).output;
    const stop = (more) => world.act(actions.addToDoNotText, { phoneNumber: SAM, ...more });
    const schedule = () => world.act(actions.scheduleJob, { campaignId, removeOptedOut: true });
    return { ...world, list, stop, schedule };
  }

  test('loses whoever said no before its campaign goes', async () => {
    const { list, stop, schedule, texted } = await setUp();
    expect((await stop()).output.stillInLists).toEqual(['Regulars']);
    expect((await schedule()).output.removedContacts).toEqual([SAM]);
    expect([numbersIn(list), texted()]).toEqual([[KIM], [KIM]]);
  });

  test('is reached by Remove From Lists', async () => {
    const { list, stop } = await setUp();
    expect((await stop({ removeFromLists: true })).output.removedFromLists).toEqual(['Regulars']);
    expect(numbersIn(list)).toEqual([KIM]);
  });

  test('keeps a stranger who has the ID of someone who is removed elsewhere', async () => {
    const { account, act, list, listOf, open, host } = await setUp();
    const other = listOf([]);
    other.add(new Map([[other.mobile, phone(2)]]), '7');

    const no = { listId: other.id, customId: '7', phoneNumber: phone(2), consentField: 'ok' };
    const rows = [{ ...no, record: { ok: 'no' }, removeWithoutConsent: true }];
    const { results } = await host.clock.through(syncContacts(open(), rows));
    const stopped = await act(actions.addToDoNotText, {
      phoneNumber: phone(2),
      removeFromLists: true,
    });

    expect([results[0].reasonCode, stopped.reasonCode]).toEqual(['shared_id', 'shared_id']);
    expect([deletesIn(account), numbersIn(list)]).toEqual([[], [KIM, SAM]]);
  });
});

test("a campaign whose list is not among the account's own deletes nobody, and sends nothing", async () => {
  const { account, act, send, listOf, texted } = withSends();
  const { id: listId } = listOf([KIM, SAM]);
  await act(actions.addToDoNotText, { phoneNumber: SAM });
  const row = { listId, name: 'Sent through the API, by hand', sender: 'FernCafe', message: 'Hi' };
  await act(actions.createCampaign, row);

  const { results } = await send('campaign', { listId, removeOptedOut: true });

  expect(results[0].reason).toMatch(/no contact was deleted/);
  expect([deletesIn(account), texted()]).toEqual([[], []]);
});

describe('Delete Contact, where another list has the ID', () => {
  function setUp(otherNumber) {
    const world = withSends();
    const lists = [KIM, otherNumber].map((number) => {
      const list = world.listOf([]);
      list.add(new Map([[list.mobile, number]]), '1001');
      return list;
    });
    const input = { listId: lists[0].id, customId: '1001' };
    const remove = (rulesVersion) => world.act(actions.deleteContact, input, { rulesVersion });
    return { ...world, remove, left: () => lists.flatMap(numbersIn) };
  }

  test('names the stranger who went too, in an older step', async () => {
    const { remove, left } = setUp(SAM);
    const { output } = await remove(4);
    expect(output).toMatchObject({ deleted: true, warningCodes: ['shared_id'] });
    expect(output.warning).toContain(`"1001" was also ${SAM} in List `);
    expect(left()).toEqual([]);
  });

  test('refuses in a new step', async () => {
    const { remove, left } = setUp(SAM);
    const result = await remove(5);
    expect(result).toMatchObject({ status: 'rejected', reasonCode: 'shared_id' });
    expect(result.reason).toContain(SAM);
    expect(left()).toEqual([KIM, SAM]);
  });

  test('deletes the same person from both, with no warning', async () => {
    const { remove, left } = setUp(KIM);
    expect([(await remove(5)).output.warning, left()]).toEqual([null, []]);
  });

  test("deletes nobody if that list can't be read", async () => {
    const { account, remove } = setUp(SAM);
    account.faults.add({ ...down('GET listitem/{id}/{id}'), skip: 1 });
    expect((await remove(4)).status).toBe('not_done');
    expect(writesIn(account)).toEqual([]);
  });
});

test("a repeat whose earlier job can't be read says so, as that job may have sent nothing", async () => {
  const { account, send, listOf } = withSends();
  const row = { to: KIM, sendOnceKey: 'order-1', rememberIn: listOf([]).id };
  await send('text', row);
  expect((await send('text', row)).results[0].warning).toBeNull();

  account.faults.add(down('GET campaignjob/{id}'));
  expect((await send('text', row)).results).toMatchObject([
    { status: 'skipped', reasonCode: 'repeat', warningCodes: ['not_checked'] },
  ]);
});
