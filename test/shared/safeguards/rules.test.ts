import { actions, previewSend, runRows } from 'sentlyplus-core/hosted';
import { TEST_NUMBERS } from '../../../sandbox/settings';
import { NOW, setUp } from '../../support/core';
import {
  countBy,
  LIST_ID,
  phone,
  requestsTo,
  textedNumbers,
  times,
  writesIn,
} from '../../support/data';

const row = (more) => ({ to: phone(0), message: 'Hi', sender: 'FernCafe', ...more });
const toList = (more) => ({ listId: LIST_ID, message: 'Hi', sender: 'FernCafe', ...more });
const statuses = ({ results }) => results.map(({ status }) => status);

test.each([
  [{ allowedCountries: 'US' }, '+12025550143', 'sent'],
  [{ allowedCountries: 'US' }, '+18765550143', /^Allowed Countries: .* of JM/],
  [{ allowedCountries: ['US'] }, '+14165550143', /^Allowed Countries: .* of CA/],
  [{ allowedCountries: 'nz; Australia' }, '+61491570156', 'sent'],
  [{ allowedCountries: 'AU' }, '+881612345678', /^Allowed Countries: .* no country/],
  [{ allowedCountries: 'AU, Atlantis' }, '+61491570156', /^Allowed Countries: "Atlantis"/],
  [{ allowedCountries: [] }, '+18765550143', 'sent'],
  [{ mobileOnly: true }, '+61491570156', 'sent'],
  [{ mobileOnly: true }, '+12025550143', 'sent'],
  [{ mobileOnly: true }, '+61255501234', /^Mobile Numbers Only: .* a landline/],
  [{ mobileOnly: 'Yes' }, '+449098790123', /premium-rate/],
  [{ mobileOnly: true }, '+19005550143', /premium-rate/],
  [{ mobileOnly: true }, '+611300975707', /shared-cost/],
  [{ mobileOnly: true }, '+447012345678', /service number/],
  [{ mobileOnly: true }, '+881612345678', /satellite/],
  [{ mobileOnly: true }, '+80012345678', /satellite or international/],
  [{}, '+449098790123', 'sent'],
])('%j and %s: %s, in a send and in its preview', async (options, to, expected) => {
  const { client, sandbox, run } = setUp();
  const [previewed] = (await previewSend(run(), [row({ to, ...options })])).results;
  const [result] = (await client.sendBulk([row({ to, ...options })])).results;

  const isSent = expected === 'sent';
  expect(result).toMatchObject(
    isSent ? { status: 'sent' } : { status: 'rejected', reason: expect.stringMatching(expected) },
  );
  expect(previewed).toMatchObject({ status: isSent ? 'ready' : 'rejected', reason: result.reason });
  expect(textedNumbers(sandbox)).toEqual(isSent ? [to] : []);
});

test('a text to a landline goes with a warning, where landlines are allowed', async () => {
  const { results } = await setUp().client.sendBulk([
    row({ to: '(02) 5550 1234', defaultCountry: 'AU' }),
  ]);
  expect(results).toMatchObject([{ status: 'sent', warning: expect.stringContaining('landline') }]);
});

test('a run past Max Recipients sends nothing at all; repeats and bad rows do not count', async () => {
  const { client, sandbox } = setUp();
  const rows = (count) =>
    [...times(count, phone), phone(0), 'n/a'].map((to) => row({ to, maxRecipients: '150' }));
  const { results } = await client.sendBulk(rows(151));

  expect(results[0].reason).toMatch(
    /^Max Recipients: this run has 151 recipients, and the limit is 150/,
  );
  expect(writesIn(sandbox)).toEqual([]);
  expect(countBy((await client.sendBulk(rows(150))).results, 'status')).toEqual({
    sent: 150,
    skipped: 1,
    rejected: 1,
  });
});

test("Max Recipients counts a campaign's subscribed contacts", async () => {
  const { act, list, sandbox } = setUp();
  await expect(act(actions.sendToList, toList({ maxRecipients: 3 }))).rejects.toThrow(
    /has 4 recipients.* is 3/,
  );
  await expect(act(actions.scheduleJob, { campaignId: 1, maxRecipients: 3 })).rejects.toThrow(
    'Max Recipients',
  );
  expect(await act(actions.previewCampaign, toList({ maxRecipients: 3 }))).toMatchObject([
    { reason: expect.stringContaining('Max Recipients') },
  ]);
  expect(writesIn(sandbox)).toEqual([]);
  list.item('crm-1').unsubscribed = true;
  expect(await act(actions.sendToList, toList({ maxRecipients: 3 }))).toHaveLength(1);
});

test.each(['direct', 'campaign'])(
  'whoever opted out through a %s text is skipped',
  async (through) => {
    const { client, sandbox } = setUp();
    const to = [TEST_NUMBERS.unsubscribes, TEST_NUMBERS.fails];
    await (through === 'direct' ? client.sendBulk([row({ to })]) : client.jobs.schedule(1));
    sandbox.advance(5);
    const { results } = await client.sendBulk([row({ to, skipOptedOut: true })]);

    expect(results).toMatchObject([
      { status: 'skipped', reason: expect.stringMatching(/^Skip Opted Out/) },
      { status: 'sent' },
    ]);
  },
);

