import { actions, InputError, ProcessState } from 'sentlyplus-core/hosted';
import { TEST_NUMBERS } from '../../sandbox/settings';
import { phone, times, writesIn } from './data';
import { KIM, SAM } from './sends';
import { DAY, HOUR, MINUTE, statusesOf } from './simulated-host';

const NOTICE = { purpose: 'notice' };
const MONITOR = { normalState: 'up' };
const LOST_ANSWER = { endpoint: 'POST sms', kind: 'drop', afterWork: true };

/** What Send on Change must do with any store. `setUp` gives a world of `withChanges`. */
export function describeChanges(setUp) {
  test('a state goes when it differs from the last one told, also when it comes back', async () => {
    const { poll, heardBy } = setUp();
    await poll(['Friday', 'Friday', 'Saturday', 'Friday', 'friday '], NOTICE);
    expect(heardBy()).toEqual(['Now Friday', 'Now Saturday', 'Now Friday']);
  });

  test.each(['ok, full', 'ok; full', 'ok\nfull'])(
    'each of the Normal States %j needs no text',
    async (normalState) => {
      expect(await setUp().poll(['ok', 'full', 'empty'], { normalState })).toBe(
        'skipped skipped sent',
      );
    },
  );

  test('an alert goes, with a warning, though the expression in Changed At fails', async () => {
    const changedAt = new InputError('Changed At', 'the expression failed.');
    expect(await setUp().tell({ state: 'down', changedAt })).toMatchObject([
      { status: 'sent', warning: expect.stringContaining('having no Changed At') },
    ]);
  });

  test('the Normal State goes only after another, and is never repeated', async () => {
    const { poll, host } = setUp();
    expect(await poll(['up', 'down', 'down', 'up', 'up'], MONITOR)).toBe(
      'skipped sent skipped sent skipped',
    );
    host.pass(DAY);
    expect(await poll(['up'], MONITOR)).toBe('skipped');
  });

  test.each([
    [{}, 4 * HOUR],
    [{ repeatEvery: '' }, 4 * HOUR],
    [{ repeatEvery: '30 minutes', ...NOTICE }, 30 * MINUTE],
  ])('with %j, a state that lasts is told again after %i ms', async (settings, wait) => {
    const { tell, host } = setUp();
    const status = async () => (await tell({ state: 'down', ...settings }))[0].status;
    await status();
    host.pass(wait - MINUTE);
    expect(await status()).toBe('skipped');
    host.pass(MINUTE);
    expect([await status(), await status()]).toEqual(['sent', 'skipped']);
  });

  test.each([NOTICE, { repeatEvery: 'Never' }, { repeatEvery: 0 }])(
    'with %j, it never is',
    async (settings) => {
      const { poll, host } = setUp();
      await poll(['down'], settings);
      host.pass(400 * DAY);
      expect(await poll(['down'], settings)).toBe('skipped');
    },
  );

  test('each person and each thing has its own last state', async () => {
    const { tell } = setUp();
    await tell({ state: 'down' });
    const rows = [
      { state: 'down', to: [KIM, SAM] },
      { state: 'down', about: 'pump' },
    ];
    expect(statusesOf(await tell(rows))).toEqual(['skipped', 'sent', 'sent']);
  });

  test('several rows about one thing count as the last, so the run can be repeated', async () => {
    const { tell, heardBy } = setUp();
    const rows = ['paid', 'packed', 'shipped'];
    const [first] = await tell(rows);
    await tell(rows);
    expect([first.reasonCode, heardBy()]).toEqual(['too_late', ['Now shipped']]);
  });

  test.each([1, 2, 5])(
    'a run with no change for %i people writes nothing, in at most four requests',
    async (count) => {
      const { tell, account, host, optOut } = setUp();
      await optOut(phone(50));
      const row = { state: 'down', to: times(count, phone), ...NOTICE };
      await tell(row);
      await tell(row);
      let redisCalls = 0;
      const { redis } = host;
      const transport = (request) => {
        redisCalls++;
        expect(decodeURIComponent(request.body)).not.toMatch(/'(SET|DEL)'/);
        return redis.transport(request);
      };
      host.redis &&= { ...redis, transport };
      account.requests = [];

      expect(statusesOf(await tell(row))).toEqual(times(count, () => 'skipped'));
      const asked = account.requests.filter(({ endpoint }) => endpoint !== 'POST token');
      expect(writesIn(account)).toEqual([]);
      expect(asked.length + redisCalls).toBeLessThanOrEqual(4);
    },
  );

  describe('a text that provably did not go has told nobody', () => {
    test.each([true, false])('with no credits, and Check Credits %s', async (checkCredits) => {
      const { poll, account, heardBy } = setUp();
      const settings = { ...NOTICE, checkCredits };
      await poll(['Friday'], settings);
      account.settings.credits = 0;
      await poll(['Saturday'], settings);
      account.settings.credits = 100;

      expect(await poll(['Friday', 'Saturday'], settings)).toBe('skipped sent');
      expect(heardBy()).toEqual(['Now Friday', 'Now Saturday']);
    });

    test('also once the service has forgotten its job', async () => {
      const { poll, account, host } = setUp();
      const settings = { ...NOTICE, ...MONITOR, checkCredits: false };
      account.settings.credits = 0;
      await poll(['down', 'up'], settings);
      account.settings.credits = 100;
      host.pass(40 * DAY);
      expect(await poll(['up', 'down'], settings)).toBe('skipped sent');
    });

    test('when its request is refused', async () => {
      const { poll, account } = setUp();
      account.faults.add({ endpoint: 'POST sms', kind: 'rejectFirstRow' });
      expect(await poll(['down', 'up', 'down'], MONITOR)).toBe('rejected skipped sent');
    });
  });

  test.each([
    ['an alert goes again', {}, ['down', 'down'], 'sent skipped'],
    ['so does its all-clear', MONITOR, ['up', 'up'], 'sent skipped'],
    ['a notice does not', NOTICE, ['down'], 'unknown'],
    ['nor does the notice before it', NOTICE, ['slow'], 'unknown'],
    ['a new state goes', NOTICE, ['fixed', 'fixed'], 'sent skipped'],
  ])('after a text in doubt, %s', async (_what, settings, states, statuses) => {
    const { poll, account, host } = setUp();
    if (settings === NOTICE) await poll(['slow'], settings);
    account.faults.add(LOST_ANSWER);
    expect(await poll(['down'], settings)).toBe('unknown');

    const start = host.clock.now;
    expect(await poll(states, settings)).toBe(statuses);
    expect(host.clock.now - start).toBeLessThan(states.length * MINUTE + 5_000);
  });

  test('three copies at once in one process give one text', async () => {
    const { host, open, heardBy, startChange } = setUp();
    const process = new ProcessState();
    for (const state of ['down', 'up'])
      await host.clock.through(Promise.all(times(3, () => startChange(open({ process }), state))));
    expect(heardBy()).toEqual(['Now down', 'Now up']);
  });

  test('a change that is undone at once is told in its order', async () => {
    const { host, open, heardBy, startChange, poll } = setUp();
    await poll(['Friday']);
    const process = new ProcessState();
    await host.clock.through(
      Promise.all(['Saturday', 'Friday'].map((state) => startChange(open({ process }), state))),
    );
    expect(heardBy()).toEqual(['Now Friday', 'Now Saturday', 'Now Friday']);
  });

  test('a preview foretells the run, and changes nothing', async () => {
    const { poll, account } = setUp();
    await poll(['down']);
    account.requests = [];
    expect(await poll(['down', 'up', 'up'], {}, { dryRun: true })).toBe('skipped ready ready');
    expect([writesIn(account), await poll(['up'])]).toEqual([[], 'sent']);
  });

  describe('a text that waits for Sending Hours', () => {
    const EVENING = {
      ...NOTICE,
      sendingHours: '18:00-20:00',
      recipientTimeZone: 'Australia/Sydney',
      to: [KIM, SAM],
    };

    test('is not sent again, and gives way to a newer state for its own person', async () => {
      const { tell, poll, heardBy, host } = setUp();
      expect(await poll(['Friday', 'Friday'], EVENING)).toBe('sent skipped');
      const [{ warning }] = await tell({ ...EVENING, state: 'Saturday', to: KIM });
      host.pass(DAY);

      expect(warning).toMatch(/was waiting to send an earlier text about this, and was cancelled/);
      expect([heardBy(KIM), heardBy(SAM)]).toEqual([['Now Saturday'], ['Now Friday']]);
    });

    test('leaves nothing to tell if the state goes back before then', async () => {
      const { poll, heardBy, host } = setUp();
      await poll(['Friday'], NOTICE);
      const settings = { ...EVENING, to: KIM };
      expect(await poll(['Saturday', 'Friday'], settings)).toBe('sent skipped');
      host.pass(DAY);
      expect([await poll(['Friday'], settings), heardBy()]).toEqual(['skipped', ['Now Friday']]);
    });

    test('is cancelled once its person says no', async () => {
      const { tell, act, heardBy, host } = setUp();
      await tell({ ...EVENING, state: 'Friday' });
      await act(actions.addToDoNotText, { phoneNumber: KIM });
      const results = await tell({ ...EVENING, state: 'Friday' });
      host.pass(DAY);

      expect(results.map(({ reasonCode }) => reasonCode)).toEqual(['do_not_text', 'no_change']);
      expect([heardBy(KIM), heardBy(SAM)]).toEqual([[], ['Now Friday']]);
    });

    test('holds the newer one back while it can not be cancelled', async () => {
      const { poll, heardBy, account } = setUp();
      await poll(['Friday'], EVENING);
      account.faults.add({ endpoint: 'DELETE campaignjob/{id}', kind: 'rateLimit', times: 99 });
      expect(await poll(['Saturday'], EVENING)).toBe('not_sent');
      account.faults.clear();
      expect([await poll(['Saturday'], EVENING), heardBy()]).toEqual(['sent', ['Now Saturday']]);
    });
  });

  test.each([
    ['a state that was told', ['slow', 'slow']],
    ['the Normal State', ['up', 'up']],
  ])(
    'a later Changed At of %s outranks a late event, and is written once',
    async (_what, states) => {
      const { tell, account } = setUp();
      const at = (state, minute) =>
        tell({ state, changedAt: `2027-01-01T08:${minute}:00Z`, ...MONITOR });
      await at(states[0], 10);
      await at(states[1], 30);
      account.requests = [];
      await at(states[1], 30);

      expect(writesIn(account)).toEqual([]);
      expect(await at('down', 20)).toMatchObject([{ reasonCode: 'too_late' }]);
      expect(statusesOf(await at('down', 40))).toEqual(['sent']);
    },
  );

  test.each([{}, NOTICE])(
    'with %j, a number that the service refuses is just that',
    async (row) => {
      const { tell } = setUp();
      expect(await tell({ state: 'down', to: TEST_NUMBERS.rejected, ...row })).toMatchObject([
        { status: 'rejected', reasonCode: 'bad_number', warning: null },
      ]);
    },
  );

  test('with Changed At, an older event never follows a newer one', async () => {
    const { tell, heardBy } = setUp();
    const [older, newer, newest] = ['07', '08', '09'].map((hour, index) => ({
      state: ['paid', 'packed', 'shipped'][index],
      changedAt: `2027-01-01T${hour}:00:00Z`,
    }));
    await tell(newer);
    expect(await tell(older)).toMatchObject([{ status: 'skipped', reasonCode: 'too_late' }]);
    await tell([newest, older]);
    expect(heardBy()).toEqual(['Now packed', 'Now shipped']);
  });
}
