import { DateTime } from 'luxon';
import { TEST_NUMBERS } from '../../sandbox/settings';
import {
  countBy,
  LIST_ID,
  phone,
  requestsTo,
  textedNumbers,
  times,
  writesIn,
} from '../support/data';
import { expectLikeSample, stepOf, useZapier } from '../support/zapier';

const zap = useZapier();
const text = (more) => ({ to: phone(0), message: 'Hi', sender_id: 'FernCafe', ...more });
const toList = (more) => ({ list_id: LIST_ID, message: 'Hi', sender_id: 'FernCafe', ...more });
const memory = () => ({ remember_in: zap.sandbox.store.addList('Memory').id });
const attempt = (...step) => zap.perform(...step).catch((error) => ({ status: error.name, error }));

/** Zapier gives each run a process of its own, so these share nothing but the account. */
function inOwnProcess(inputData) {
  let [app, createAppTester] = [];
  jest.isolateModules(() => ({ app } = jest.requireActual('../../zapier/app')));
  ({ createAppTester } = jest.requireActual('zapier-platform-core'));
  return () =>
    createAppTester(app)(app.creates.send_sms.operation.perform, {
      authData: zap.authData,
      inputData,
    });
}

describe.each([{ repeat_window_minutes: '10' }, { send_once_key: 'welcome' }, {}])(
  'with a memory list and %j',
  (guard) => {
    test.each([
      ['a success', undefined, ['sent', 'skipped']],
      ['a lost answer', { kind: 'drop', afterWork: true }, ['HaltedError', 'HaltedError']],
      ['a refusal', { kind: 'rejectFirstRow' }, ['AppError', 'sent']],
    ])('a replay after %s ends with one text', async (_what, fault, outcomes) => {
      const input = text({ ...memory(), ...guard });
      if (fault) zap.sandbox.faults.add({ endpoint: 'POST sms', ...fault });

      expect([
        (await attempt('send_sms', input)).status,
        (await attempt('send_sms', input)).status,
      ]).toEqual(outcomes);
      expect(textedNumbers(zap.sandbox)).toEqual([phone(0)]);
    });
  },
);

test.each(['new', 'known'])('six runs at once for a %s person give one text', async (person) => {
  const input = text({ ...memory(), send_once_key: 'welcome' });
  if (person === 'known')
    await zap.perform('send_sms', { ...input, send_once_key: 'earlier', message: 'Earlier' });
  zap.sandbox.settings.latencyMs = 100;
  const outputs = await Promise.all(times(6, () => inOwnProcess(input)).map((run) => run()));

  expect(countBy(outputs, 'status')).toEqual({ sent: 1, skipped: 5 });
  expect(zap.sandbox.store.texts.filter(({ message }) => message === 'Hi')).toHaveLength(1);
});

test.each([
  ['send_sms', text({ send_once_key: 'welcome' })],
  ['send_sms', text({ repeat_window_minutes: 10 })],
  ['send_to_list', toList({ send_once_key: 'spring' })],
  ['schedule_job', { campaign_id: 1, repeat_window_minutes: 10 }],
])('%s with %j and no list makes one, and sends once', async (key, input) => {
  if (key === 'schedule_job') {
    const { campaignId } = await zap.perform('create_campaign', toList({ name: 'Spring' }));
    input = { ...input, campaign_id: campaignId };
  }
  await zap.perform(key, input);
  await zap.perform(key, input).catch((error) => expect(error.name).toBe('HaltedError'));

  expect(zap.sandbox.store.jobs.size).toBe(1);
  expect(requestsTo(zap.sandbox, 'POST list')).toHaveLength(1);
});

test.each(['send_once_key', 'remember_in', 'allowed_countries'])(
  '%s is refused when it is mapped and comes through empty',
  async (key) => {
    const run = zap.perform('send_sms', text({ ...memory(), [key]: '' }), {
      inputDataRaw: { [key]: '{{1__id}}' },
    });
    await expect(run).rejects.toThrow('this is empty');
  },
);

test.each([
  ['send_to_list', toList({ name: 'Spring' })],
  ['schedule_job', { campaign_id: 1 }],
])('a replay of %s is skipped', async (key, fields) => {
  const input = { ...fields, ...memory(), send_once_key: 'spring' };
  await zap.perform(key, input);

  expect(await zap.perform(key, input)).toMatchObject({
    skipped: true,
    reason: expect.stringMatching(/^Send Once Key/),
  });
  expect(zap.sandbox.store.jobs.size).toBe(1);
});

test('a Zap with no safeguards sends as it always did, and a notice starts with mobiles only', async () => {
  for (let run = 0; run < 2; run++) await zap.perform('send_sms', text({ to: '+19005550143' }));
  expect(zap.sandbox.store.texts).toHaveLength(2);

  const notice = text({ to: '+19005550143', purpose: 'notice' });
  await expect(zap.perform('send_sms', notice)).rejects.toThrow('premium-rate');
});

