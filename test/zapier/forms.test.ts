import { app } from '../../zapier/app';
import { contactsIn, LIST_ID, phone, textedNumbers } from '../support/data';
import { expectLikeSample, newZap, stepOf, useZapier } from '../support/zapier';

const zap = useZapier();
const FROM = { sender_id: 'FernCafe' };
const memory = () => ({ remember_in: zap.sandbox.store.addList('Memory').id });
const fieldsOf = (key) => stepOf(key).operation.inputFields;
const texts = () => zap.sandbox.store.texts.map(({ to, message }) => [to, message]);

describe('line items with no parent array', () => {
  test.each([{}, { texts: [] }, { texts: [{}] }])(
    'Send Many SMS sends the line, with %j',
    async (parent) => {
      const output = await zap.perform('send_many_sms', {
        ...FROM,
        ...parent,
        to: phone(0),
        message: 'Hi',
      });

      expect(output.sentCount).toBe(1);
      expect(texts()).toEqual([[phone(0), 'Hi']]);
    },
  );

  test('a list in each field is paired by position', async () => {
    await zap.perform('send_many_sms', { ...FROM, to: [phone(0), phone(1)], message: ['A', 'B'] });

    expect(texts().sort()).toEqual([
      [phone(0), 'A'],
      [phone(1), 'B'],
    ]);
  });

  test.each([
    [
      'lists of different lengths',
      { to: [phone(0), phone(1)], message: ['A'] },
      /different lengths/,
    ],
    [
      'joined lines',
      { to: `${phone(0)},${phone(1)}`, message: 'A,B' },
      /joined the values of all lines/,
    ],
    [
      'listed numbers with joined texts',
      { to: [phone(0), phone(1)], message: 'A,B' },
      /joined the values of all lines/,
    ],
    [
      'joined lines beside an empty parent',
      { texts: [{}], to: `${phone(0)},${phone(1)}`, message: 'A,B' },
      /joined the values of all lines/,
    ],
    [
      'joined lines of which one has no number',
      { to: `${phone(0)},`, message: 'A,B' },
      /in To and Message/,
    ],
    [
      'joined numbers with listed texts',
      { to: `${phone(0)},${phone(1)}`, message: ['A', 'B'] },
      /in To, so/,
    ],
    ['nothing at all', {}, /Texts: this is empty/],
  ])('%s send nothing, and say so', async (_what, line, problem) => {
    const inputDataRaw = { to: '{{1__rows[]phone}}', message: '{{1__rows[]text}}' };

    await expect(
      zap.perform('send_many_sms', { ...FROM, ...line }, { inputDataRaw }),
    ).rejects.toThrow(problem);
    expect(texts()).toEqual([]);
  });

  test('Create List makes the column', async () => {
    const { columns } = await zap.perform('create_list', {
      name: 'Guests',
      column_name: 'Visits',
      column_type: 'number',
    });

    expect(columns).toContainEqual(expect.objectContaining({ name: 'Visits', type: 'number' }));
  });

  test('Create or Update Many Contacts saves the contact', async () => {
    await zap.perform('upsert_contacts', {
      list_id: LIST_ID,
      phone_number: phone(0),
      custom_id: 'crm-9',
      column_1: 'First Name',
      value_1: 'Kim',
    });

    expect(contactsIn(zap.sandbox)['crm-9']).toMatchObject({ 'First Name': 'Kim' });
  });
});

