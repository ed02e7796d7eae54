import { fixture, RELEASES } from '../release/releases';
import { LIST_ID, phone, textedNumbers } from '../support/data';
import { useZapier } from '../support/zapier';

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

const RETIRED = RELEASES.flatMap((release) => Object.values(fixture(release, 'surface')).flat())
  .map((name) =>
    /^creates (\w+) input (skip_opted_out|skip_unsubscribed_in|strict_checks)$/.exec(name),
  )
  .flatMap((match) => (match ? `${match[1]} ${match[2]}` : []));

test.each([...new Set(RETIRED)].map((names) => names.split(' ')))(
  '%s shows %s only to a Zap that has it',
  async (step, key) => {
    const keysFor = async (input) => (await zap.form(step, input)).map((field) => field.key);
    expect(await keysFor({})).not.toContain(key);
    expect(await keysFor({ [key]: 'false' })).toContain(key);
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
