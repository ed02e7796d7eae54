import { actions, runRows } from 'sentlyplus-core/hosted';
import { JobStatus } from '../../../sandbox/store';
import { NOW, setUp } from '../../support/core';
import { LIST_ID, phone, requestsTo, times, writesIn } from '../../support/data';
import { KIM, KINDS_OF_SEND, SAM, withSends } from '../../support/sends';
import { DAY, statusesOf } from '../../support/simulated-host';

const STRICT = { strictChecks: true };

describe('a campaign', () => {
  test('to lists A and B with Allow Duplicates, and then to B, reaches B once', async () => {
    const { send, texted } = withSends();
    const row = { allowDuplicates: true, repeatWindowMinutes: 10 };
    await send(
      'campaign',
      [KIM, SAM].map((to) => ({ ...row, to })),
    );

    expect(statusesOf((await send('campaign', { ...row, to: SAM })).results)).toEqual(['skipped']);
    expect(texted()).toEqual([KIM, SAM]);
  });

  test('that version 0.3 remembered under its row number is still a repeat', async () => {
    const { send, texted, host } = withSends();
    const step = host.addStep();
    const row = { allowDuplicates: true, repeatWindowMinutes: 600 };
    await send(
      'campaign',
      [SAM, SAM].map((to) => ({ ...row, to })),
      { step },
    );
    texted();
    // What is left is the entry that a campaign in row 2 made then.
    const { entries } = step.store.store;
    for (const entry of entries) if (/ text .* now 0 /.test(entry)) entries.delete(entry);

    await send(
      'campaign',
      [KIM, SAM].map((to) => ({ ...row, to })),
      { step },
    );
    expect(texted()).toEqual([KIM]);
  });

  test('names all whom it cannot leave out, but nobody who is unsubscribed in its list', async () => {
    const { send, listOf } = withSends();
    const list = listOf([KIM, '+6581234567', '+447400123456', '+6581234568']);
    list.items[3].unsubscribed = true;
    const { problem } = await send('campaign', { listId: list.id, allowedCountries: 'AU' });

    expect(problem.message).toMatch(
      /nothing was sent.* 2 contacts outside AU: \+6581234567, \+447400123456\.$/,
    );
  });

  test('that went is a repeat, though its list has since gained a forbidden number', async () => {
    const { send, listOf } = withSends();
    const list = listOf([KIM]);
    const row = { listId: list.id, allowedCountries: 'AU', sendOnceKey: 'spring' };
    await send('campaign', row);
    list.add(new Map([[list.mobile, '+6581234567']]));

    expect(await send('campaign', row)).toMatchObject({
      results: [{ status: 'skipped' }],
      problem: undefined,
    });
  });

  test('reads its list only for a safeguard that needs it, and once for all rows', async () => {
    const { send, account } = withSends();
    await send('campaign', { skipOptedOut: true, maxRecipients: 5, sendingHours: '09:00-20:00' });
    expect(requestsTo(account, 'GET listitem/{id}')).toEqual([]);

    await send(
      'campaign',
      times(50, () => ({ mobileOnly: true, allowedCountries: 'AU' })),
    );
    expect(requestsTo(account, 'GET listitem/{id}').length).toBeLessThanOrEqual(2);
  });

  test('with Sending Hours and no time zone is refused, with the way to set one', async () => {
    const { send, texted } = withSends();
    const options = { timeZone: undefined, howToSetZone: 'Open Settings.' };
    const { problem } = await send('campaign', { sendingHours: '09:00-20:00' }, options);

    expect(problem.message).toMatch(/Sending Hours: .* Open Settings\. Or set Recipient Time Zone/);
    expect(texted()).toEqual([]);
  });

  test('in a preview counts for the Daily Limit of the next row', async () => {
    const { send } = withSends();
    const rows = ['Hello', 'Hi'].map((message) => ({ message, dailyLimit: 3 }));

    expect(statusesOf((await send('campaign', rows, { dryRun: true })).results)).toEqual([
      'ready',
      'not_sent',
    ]);
    expect(statusesOf((await send('campaign', rows)).results)).toEqual(['sent', 'not_sent']);
  });
});

describe('Check Credits', () => {
  const row = { checkCredits: true, name: 'Spring' };
  const names = ({ store }) => store.visibleCampaigns().map(({ name }) => name);

  test('deletes no campaign that the step did not make', async () => {
    const { send, account } = withSends();
    account.settings.credits = 0;
    await send('job', row);
    expect(names(account)).toHaveLength(2);
  });

  test('keeps the campaign and the key of a job that failed after it may have sent some', async () => {
    const { send, account } = withSends();
    function onRequest(handle) {
      for (const job of account.store.jobs.values())
        Object.assign(job, { status: JobStatus.failed, failureReason: 1 });
      return handle();
    }
    await send('campaign', { ...row, sendOnceKey: 'a' }, { onRequest });

    expect(names(account)).toContain('Spring');
    expect((await send('campaign', { ...row, sendOnceKey: 'a' })).results[0].status).toBe(
      'skipped',
    );
  });

  test.each(['text', 'campaign'])('does not wait for a %s that is scheduled', async (kind) => {
    const { send, account } = withSends();
    await send(kind, { ...row, sendAt: new Date(NOW + DAY) });
    expect(requestsTo(account, 'GET campaignjob/{id}')).toEqual([]);
  });
});

