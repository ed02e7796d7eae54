import { LIST_ID, phone, textedNumbers } from '../support/data';
import { inThreeHours, testPurposes } from '../support/purposes';
import { newZap, snakeCased, stepOf, useZapier } from '../support/zapier';

const zap = useZapier();
const FROM = { sender_id: 'FernCafe' };

/** Check Credits would wait on the real clock. */
const performNew = (key, input, bundle) =>
  zap.perform(key, { ...newZap(key), ...FROM, check_credits: false, ...input }, bundle);

function step(kind, settings) {
  const event_time = inThreeHours();
  const stepFor = {
    text: (texts) => (texts[1] ? ['send_many_sms', { texts }] : ['send_sms', texts[0]]),
    reminder: (rows) => [
      'send_reminders',
      { lead_time: ['1 day'], bookings: rows.map((row) => ({ ...row, event_time })) },
    ],
    campaign: ([row]) => ['send_to_list', row],
    job: ([row]) => ['schedule_job', row],
  }[kind];
  return (rows) => {
    const [key, input] = stepFor(rows.map(snakeCased));
    return performNew(key, { ...snakeCased(settings), ...input }).then(
      (output) => ({ hasFailed: false, said: JSON.stringify(output) }),
      ({ message }) => ({ hasFailed: true, said: message }),
    );
  };
}

describe('in a new Zap', () =>
  testPurposes('zapier', () => ({
    sandbox: zap.sandbox,
    step,
    block: (to) => zap.perform('add_to_do_not_text', { phone_number: to }),
    sendOutside: (to) => zap.perform('send_sms', { ...FROM, to, message: 'Sale' }),
  })));

test('a new Send SMS refuses to run with no Purpose, and the others start with one', async () => {
  const text = { to: phone(0), message: 'Hi' };
  await expect(performNew('send_sms', text)).rejects.toThrow('Purpose: say what this text is for');
  await expect(performNew('send_sms', { ...text, purpose: 'promo' })).rejects.toThrow(
    /Purpose: .*promo.* is not known. Choose Offer/,
  );
  expect(textedNumbers(zap.sandbox)).toEqual([]);
  expect(
    ['send_reminders', 'send_to_list', 'schedule_job'].map((key) => newZap(key).purpose),
  ).toEqual(['notice', 'offer', 'offer']);
});

test('a mapped Purpose that comes through empty is refused, in an older Zap too', async () => {
  const input = { ...FROM, to: phone(0), message: 'Hi', purpose: '' };
  await expect(
    zap.perform('send_sms', input, { inputDataRaw: { purpose: '{{1__kind}}' } }),
  ).rejects.toThrow('Purpose: this is empty');
});

test('the form says what the chosen purpose turns on, and Preview SMS is not offered', async () => {
  const lineFor = async (purpose) =>
    (await zap.form('send_sms', { purpose })).filter(({ type }) => type === 'copy');

  expect(await lineFor('')).toEqual([]);
  expect(await lineFor('offer')).toMatchObject([
    { helpText: expect.stringMatching(/^An offer skips people who unsubscribed, .*09:00-20:00/) },
  ]);
  expect(stepOf('preview_sms').display.hidden).toBe(true);
});

describe('a Zap from 0.4', () => {
  /** What that release saved into a Send SMS step. */
  const SAVED = {
    ...FROM,
    ...{ check_credits: 'false', strict_checks: 'true', skip_opted_out: 'true' },
    ...{ mobile_only: 'true', purpose: '' },
  };
  const send = (input) => zap.perform('send_sms', { ...SAVED, message: 'Hi', ...input });

  test('with no Purpose sends at once, with no link, and keeps its own safeguards', async () => {
    expect(await send({ to: phone(0) })).toMatchObject({ status: 'sent', scheduledAt: null });
    const { store } = zap.sandbox;
    expect([...store.campaigns.values()].at(-1).suppressUnsubscribe).toBe(true);
    await expect(send({ to: '+61255501234' })).rejects.toThrow('Mobile Numbers Only');

    zap.sandbox.advance(5);
    zap.sandbox.optOut(store.texts[0]);
    expect((await send({ to: phone(0) })).reason).toMatch(/^Skip Opted Out/);
    expect(await send({ to: phone(0), skip_opted_out: 'false' })).toMatchObject({ status: 'sent' });
  });

  test('that keeps Skip Opted Out on as a notice is told that this field skipped them', async () => {
    await send({ to: phone(0) });
    zap.sandbox.advance(5);
    zap.sandbox.optOut(zap.sandbox.store.texts[0]);

    expect((await send({ to: phone(0), purpose: 'notice' })).reason).toMatch(/^Skip Opted Out/);
  });

  test('that had Skip Opted Out off skips them once it is an offer', async () => {
    await send({ to: phone(0) });
    zap.sandbox.advance(5);
    zap.sandbox.optOut(zap.sandbox.store.texts[0]);

    expect(await send({ to: phone(0), skip_opted_out: 'false', purpose: 'offer' })).toMatchObject({
      reasonCode: 'opted_out',
    });
  });

  test('still stops a sync at a bad row, where a new one saves the good rows and then fails', async () => {
    const contacts = [{ phone_number: '12' }, { phone_number: phone(1) }];
    const sync = (saved) =>
      zap.perform('upsert_contacts', { ...saved, list_id: LIST_ID, contacts });
    const before = zap.list.items.length;

    await expect(sync({ strict_checks: 'true' })).rejects.toThrow('Nothing was sent or changed');
    expect(zap.list.items).toHaveLength(before);
    await expect(sync(newZap('upsert_contacts'))).rejects.toThrow('1 rejected, 1 created');
    expect(zap.list.items).toHaveLength(before + 1);
  });
});

test.each(['{{1__first_name}}', '{{=gives["1"]["contact"]["FirstName"]}}'])(
  'a campaign with %s mapped into it is refused, and an older Zap warns',
  async (mapping) => {
    const input = { list_id: LIST_ID, message: 'Hi Ana', sending_hours: 'any' };
    const bundle = { inputDataRaw: { message: `Hi ${mapping}` } };

    await expect(performNew('send_to_list', input, bundle)).rejects.toThrow('type *|First Name|*');
    expect(textedNumbers(zap.sandbox)).toEqual([]);
    expect((await zap.perform('send_to_list', { ...FROM, ...input }, bundle)).warning).toContain(
      '*|First Name|*',
    );
  },
);
