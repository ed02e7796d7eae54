import { phone, times } from '../support/data';
import { testEveryNo } from '../support/every-no';
import { inThreeHours } from '../support/purposes';
import { newZap, snakeCased, useZapier } from '../support/zapier';

const zap = useZapier();
const [KIM, SAM] = [phone(0), phone(1)];

/** Check Credits would wait on the real clock. */
const FROM = { sender_id: 'FernCafe', check_credits: false };

const STEPS = {
  text: (values) => ['send_sms', { ...FROM, ...values }],
  reminder: (values) => [
    'send_reminders',
    { ...FROM, ...values, lead_time: ['1 day'], event_time: inThreeHours() },
  ],
  campaign: (values) => ['send_to_list', { ...FROM, ...values }],
  sync: ({ consent, ...values }) => ['upsert_contact', { ...values, consent_field: consent }],
  add: (values) => ['add_to_do_not_text', values],
  remove: (values) => ['remove_from_do_not_text', values],
};

describe('in a new Zap', () =>
  testEveryNo({
    sandboxOf: () => zap.sandbox,
    perform(operation, values) {
      const [key, input] = STEPS[operation](snakeCased(values));
      return zap.perform(key, { ...newZap(key), ...input }).catch(() => undefined);
    },
  }));

test('a Zap that was made before A No Stops makes no entry', async () => {
  const row = { list_id: zap.list.id, custom_id: 'crm-1', strict_checks: true };
  const result = await zap.perform('upsert_contact', { ...row, consent_field: 'no' });
  expect(result).toMatchObject({ status: 'skipped', doNotText: null });
});

describe('Add to Do Not Text', () => {
  const add = (input, bundle) => zap.perform('add_to_do_not_text', input, bundle);
  const entries = async () =>
    (await zap.perform('find_do_not_text')).map(({ phoneNumber, reason }) => [phoneNumber, reason]);

  test('takes 5,000 line items in one step', async () => {
    zap.sandbox.requests = [];
    const output = await add({ numbers: times(5_000, (index) => ({ line_number: phone(index) })) });

    expect(output).toMatchObject({ status: 'added', phoneNumber: KIM, addedCount: 5_000 });
    expect(zap.sandbox.requests.length).toBeLessThanOrEqual(100);
  });

  test.each([
    ['in their group', { numbers: [{ line_number: KIM, line_note: 'a' }, { line_number: SAM }] }],
    ['at the top level', { line_number: [KIM, SAM], line_note: ['a', ''] }],
  ])('gives line items %s their own notes', async (_where, input) => {
    await add({ ...input, note: 'import' });
    expect(await entries()).toEqual([
      [KIM, 'Asked for no texts: a'],
      [SAM, 'Asked for no texts: import'],
    ]);
  });

  test('lets each line say what it stops', async () => {
    const { results } = await add({ line_number: [KIM, SAM], line_stops: ['marketing', ''] });
    expect(results.map(({ holdsBack }) => holdsBack)).toEqual(['skip_opted_out', 'all']);
  });

  test("shows a later line's warning at the top", async () => {
    const { warning } = await add({ line_number: [KIM, SAM], line_stops: ['all', 'sundays'] });
    expect(warning).toMatch(/sundays.*The entry stops all texts/);
  });

  test("gives nobody the others' notes when Zapier joins them", async () => {
    const inputDataRaw = { phone_number: '{{1__rows[]phone}}', note: '{{1__rows[]why}}' };
    const output = await add(
      { phone_number: `${KIM},${SAM}`, note: 'ill,moved' },
      { inputDataRaw },
    );

    expect(output.warning).toMatch(/^Note: this holds the notes of all lines/);
    expect(await entries()).toEqual([KIM, SAM].map((number) => [number, 'Asked for no texts']));
  });

  test('adds the good numbers, and then fails on a bad one', async () => {
    await expect(add({ phone_number: `${KIM}, +61412, ${SAM}` })).rejects.toThrow(
      /2 added, 1 rejected. It is safe to replay/,
    );
    expect(await entries()).toHaveLength(2);
  });

  test('refuses a step with no number', async () => {
    await expect(add({})).rejects.toThrow(/Phone Number: this is empty/);
  });
});