test('countries, opt-outs, hours and separate jobs work together', async () => {
  const { sandbox } = zap;
  await zap.perform('send_sms', text({ to: TEST_NUMBERS.unsubscribes }));
  sandbox.advance(5);
  const opening = DateTime.now().setZone('Australia/Perth').plus({ hours: 3 }).startOf('hour');
  const output = await zap.perform(
    'send_sms',
    text({
      to: [phone(0), phone(1), '+64211234567', TEST_NUMBERS.unsubscribes].join(),
      allowed_countries: ['AU'],
      skip_opted_out: true,
      sending_hours: `${opening.toFormat('HH')}:00-${opening.toFormat('HH')}:59`,
      recipient_time_zone: 'Australia/Perth',
      separate_jobs: true,
      skip_bad_rows: true,
    }),
  );

  expect(output.results.map(({ status }) => status)).toEqual([
    'sent',
    'sent',
    'rejected',
    'skipped',
  ]);
  const texts = sandbox.store.texts.slice(1);
  expect(texts.map(({ sendAt }) => Math.floor((sendAt - +opening + 1_000) / 20_000))).toEqual([
    0, 0,
  ]);
  expect(texts[0].jobId).not.toBe(texts[1].jobId);
});

test.each([
  ['send_sms', text({ to: times(4, phone) })],
  ['send_to_list', toList()],
])('%s sends nothing past Max Recipients', async (key, input) => {
  await expect(zap.perform(key, { ...input, max_recipients: 3 })).rejects.toThrow(
    'has 4 recipients, and the limit is 3',
  );
  expect(writesIn(zap.sandbox)).toEqual([]);
});

describe('Send Campaign to List, throttled after it has made its campaign', () => {
  const throttle = (endpoint) => zap.sandbox.faults.add({ kind: 'rateLimit', endpoint, times: 4 });

  test('leaves nothing behind, so the rerun sends', async () => {
    throttle('POST campaignjob');
    expect((await attempt('send_to_list', toList({ name: 'Spring' }))).status).toBe(
      'ThrottledError',
    );
    await zap.perform('send_to_list', toList({ name: 'Spring' }));
    expect(zap.sandbox.store.jobs.size).toBe(1);
  });

  test('asks for no rerun when the campaign has to stay, and says how to send it', async () => {
    ['POST campaignjob', 'DELETE campaign/{id}'].forEach(throttle);
    const { status, error } = await attempt('send_to_list', toList({ name: 'Spring' }));
    expect([status, error.message]).toEqual([
      'AppError',
      expect.stringMatching(/made, but not sent.*Schedule Job/),
    ]);
  });
});

describe('line items', () => {
  const lines = times(3, (index) => ({ to: phone(index), message: `Table ${index}` }));

  test('Send Many SMS gives each line its own text', async () => {
    const output = await zap.perform('send_many_sms', { sender_id: 'FernCafe', texts: lines });

    expectLikeSample(output, stepOf('send_many_sms').operation.sample);
    expect(zap.sandbox.store.texts).toHaveLength(3);
    expect(zap.sandbox.store.texts).toEqual(
      expect.arrayContaining(lines.map((line) => expect.objectContaining(line))),
    );
  });

  test("a gap in the lines' times does not mean now", async () => {
    const texts = [
      { ...lines[0], send_at: new Date(Date.now() + 3_600_000).toISOString() },
      { ...lines[1], send_at: '' },
    ];
    await expect(zap.perform('send_many_sms', { sender_id: 'FernCafe', texts })).rejects.toThrow(
      /Row 2: Send At/,
    );
    expect(writesIn(zap.sandbox)).toEqual([]);
  });

  test('Send SMS refuses texts that were joined from the same lines as its numbers', async () => {
    const joined = text({
      to: lines.map(({ to }) => to).join(),
      message: 'Table 0,Table 1,Table 2',
    });
    const inputDataRaw = { to: '{{1__guests[]phone}}', message: '{{1__guests[]text}}' };
    await expect(zap.perform('send_sms', joined, { inputDataRaw })).rejects.toThrow(
      'Use Send Many SMS',
    );
    expect(writesIn(zap.sandbox)).toEqual([]);

    // An order's items, listed in one text to fixed numbers.
    await zap.perform('send_sms', joined, { inputDataRaw: { ...inputDataRaw, to: joined.to } });
    expect(requestsTo(zap.sandbox, 'POST sms')).toHaveLength(1);
  });
});

test('an output past 20 MB is refused before anything is sent', async () => {
  const input = text({ to: times(4_000, phone), message: 'é'.repeat(4_000) });
  await expect(zap.perform('send_sms', input)).rejects.toThrow(/Zapier allows 20/);
  expect(writesIn(zap.sandbox)).toEqual([]);
});