describe('dryRun', () => {
  test('makes a preview of sendBulk', async () => {
    const { client, sandbox } = setUp();
    const { results } = await client.sendBulk([{ sender: 'FernCafe', to: KIM, message: 'Hi' }], {
      dryRun: true,
    });

    expect(results).toMatchObject([{ status: 'ready', segments: 1, jobId: null }]);
    expect(writesIn(sandbox)).toEqual([]);
  });

  test('foretells that a bad row stops the others', async () => {
    const { send } = withSends();
    for (const dryRun of [true, false]) {
      const { results } = await send(
        'text',
        { to: [KIM, 'nobody'] },
        { dryRun, stopOnError: true },
      );
      expect(statusesOf(results)).toEqual(['not_sent', 'rejected']);
    }
  });

  test.each([
    ['deleteList', { listId: LIST_ID }],
    ['deleteContact', { listId: LIST_ID, customId: 'crm-1' }],
    ['createCampaign', { listId: LIST_ID, name: 'New', message: 'Hi', sender: 'FernCafe' }],
    ['apiRequest', { method: 'POST', url: '/sms', body: '{}' }],
    ['addToDoNotText', { phoneNumber: KIM }],
    ['removeFromDoNotText', { phoneNumber: KIM }],
    ['revokeToken', {}],
  ])('is refused by %s', async (name, input) => {
    const { run, sandbox } = setUp();
    const { problem } = await runRows(run({ dryRun: true }), actions[name], [input]);

    expect(problem.message).toMatch(/Preview Only: this step has no preview/);
    expect(writesIn(sandbox)).toEqual([]);
  });
});

describe.each(KINDS_OF_SEND)('Strict Checks, for a %s,', (kind) => {
  test.each([
    [{ allowedCountries: [] }, /Allowed Countries: .* left empty/],
    [{ maxRecipients: null }, /Max Recipients: .* left empty/],
    [{ rememberIn: ' ' }, /Remember In: .* left empty/],
    [{ message: 'See you on Invalid DateTime.' }, /Message: .*"Invalid DateTime"/],
    ...(kind === 'reminder' ? [] : ['order-', 'order-undefined', 'Shipped #']).map(
      (sendOnceKey) => [{ sendOnceKey }, /Send Once Key: .* lacks its ID/],
    ),
  ])('refuse %j, which goes without them', async (row, words) => {
    const { send, texted } = withSends();
    expect((await send(kind, row, STRICT)).problem.message).toMatch(words);
    expect(texted()).toEqual([]);

    await send(kind, row);
    expect(texted()).toEqual([KIM, SAM]);
  });

  test('let a raw time stamp go, with a warning', async () => {
    const { results } = await withSends().send(
      kind,
      { message: 'At 2026-12-24T22:30:00Z' },
      STRICT,
    );
    expect(results[0]).toMatchObject({
      status: 'sent',
      warning: expect.stringMatching(/time stamp/),
    });
  });
});

test.each(['shipped 1042', 'welcome', 'V1StGXR8_Z5jdHi6B-my-', 'annulled-7'])(
  'Strict Checks take the key %s',
  async (sendOnceKey) => {
    expect((await withSends().send('text', { sendOnceKey }, STRICT)).problem).toBeUndefined();
  },
);

test('two spellings of one mobile are one person, and hold back nobody else', async () => {
  const { send, listOf, texted } = withSends();
  const to = ['+5491123456789', '+541123456789', phone(2)];
  const { results } = await send('text', { to, sendOnceKey: 'a', rememberIn: listOf([]).id });

  expect(statusesOf(results)).toEqual(['sent', 'skipped', 'sent']);
  expect(texted()).toHaveLength(2);
});

describe.each(['text', 'reminder'])('input in doubt, in a %s', (kind) => {
  const note = 'Wren Hallow\n0491 570 158\n\nFern Physio\n0491 570 157';
  const time =
    kind === 'text'
      ? { sendAt: '2027-01-10T20:00:00.0000000' }
      : { eventTime: '2027-01-10T20:00:00.0000000' };

  test.each([[{ to: note, defaultCountry: 'AU' }], [time]])(
    '%j is refused with Strict Checks, and else goes with a warning',
    async (row) => {
      const { send, account } = withSends();
      expect((await send(kind, row, STRICT)).problem).toBeDefined();
      expect(account.store.jobs.size).toBe(0);
      expect((await send(kind, row)).results.at(-1)).toMatchObject({
        status: 'sent',
        warning: expect.any(String),
      });
    },
  );
});

describe.each(['text', 'campaign', 'job'])('a %s whose key has lost its date', (kind) => {
  const row = { sendOnceKey: 'order 1042 Invalid DateTime' };
  const WORDS = /Send Once Key: .* lacks its date/;

  test('is refused in a new step', async () => {
    const { send, texted } = withSends();
    expect((await send(kind, { ...row, purpose: 'notice' })).problem.message).toMatch(WORDS);
    expect(texted()).toEqual([]);
  });

  test.each([
    ['as an alert', { purpose: 'alert' }, {}],
    ['under the rules of version 4', {}, { rulesVersion: 4 }],
  ])('goes with a warning %s', async (_, more, options) => {
    const { send, texted } = withSends();
    expect((await send(kind, { ...row, ...more }, options)).results[0].warning).toMatch(WORDS);
    expect(texted()).toEqual([KIM, SAM]);
  });
});
