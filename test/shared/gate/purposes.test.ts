import { actions, ProcessState, syncContacts, withoutWaysOut } from 'sentlyplus-core/hosted';
import { inOwnPart } from '../../../shared/memory';
import { NOW, setUp } from '../../support/core';
import { LIST_ID, phone, requestsTo, times } from '../../support/data';
import { KIM, SAM, withSends } from '../../support/sends';
import { DAY, HOUR, MINUTE, statusesOf } from '../../support/simulated-host';

// The rules that come with a purpose. test/support/purposes.ts has the table of what each one starts with.

const NOTICE = { purpose: 'notice', to: KIM };
const statuses = async (report) => statusesOf((await report).results);

describe('another key is another text', () => {
  test.each([
    ['placed  1002', 'placed 1002'],
    ['placed 1002', 'placed  1002'],
  ])('but %j and %j are one key', async (...keys) => {
    const { send, texted } = withSends();
    for (const sendOnceKey of keys) await send('text', { ...NOTICE, sendOnceKey });
    expect(texted()).toEqual([KIM]);
  });

  test.each([
    [' ', 40, 'sent'],
    ['  ', 20, 'sent'],
    ['  ', 21, 'rejected'],
  ])(
    'with %j in each key, %i orders of one person in a list are %s',
    async (gap, count, status) => {
      const { client, sandbox } = setUp();
      const rememberIn = sandbox.store.addList('Memory').id;
      const rows = times(count, (index) => ({
        ...NOTICE,
        sender: 'FernCafe',
        message: `Order ${index} is ready.`,
        sendOnceKey: `order${gap}${index}`,
        rememberIn,
      }));
      expect(await statuses(client.sendBulk(rows))).toEqual(times(count, () => status));
    },
  );

  const orders = ['order 1', 'order 2'].map((sendOnceKey) => ({ sendOnceKey, to: KIM }));

  test.each([
    ['notice', ['sent', 'sent']],
    [undefined, ['sent', 'skipped']],
  ])('with the purpose %s, in one run and in two: %j', async (purpose, expected) => {
    const rows = orders.map((row) => ({ ...row, purpose, repeatWindowMinutes: 10 }));
    expect(await statuses(withSends().send('text', rows))).toEqual(expected);

    const { send } = withSends();
    const inTurn = [await statuses(send('text', rows[0])), await statuses(send('text', rows[1]))];
    expect(inTurn.flat()).toEqual(expected);
  });

  test('but a list gets the same words once in a run', async () => {
    const rows = orders.map((row) => ({ ...row, purpose: 'offer' }));
    expect(await statuses(withSends().send('campaign', rows))).toEqual(['sent', 'skipped']);
  });

  test.each([2, 60])(
    'and not again when those %i rows are sorted, or more are added',
    async (count) => {
      const { send, texted } = withSends();
      const rowOf = (index) => ({ purpose: 'offer', to: KIM, sendOnceKey: `sale ${index}` });
      const rows = times(count, (index) => rowOf(index + 1));
      const first = await send('campaign', rows);
      await send('campaign', rows.toReversed());
      await send('campaign', [rowOf(0), ...rows.slice(1)]);

      expect(first.results[0]).toMatchObject({ status: 'sent', warning: null });
      expect(texted()).toEqual([KIM]);
    },
  );
});

describe.each(['campaign', 'job'])('a %s for each row, to one list', (kind) => {
  const rows = (more) =>
    ['Hi Ana', 'Hi Bo'].map((message) => ({ purpose: 'offer', message, ...more }));

  test.each([{}, { dryRun: true }, { stopOnError: true }])(
    'sends none of them with %j',
    async (options) => {
      const { send, texted } = withSends();
      const { results, problem } = await send(kind, rows(), options);

      expect(statusesOf(results)).toEqual(['rejected', 'rejected']);
      expect(problem.message).toMatch(/different words for one list.* merge tag such as \*\|/);
      expect(texted()).toEqual([]);
    },
  );

  test('is refused before a key is looked at', async () => {
    const { send, texted } = withSends();
    const keyed = rows({ sendOnceKey: 'news' });
    expect(await statuses(send(kind, keyed))).toEqual(['rejected', 'rejected']);
    await send(kind, keyed[0]);
    expect(await statuses(send(kind, keyed))).toEqual(['rejected', 'rejected']);
    expect(texted()).toEqual([KIM, SAM]);
  });

  test.each([
    ['Allow Duplicates', rows({ allowDuplicates: true })],
    ['other times', rows().map((row, at) => ({ ...row, sendAt: new Date(NOW + (at + 1) * HOUR) }))],
    ['other lists', rows().map((row, at) => ({ ...row, to: phone(at) }))],
  ])('goes with %s', async (_what, given) => {
    expect(await statuses(withSends().send(kind, given))).toEqual(['sent', 'sent']);
  });

  test('goes with a warning when it has no purpose', async () => {
    const { results } = await withSends().send(kind, rows({ purpose: undefined }));
    expect(results).toMatchObject(
      times(2, () => ({ status: 'sent', warningCodes: ['bad_message'] })),
    );
  });
});

