import { LIST_ID, phone, textedNumbers } from '../support/data';
import { stepOf, useZapier } from '../support/zapier';

const zap = useZapier();
const TEXT = { sender_id: 'FernCafe', to: phone(0), message: 'Hi' };

test.each([
  [true, 'skipped'],
  [false, 'sent'],
])('a stored Zap that skips opt-outs only with a link, and has one: %s', async (link, status) => {
  await zap.perform('send_sms', TEXT);
  zap.sandbox.advance(5);
  zap.sandbox.optOut(zap.sandbox.store.texts[0]);
  const stored = { ...TEXT, skip_opted_out: 'withLink', unsubscribe_link: link };

  expect(await zap.perform('send_sms', stored)).toMatchObject({ status });
});

test.each(['send_sms', 'send_many_sms', 'preview_sms', 'send_reminders'])(
  '%s shows Skip Unsubscribed In only to a Zap that has it',
  async (key) => {
    async function keysFor(inputData) {
      const fields = [];
      for (const field of stepOf(key).operation.inputFields)
        fields.push(typeof field === 'function' ? await zap.run(field, { inputData }) : field);
      return fields.flat().map((field) => field.key);
    }
    expect(await keysFor({})).not.toContain('skip_unsubscribed_in');
    expect(await keysFor({ skip_unsubscribed_in: LIST_ID })).toContain('skip_unsubscribed_in');
  },
);

test('a stored Zap with Skip Unsubscribed In still skips', async () => {
  zap.list.item('crm-1').unsubscribed = true;
  await zap.perform('send_sms', { ...TEXT, to: '+61491570156', skip_unsubscribed_in: LIST_ID });
  expect(textedNumbers(zap.sandbox)).toEqual([]);
});

test.each([
  ['true', 'shipped {{1__id}}', 'shipped ', false],
  ['true', '{{1__shop}}/{{1__id}} sent', 'fern/ sent', false],
  ['true', '{{1__shop}}/{{1__id}} sent', 'fern/7 sent', true],
  ['true', 'welcome', 'welcome', true],
  [undefined, 'shipped {{1__id}}', 'shipped ', true],
])(
  'with Strict Checks %s, the key %j as %j is taken: %s',
  async (strict, template, key, isTaken) => {
    const remember_in = zap.sandbox.store.addList('Memory').id;
    const input = {
      ...TEXT,
      strict_checks: strict,
      send_once_key: key,
      remember_in,
      allowed_countries: [],
      max_recipients: '',
    };
    const outcome = await zap
      .perform('send_sms', input, { inputDataRaw: { send_once_key: template } })
      .then(
        ({ status }) => status,
        ({ message }) => message,
      );

    expect(outcome).toMatch(isTaken ? /^sent$/ : /Send Once Key: a mapped part of this is empty/);
  },
);