test('when the opt-outs cannot be read, nobody is texted', async () => {
  const { client, sandbox } = setUp();
  sandbox.faults.add({ kind: 'serverError', endpoint: 'GET campaignjob', times: 9 });
  expect(statuses(await client.sendBulk([row({ skipOptedOut: true })]))).toEqual(['not_sent']);
  expect(writesIn(sandbox)).toEqual([]);
});

test("with separate jobs, one person's reminder is cancelled alone", async () => {
  const { client, sandbox, act } = setUp();
  const { results } = await client.sendBulk([
    row({ to: times(3, phone), sendAt: '2027-01-12T09:00Z', separateJobs: true }),
  ]);
  await act(actions.cancelJob, { jobId: results[1].jobId });
  expect(sandbox.store.texts.map(({ status }) => status)).toEqual([
    'scheduled',
    'cancelled',
    'scheduled',
  ]);
});

describe('the same text at two times', () => {
  const TIMES = ['2027-01-12T09:00:00Z', '2027-01-12T09:01:00Z', '2027-01-12T09:00:00.040Z', 'now'];

  test('is two texts, unless the times differ only by a moment', async () => {
    const report = await setUp().client.sendBulk(TIMES.map((sendAt) => row({ sendAt })));
    expect(statuses(report)).toEqual(['sent', 'sent', 'skipped', 'sent']);
  });

  test('is two campaigns', async () => {
    const { run, sandbox } = setUp();
    const report = await runRows(
      run(),
      actions.sendToList,
      TIMES.map((sendAt) => toList({ sendAt })),
    );
    expect(statuses(report)).toEqual(['done', 'done', 'skipped', 'done']);
    expect(sandbox.store.jobs.size).toBe(3);
  });

  test('is still one campaign in a late retry, where a worked-out time has moved', async () => {
    const { run, sandbox, clock } = setUp();
    const journal = {};
    sandbox.faults.add({ kind: 'drop', endpoint: 'POST campaignjob', afterWork: true });
    for (let tries = 0; tries < 2; tries++) {
      const sendAt = new Date((clock.now += 300_000) + 3_600_000);
      await runRows(
        run({ journal }),
        actions.sendToList,
        times(3, () => toList({ sendAt })),
      );
    }
    expect(sandbox.store.jobs.size).toBe(1);
  });
});

test('a direct text past the end of the month is warned of, with the campaign route', async () => {
  const rows = ['2027-01-31T09:00Z', '2027-02-01T09:00Z'].map((sendAt) => row({ sendAt }));
  const { results } = await setUp().client.sendBulk(rows);
  expect(results.map(({ warning }) => warning)).toEqual([
    null,
    expect.stringMatching(/end of the month.*Send to a List/),
  ]);
});

test("clientDate is the run's local time", async () => {
  const { client, sandbox } = setUp();
  await client.sendBulk([row()], { timeZone: 'Australia/Sydney' });
  expect(new Date(NOW).getUTCHours()).toBe(0);
  expect(requestsTo(sandbox, 'POST sms')[0].body.clientDate).toMatch(/^2027-01-10T11:00:00/);
});

test.each([
  ['Hi undefined', 'sent'],
  ['Hi {{ $json.name }}', 'sent'],
  ['Fern &amp; Ash', 'sent'],
])('%j goes unchanged, with a warning', async (message, status) => {
  const { results } = await setUp().client.sendBulk([row({ message })]);
  expect(results).toMatchObject([{ status, message, warning: expect.any(String) }]);
});

test('an empty row is skipped, and stops nothing', async () => {
  const rows = [
    row(),
    row({ to: '', message: ' ' }),
    row({ to: '+61', isBlankRecord: true }),
    row({ to: phone(1) }),
  ];
  const report = await setUp().client.sendBulk(rows, { stopOnError: true });
  expect(statuses(report)).toEqual(['sent', 'skipped', 'skipped', 'sent']);
  expect(report.problem).toBeUndefined();
});

test('a reference travels in the callback URL, and only equal ones share a request', async () => {
  const { client, sandbox } = setUp();
  const callbackUrl = 'https://example.com/hook?a=1';
  const rows = ['a&b', 'a&b', 7].map((reference, index) =>
    row({ to: phone(index), callbackUrl, reference }),
  );
  const { results } = await client.sendBulk([...rows, row({ to: phone(3), reference: 'lost' })]);

  expect(requestsTo(sandbox, 'POST sms').map(({ body }) => body.callbackUrl)).toEqual([
    `${callbackUrl}&reference=a%26b&sently=1`,
    `${callbackUrl}&reference=7&sently=1`,
    undefined,
  ]);
  expect(results[3]).toMatchObject({
    reference: 'lost',
    warning: expect.stringContaining('Set Callback URL'),
  });
});