test.each([
  ['offer', ['Given Name'], 'rejected', null],
  ['notice', ['contact', 'FNAME'], 'rejected', null],
  ['offer', ['company_name', 'first_visit', '0'], 'sent', null],
  ['offer', ['name'], 'sent', expect.stringContaining('*|First Name|*')],
  ['offer', ['visits'], 'sent', expect.stringContaining('*|Visits|*')],
  // Staff are told of a customer by name.
  ['alert', ['first_name'], 'sent', expect.stringContaining('*|First Name|*')],
])(
  '%s to a list with a First Name, made from %j, is %s',
  async (purpose, mappedFields, status, warning) => {
    const row = { purpose, listId: LIST_ID, mappedFields };
    expect((await withSends().send('campaign', row)).results).toMatchObject([{ status, warning }]);
  },
);

describe('a job that fails for credits after its run has ended', () => {
  async function failLater(kind, row) {
    const world = withSends();
    const given = { sendOnceKey: 'spring', sendAt: new Date(NOW + HOUR), to: KIM, ...row };
    const [first] = (await world.send(kind, given)).results;
    world.account.settings.credits = 0;
    world.host.pass(2 * HOUR);
    world.account.settings.credits = 10;
    const again = async () => (await world.send(kind, { ...given, sendAt: undefined })).results[0];
    return { ...world, first, again };
  }

  test.each(['campaign', 'job'])("frees a %s's key, in n8n with no Redis", async (kind) => {
    const { again, texted } = await failLater(kind, { purpose: 'offer' });
    expect([(await again()).status, (await again()).status]).toEqual(['sent', 'skipped']);
    expect(texted()).toEqual([KIM]);
  });

  test.each([
    ['text', 'notice'],
    ['text', undefined],
    ['campaign', undefined],
  ])("is named when n8n's database skips the %s, with the purpose %s", async (kind, purpose) => {
    const { first, again } = await failLater(kind, { purpose });
    expect(await again()).toMatchObject({
      status: 'skipped',
      warningCodes: ['no_credits'],
      warning: expect.stringContaining(`Job ${first.jobId} failed for lack of credits`),
    });
  });

  test('is not named if a run saw it fail, as that run freed its texts', async () => {
    const { send, account } = withSends();
    const process = new ProcessState();
    const notice = async (sendOnceKey, options = { process }) =>
      (await send('text', { ...NOTICE, sendOnceKey, checkCredits: true }, options)).results[0];
    await notice('order 1');
    account.settings.credits = 0;
    expect(await notice('order 2')).toMatchObject({ reasonCode: 'no_credits' });

    expect(await notice('order 1', { process: new ProcessState() })).toMatchObject({
      warningCodes: ['no_credits'],
    });
    expect(await notice('order 1')).toMatchObject({ status: 'skipped', warningCodes: [] });
  });

  test('is not named for a text if it was a campaign, even one that is deleted', async () => {
    const { send, account, first } = await failLater('campaign', {});
    account.store.campaigns.delete(first.campaignId);
    await send('text', NOTICE);
    expect((await send('text', NOTICE)).results).toMatchObject([
      { status: 'skipped', warning: null },
    ]);
  });
});

describe("an n8n step's campaigns in the automatic list", () => {
  const OFFER = { purpose: 'offer', sendOnceKey: 'spring' };

  test("don't hold back another step's, or a Zap's", async () => {
    const { send, host } = withSends();
    const steps = [
      host.addStep(),
      host.addStep(),
      { ...host.addStep('zapier'), hasAutomaticList: true },
    ];
    const seen = [];
    for (const step of [...steps, ...steps])
      seen.push(...(await statuses(send('campaign', OFFER, { step }))));
    expect(seen).toEqual([...times(3, () => 'sent'), ...times(3, () => 'skipped')]);
  });

  test('keep their spelling, as later releases have to find them', () => {
    const identities = [{ kind: 'key', id: 'key list-1 spring', holdsBack: true }];
    expect(inOwnPart('flow node', { listId: 'list-1', identities })).toMatchObject({
      phoneNumber: '+12025550154',
      identities: [{ id: 'flow node key list-1 spring' }],
    });
  });

  test('are all remembered in a run to 60 lists', async () => {
    const { send } = withSends();
    const rows = times(60, (index) => ({ ...OFFER, to: phone(index) }));
    expect((await send('campaign', rows)).results.filter(({ warning }) => warning)).toEqual([]);
    expect(new Set(await statuses(send('campaign', rows)))).toEqual(new Set(['skipped']));
  });
});