describe('the values of several lines, joined with commas', () => {
  const fromLines = (...keys) => ({
    inputDataRaw: Object.fromEntries(keys.map((key) => [key, `{{1__rows[]${key}}}`])),
  });

  test('Send SMS sends no text of a line that has no number', async () => {
    const input = { ...FROM, to: `${phone(0)},`, message: 'Code 1,Code 2' };

    await expect(zap.perform('send_sms', input, fromLines('to', 'message'))).rejects.toThrow(
      'Use Send Many SMS',
    );
    expect(texts()).toEqual([]);
  });

  test("nobody is reminded of another line's booking", async () => {
    const input = {
      ...FROM,
      to: `${phone(0)},${phone(1)}`,
      message: 'See you.',
      event_time: `${new Date(Date.now() + 3_600_000).toISOString()},`,
      lead_time: '1 day',
      sending_hours: '00:00-24:00',
      remember_in: zap.sandbox.store.addList('Memory').id,
    };

    await expect(
      zap.perform('send_reminders', input, fromLines('to', 'event_time')),
    ).rejects.toThrow('in To and Event Time');
    expect(texts()).toEqual([]);
  });

  test("no contact gets everyone's name", async () => {
    const input = {
      list_id: zap.list.id,
      column_1: 'First Name',
      phone_number: [phone(0), phone(1)],
      value_1: 'Al,Bo',
    };
    const before = zap.list.items.length;

    await expect(
      zap.perform('upsert_contacts', input, fromLines('phone_number', 'value_1')),
    ).rejects.toThrow('in Value 1');
    expect(zap.list.items).toHaveLength(before);
  });

  test.each([
    [
      'one text to joined numbers',
      { to: `${phone(0)},${phone(1)}`, message: 'Hi, all' },
      ['to'],
      2,
    ],
    [
      "an order's items to a fixed number",
      { to: phone(0), message: 'Tea,Pie', reference: '1,2' },
      ['message', 'reference'],
      1,
    ],
  ])('%s goes', async (_what, input, mapped, count) => {
    await zap.perform('send_many_sms', { ...FROM, ...input }, fromLines(...mapped));

    expect(texts()).toHaveLength(count);
  });
});

describe('a safeguard that starts on, and whose mapped value comes through empty', () => {
  const send = (input, key) =>
    zap.perform(
      'send_sms',
      { ...FROM, message: 'Hi', ...input, [key]: '' },
      { inputDataRaw: { [key]: '{{1__value}}' } },
    );

  test('Mobile Numbers Only rejects a landline', async () => {
    await expect(send({ to: '+442079460123' }, 'mobile_only')).rejects.toThrow(
      'Mobile Numbers Only',
    );
    expect(texts()).toEqual([]);
  });

  test('Skip Opted Out skips who used the link', async () => {
    const input = { to: phone(0), unsubscribe_link: true };
    await send(input, 'skip_opted_out');
    zap.sandbox.advance(5);
    zap.sandbox.optOut(zap.sandbox.store.texts[0]);

    expect(await send(input, 'skip_opted_out')).toMatchObject({ status: 'skipped' });
    expect(texts()).toHaveLength(1);
  });
});

test('where Zapier gives the lines and their joined values, only the lines count', async () => {
  const lines = [
    { to: phone(0), message: 'A' },
    { to: phone(1), message: 'B' },
  ];
  await zap.perform(
    'send_many_sms',
    { ...FROM, texts: lines, to: `${phone(0)},${phone(1)}`, message: 'A,B', reference: ',' },
    { inputDataRaw: { to: '{{1__rows[]phone}}', message: '{{1__rows[]text}}' } },
  );

  expect(texts().sort()).toEqual([
    [phone(0), 'A'],
    [phone(1), 'B'],
  ]);
});

describe.each(['send_at', 'texts[]send_at', 'texts.0.send_at', 'texts__send_at'])(
  'a Send At that is mapped under %s in a flat inputDataRaw',
  (path) => {
    const line = { to: phone(0), message: 'Hi', send_at: '' };

    test.each([
      ['in a line', { texts: [line] }],
      ['at the top level', line],
    ])('and is empty %s is refused, not sent at once', async (_where, given) => {
      const inputDataRaw = { [path]: '{{1__when}}' };

      await expect(
        zap.perform('send_many_sms', { ...FROM, ...given }, { inputDataRaw }),
      ).rejects.toThrow('Send At: the mapped field is empty');
      expect(texts()).toEqual([]);
    });
  },
);

