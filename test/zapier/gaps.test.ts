import { phone } from '../support/data';
import { EVERYDAY_TEXTS, expectNoSilentGap, recordsOf } from '../support/everyday-texts';
import { newZap, useZapier } from '../support/zapier';

const zap = useZapier();

const DRAGGED = /\{\{ \$json\.(\w+) \}\}/g;

/** A Zap has no code in its fields. Every fourth of the others has each purpose, and each label. */
const TEXTS = EVERYDAY_TEXTS.filter(
  ({ message }) => !message.replace(DRAGGED, '').includes('{{'),
).filter((_, index) => index % 4 === 1);

const filled = (message, data) => message.replace(DRAGGED, (_all, key) => data[key] ?? '');

const inputOf = (key, purpose) => ({
  ...newZap(key),
  ...{ purpose, sender_id: 'FernCafe', sending_hours: 'any' },
  ...{ check_credits: false, unsubscribe_link: false },
});

const textTo = (to) => zap.sandbox.store.texts.find((text) => text.to === to)?.message;

test('at least ten texts are tried, of every kind', () => {
  expect(TEXTS.length).toBeGreaterThanOrEqual(10);
  expect(new Set(TEXTS.map(({ purpose }) => purpose)).size).toBe(3);
  for (const label of ['name', 'costs', 'reply'])
    expect(TEXTS.some((one) => one[label])).toBe(true);
});

describe.each(TEXTS.map((text) => [text.message, text]))('%j', (message, text) => {
  const records = recordsOf(text);
  const expectEach = (results) =>
    records.forEach((record, index) =>
      expectNoSilentGap(text, record, results[index], textTo(phone(index)), textTo(phone(0))),
    );

  test('never goes with a gap in silence', async () => {
    const inputDataRaw = { message: message.replace(DRAGGED, '{{1__$1}}') };
    const results = [];
    for (const [index, { data }] of records.entries()) {
      // Zapier may trim a value.
      const words = filled(message, data).trim();
      const input = { ...inputOf('send_sms', text.purpose), to: phone(index), message: words };
      results.push(
        await zap.perform('send_sms', input, { inputDataRaw }).then(
          (output) => output.results[0],
          (error) => ({ status: 'rejected', reason: error.message.replaceAll('\\"', '"') }),
        ),
      );
    }
    expectEach(results);
  });

  test('nor as line items', async () => {
    const texts = records.map(({ data }, index) => ({
      to: phone(index),
      message: filled(message, data),
    }));
    const line = { to: '{{1__rows[]to}}', message: message.replace(DRAGGED, '{{1__rows[]$1}}') };
    const { results } = await zap.perform(
      'send_many_sms',
      { ...inputOf('send_many_sms', text.purpose), skip_bad_rows: true, texts },
      { inputDataRaw: { texts: [line] } },
    );
    expectEach(results);
  });
});

const notice = (message, template, more) =>
  zap.perform(
    'send_sms',
    { ...inputOf('send_sms', 'notice'), to: phone(0), message, ...more },
    { inputDataRaw: { message: template } },
  );

test.each([
  ['{{1__first}} {{1__last}} is booked.', 'Ana Lima is booked.'],
  ['Note: {{1__note}}. Bye.', 'Note: Ring first. Bye. Really. Bye.'],
  ['{{1__intro}}\n\n{{1__body}}', 'One\n\n\n\nTwo\n\nThree'],
  ['{{1__a}}, {{1__b}}, {{1__c}}', 'x, y, z, w'],
  ['Total: {{1__sign}}{{1__sum}}.', 'Total: 5.'],
  // The words were changed after the run that is replayed.
  ['Your table is {{1__table}}.', 'Something else'],
])('%j has no gap in %j', async (template, message) => {
  expect(await notice(message, template)).toMatchObject({ sentCount: 1, warning: null });
});

test('a Zap with no Purpose sends its gap as it did', async () => {
  const input = { sender_id: 'FernCafe', to: phone(0), message: 'Your code is .' };
  await zap.perform('send_sms', input, { inputDataRaw: { message: 'Your code is {{1__code}}.' } });
  expect(textTo(phone(0))).toBe('Your code is .');
});

test('a confirmation tells its date', async () => {
  await notice('Hi , see you on *|Date|*.', 'Hi {{1__name}}, see you on *|Date|*.', {
    event_time: '2027-01-15 18:30',
  });
  expect(textTo(phone(0))).toBe('Hi, see you on Friday 15 January.');
});