describe("a text that the month's end may clear", () => {
  test('is refused with the way on, and one within the month goes', async () => {
    const rows = [20, 23].map((days) => ({ ...NOTICE, sendAt: new Date(NOW + days * DAY) }));
    const { results } = await withSends().send('text', rows);

    expect(results).toMatchObject([
      { status: 'sent' },
      { reasonCode: 'bad_time', reason: expect.stringMatching(/^Send At: .* Use Send Reminders/) },
    ]);
  });

  test('is refused if Sending Hours put it there, and goes when it is run again then', async () => {
    const { send, host, texted } = withSends();
    const offer = { purpose: 'offer', to: KIM, recipientTimeZone: 'Australia/Sydney' };
    host.pass(21 * DAY + 11 * HOUR);
    expect((await send('text', offer)).problem.message).toMatch(
      /Sending Hours: they next open on Mon 1 Feb 2027, 09:00 .* Run this again then/,
    );
    host.pass(11 * HOUR);
    await send('text', offer);
    expect(texted()).toEqual([KIM]);
  });
});

test("one bad number does not hold up another person's no in a sync", async () => {
  const { host, open, account } = withSends();
  const list = account.store.lists.get(LIST_ID);
  const consent = { consentField: 'sms', removeWithoutConsent: true, listId: LIST_ID };
  const rows = [
    { ...consent, phoneNumber: '12', record: { sms: 'yes' } },
    { ...consent, phoneNumber: '+61491570156', customId: 'crm-1', record: { sms: 'no' } },
  ];
  const sync = (rulesVersion) =>
    host.clock.through(syncContacts(open({ rulesVersion, stopOnError: true }), rows));

  expect(await statuses(sync(4))).toEqual(['rejected', 'not_done']);
  const { results, problem } = await sync(5);
  expect([statusesOf(results), problem.row]).toEqual([['rejected', 'removed'], 1]);
  expect(list.item('crm-1')).toBeUndefined();
});

test("a notice saves an opt-out from the month's end, though it goes to that person", async () => {
  const { send, host, account, texted } = withSends();
  await send('text', { purpose: 'offer', to: KIM, sendingHours: 'any' });
  texted();
  expect(account.optOut(account.store.texts[0])).toBe(true);
  await send('text', NOTICE);
  host.pass(30 * DAY);

  expect(await statuses(send('text', { purpose: 'offer', to: KIM }))).toEqual(['skipped']);
});

test("a notice to a list says that the service leaves out the list's own unsubscribes", async () => {
  const { send, optOut } = withSends();
  const list = await optOut(KIM);
  list.add(new Map([[list.mobile, SAM]]));
  const { results } = await send('campaign', { purpose: 'notice', listId: list.id });

  expect(results).toMatchObject([{ recipientCount: 1, warningCodes: ['opted_out'] }]);
});

test('an alert reads no jobs, and makes no pause', async () => {
  const { send, host, account } = withSends();
  const timeOf = async (purpose) => {
    const start = host.clock.now;
    await send('text', { purpose, to: KIM }, { latencyMs: 0 });
    return host.clock.now - start;
  };
  expect(await timeOf('alert')).toBe(0);
  expect(requestsTo(account, 'GET campaignjob')).toEqual([]);
  expect(await timeOf('notice')).toBeGreaterThan(0);
});

test('a retry of a crashed execution does not send an alert again', async () => {
  const { send, host, texted } = withSends();
  const alert = { purpose: 'alert', to: KIM };
  await send('text', alert, { execution: 'one' });
  host.pass(11 * MINUTE);
  await send('text', alert, { execution: 'one', isRetry: true });
  expect(texted()).toEqual([KIM]);
});

describe('what a model is told', () => {
  const LIFTS =
    /anyway|turn (on|off|this)|raise|allow (its|their|dup)|another key|to 0|remove from|rename/i;
  const twice = (row) => async (world, kind) => (
    await world.send(kind, row),
    world.send(kind, row)
  );
  const once = (row) => (world, kind) => world.send(kind, row);
  const blocked = async (world, kind) => {
    await world.act(actions.addToDoNotText, { phoneNumber: SAM });
    return world.send(kind, {});
  };

  test.each(
    Object.entries({
      window: twice({ repeatWindowMinutes: 10 }),
      key: twice({ sendOnceKey: 'a' }),
      duplicate: (world, kind) =>
        world.send(
          kind,
          kind === 'text' ? [{}, {}] : ['A', 'B'].map((message) => ({ message, purpose: 'offer' })),
        ),
      blocked,
      maxRecipients: once({ maxRecipients: 1 }),
      maxSegments: once({ message: 'Long. '.repeat(40), maxSegments: 1 }),
      dailyLimit: once({ dailyLimit: 1 }),
      allowedCountries: once({ allowedCountries: ['NZ'] }),
      mobileOnly: once({ to: '+61255501234', mobileOnly: true }),
    }).flatMap(([name, run]) => ['text', 'campaign'].map((kind) => [name, kind, run])),
  )('of %s, for a %s, has no way to lift it', async (_name, kind, run) => {
    const { reason } = (await run(withSends(), kind)).results.at(-1);
    expect(reason).toMatch(LIFTS);
    expect(withoutWaysOut(reason)).not.toMatch(LIFTS);
    expect(withoutWaysOut(reason)).toMatch(/[^,] ?\S\.$/);
  });
});