describe('locks', () => {
  const locked = Object.values(app.creates).filter(({ operation }) => operation.lock);
  const NAMED = /\{\{bundle\.inputData\.(\w+)\}\}/g;

  test('each step that texts people has one', () => {
    expect(locked.map(({ key }) => key)).toEqual(
      expect.arrayContaining(['send_sms', 'send_many_sms', 'send_to_list', 'schedule_job']),
    );
  });

  test.each(locked)('that of $key names required fields only', ({ key, operation }) => {
    const named = [...operation.lock.key.matchAll(NAMED)].map(([, name]) => name);
    const required = fieldsOf(key)
      .filter((field) => field.required)
      .map((field) => field.key);

    expect(named).not.toEqual([]);
    expect(required).toEqual(expect.arrayContaining(named));
  });

  test('campaigns to two lists do not wait for each other', () => {
    const { key } = stepOf('send_to_list').operation.lock;
    const keyFor = (input) => key.replace(NAMED, (_, name) => input[name] ?? '');

    expect(keyFor({ list_id: 'a' })).not.toBe(keyFor({ list_id: 'b' }));
  });
});

test.each([
  ['send_to_list', { list_id: LIST_ID, message: 'Hi', ...FROM }],
  ['schedule_job', { campaign_id: '1' }],
])("a campaign that %s skips has all of the sample's fields", async (key, given) => {
  const input = { ...given, ...memory() };
  await zap.perform(key, input);
  const repeat = await zap.perform(key, input);

  expect(repeat.skipped).toBe(true);
  expectLikeSample(repeat, stepOf(key).operation.sample);
});

describe('someone used an unsubscribe link', () => {
  const offer = { ...FROM, to: phone(0), message: 'Offer', unsubscribe_link: true };
  const newSend = (purpose) => ({ ...newZap('send_sms'), purpose, sending_hours: 'any' });

  test.each([
    ['a new offer skips them', () => newSend('offer'), 'skipped'],
    ['so does a notice with a link', () => newSend('notice'), 'skipped'],
    ['but not one without', () => ({ ...newSend('notice'), unsubscribe_link: false }), 'sent'],
    [
      'a stored Zap that says Always skips them',
      () => ({ skip_opted_out: 'true', unsubscribe_link: false }),
      'skipped',
    ],
    ['a stored Zap texts them as before', () => ({}), 'sent'],
  ])('%s', async (_what, settings, status) => {
    await zap.perform('send_sms', offer);
    zap.sandbox.advance(5);
    expect(zap.sandbox.optOut(zap.sandbox.store.texts[0])).toBe(true);
    const output = await zap.perform('send_sms', { ...offer, message: 'More', ...settings() });

    expect(output.status).toBe(status);
    expect(textedNumbers(zap.sandbox)).toHaveLength(status === 'sent' ? 2 : 1);
  });
});

test('Send SMS opens with six fields, and every box that takes typing shows an example', async () => {
  const fields = await zap.form('send_sms');
  const boxes = fields.filter(
    ({ type, dynamic }) => ['string', 'integer', 'number'].includes(type) && !dynamic,
  );

  expect(fields.filter(({ group }) => !group).map(({ key }) => key)).toEqual([
    'purpose',
    'sender_id',
    'to',
    'default_country',
    'message',
    'send_once_key',
  ]);
  expect(boxes.filter((box) => !box.placeholder && !box.default)).toEqual([]);
});

test('a Remember In list is offered where it makes sense, and never as an audience', async () => {
  const { remember_in: memoryId } = memory();
  await zap.perform('send_sms', { ...FROM, to: phone(0), message: 'Hi', remember_in: memoryId });
  const offered = async (step, key) => {
    const [trigger] = fieldsOf(step)
      .find((field) => field.key === key)
      .dynamic.split('.');
    const ids = (await zap.perform(trigger)).map(({ id }) => id);
    expect(ids).toContain(LIST_ID);
    return ids.includes(memoryId);
  };

  expect({
    rememberIn: await offered('send_sms', 'remember_in'),
    find: await offered('find_contact', 'list_id'),
    delete: await offered('delete_contact', 'list_id'),
    campaign: await offered('send_to_list', 'list_id'),
    sync: await offered('upsert_contact', 'list_id'),
  }).toEqual({
    rememberIn: true,
    find: true,
    delete: true,
    campaign: false,
    sync: false,
  });
});
