import { EMPTY_MAPPING, TextWithGaps } from 'sentlyplus-core/hosted';
import { replaceLookalikes } from '../../../shared/input/lookalikes';
import { KIM, withSends } from '../../support/sends';

const ANY_TIME = { to: KIM, sendingHours: 'any', unsubscribeLink: false };

async function send(purpose, message, more, kind = 'text') {
  const world = withSends();
  const { results } = await world.send(kind, { ...ANY_TIME, purpose, message, ...more });
  world.texted();
  return { ...results[0], got: world.account.store.texts.map((text) => text.message) };
}

describe.each([
  ['Agent stopped due to max iterations.', /found no answer/],
  ['{"output": "Your table is booked."}', /data in JSON/],
  ['```json\n[{"text": "Booked"}]\n```', /data in JSON/],
  ['Hi {{ $json.name }}', /\{\{ \$json\.name \}\}/],
  ["Hi {{ $('Form').item.json.name }}", /Form/],
])('%j', (message, words) => {
  const said = expect.stringMatching(words);

  test.each(['offer', 'notice'])('is refused in a new %s', async (purpose) => {
    expect(await send(purpose, message)).toMatchObject({
      ...{ status: 'rejected', reasonCode: 'bad_message' },
      ...{ reason: said, got: [] },
    });
  });

  test.each(['alert', undefined])('goes with a warning if the purpose is %s', async (purpose) => {
    expect(await send(purpose, message)).toMatchObject({ warning: said, status: 'sent' });
  });
});

test.each([
  ['We open at 9am【4:0†source】.', /mark for its source/],
  ['Booked.\\nSee you', /line break/],
  ['Booked.%0aSee you', /line break/],
  ['Hi @contact.fields.name', /placeholder/],
  ['Hi {contactfield=firstname}', /placeholder/],
  ['Hi <Name>, welcome', /placeholder/],
  ['Your truck arrives at . Driver: .', /a gap/],
  ['You owe $330.00000000000006', /not rounded/],
  ['Book here: [Appointment link]', /placeholder/],
])('%j goes with a warning', async (message, words) => {
  expect(await send('notice', message)).toMatchObject({
    ...{ warning: expect.stringMatching(words), got: [message] },
    warningCodes: ['bad_message'],
  });
});

test.each([
  '【Fern】您的验证码是 4821',
  'The disk D:\\nightly is full',
  'See https://example.com/?text=a%0Ab',
  'Write to help@contact.example.com',
  '[Fern Cafe] Your table is ready',
  '[1, 2, 3] were drawn',
  'Our agent stopped by today',
  'We will reply by Friday. Do not reply to this text.',
  'New reply from Kim: thanks',
  'Please reply by email',
  'Text STOP to 0491570006 to opt out',
  'Ready 🎉',
  'Book at example.com/book . Wait . . . done',
  'Meet by the .com sign, for 1.50000000 BTC',
  'Ваш заказ готов. Вы можете забрать его сегодня до восьми часов вечера в нашем магазине.',
  'Zamówienie jest już gotowe. Można je odebrać dziś do godziny ósmej, żółta półka obok wejścia.',
])('%j is an ordinary text', async (message) => {
  expect(await send('notice', message)).toMatchObject({ warning: null, got: [message] });
});

describe('what characters cost', () => {
  const LONG = 'Your order is ready, and you can collect it from the front desk until six tonight';

  test.each([
    ['It is 21°C', 'It is 21C'],
    ['It is 70 °F', 'It is 70 F'],
    ['It is 21℃', 'It is 21C'],
    ['A high of 21° today', 'A high of 21 deg today'],
    ['Siamo al 1° piano', 'Siamo al 1° piano'],
    ['See https://example.com/a–b', 'See https://example.com/a–b'],
    ['Pay – http://example.com/o’neil today', 'Pay – http://example.com/o’neil today'],
    ['See “https://example.com/a”…', 'See "https://example.com/a"...'],
    ['Commande n°12', 'Commande n°12'],
  ])('%j becomes %j', (text, plain) => expect(replaceLookalikes(text)).toBe(plain));

  test('a step with a purpose replaces look-alikes, unless told not to', async () => {
    const [curly, plain] = [`${LONG} – it’s paid`, `${LONG} - it's paid`];
    expect(await send('notice', curly)).toMatchObject({ got: [plain], warning: null });
    expect(await send('offer', curly, {}, 'campaign')).toMatchObject({ got: [plain] });
    expect(await send(undefined, curly)).toMatchObject({ got: [curly], warning: null });
    expect(await send('notice', curly, { replaceLookalikes: false })).toMatchObject({
      got: [curly],
      warning: expect.stringMatching(/2 segments.* take 1: – ’$/),
    });
  });

  test('the warning names only what can not be replaced', async () => {
    expect(await send('notice', `${LONG} – 🎉`)).toMatchObject({
      segments: 2,
      warningCodes: ['extra_segments'],
      warning: expect.stringMatching(/2 segments.* take 1: 🎉$/),
    });
  });
});

test.each(['text', 'reminder', 'change', 'campaign', 'job'])(
  'a %s that asks for a reply to a name gets a warning',
  async (kind) => {
    expect(await send('notice', 'Reply YES to confirm', {}, kind)).toMatchObject({
      status: 'sent',
      warningCodes: ['no_replies'],
    });
  },
);

test('a sender that is a number may ask for a reply', async () => {
  expect(await send('notice', 'Reply YES', { sender: '55501' })).toMatchObject({ warning: null });
});

/** What a host passes for a template in which each <field> is empty. */
function withGaps(template) {
  const gaps = [];
  let text = '';
  for (const [index, piece] of template.split(/<(.*?)>/).entries()) {
    if (index % 2) gaps.push({ field: piece, at: text.length, typedBefore: text });
    else text += piece;
  }
  return new TextWithGaps(text, gaps);
}

test.each([
  ['Hi <name>, your table is ready.', 'Hi, your table is ready.'],
  ['Hello, <name>! Welcome.', 'Hello! Welcome.'],
  ['Dear <first> <last>,\nWelcome.', 'Dear,\nWelcome.'],
  ['Dear <title> Lee, welcome.', 'Dear Lee, welcome.'],
  ['Hi <COL$A> Lima, welcome.', 'Hi Lima, welcome.'],
  ['Hi <first_name> your table is ready.', 'Hi your table is ready.'],
  ['Fern Cafe: Good morning <name> - all set.', 'Fern Cafe: Good morning - all set.'],
])('%j closes up', async (template, text) => {
  expect(await send('notice', withGaps(template))).toMatchObject({ got: [text], warning: null });
});

test.each([
  'Hi, <name> called you.',
  'Hi <count> parcels are waiting.',
  'Your driver is <name>.',
  'Hi Kim, say hi <name>, our new chef.',
  'Hi <name>, your code is <code>.',
])('%j has a gap', async (template) => {
  const field = /.*<(.*)>/.exec(template)[1];
  expect(await send('notice', withGaps(template))).toMatchObject({
    got: [],
    reason: expect.stringContaining(`field "${field}" is empty`),
  });
});

test("an alert's gap is told of once", async () => {
  expect((await send('alert', withGaps('Call <name>.'))).warning).toBe(
    'Message: the mapped field "name" is empty, which leaves a gap in the text.',
  );
});

describe('Event Time in a single text', () => {
  const MESSAGE = 'See you on *|Date|* at *|Time|*.';

  test.each(['text', 'change'])('fills the tags of a %s', async (kind) => {
    expect(await send('notice', MESSAGE, { eventTime: '2027-01-15 18:30' }, kind)).toMatchObject({
      got: ['See you on Friday 15 January at 6:30 pm.'],
      warning: null,
    });
  });

  test.each([
    [undefined, /needs the option Event Time/],
    ['03/04/2027 10:00', /^Event Time: /],
    ['2027-01-15', /date alone/],
  ])('of %j sends no notice', async (eventTime, words) => {
    expect(await send('notice', MESSAGE, { eventTime })).toMatchObject({
      got: [],
      reason: expect.stringMatching(words),
    });
  });

  test.each([
    ['03/04/2027 10:00', 'See you on 03/04/2027 10:00 at ?.'],
    ['2027-01-15', 'See you on 2027-01-15 at ?.'],
    [EMPTY_MAPPING, 'See you on ? at ?.'],
  ])('of %p goes in an alert as it was given', async (eventTime, text) => {
    const { got, warningCodes } = await send('alert', MESSAGE, { eventTime });
    expect([got, warningCodes.length]).toEqual([[text], 1]);
  });

  test.each([
    ['2026-01-15 08:00', /in 2026, and the text shows no year/],
    ['2027-01-15 00:00:00', /midnight/],
  ])('of %j gets a warning', async (eventTime, words) => {
    expect(await send('notice', MESSAGE, { eventTime })).toMatchObject({
      status: 'sent',
      warning: expect.stringMatching(words),
    });
  });

  test('makes a booking that moved a change', async () => {
    const { send: run, texted } = withSends();
    for (const eventTime of ['2027-01-15 18:30', '2027-01-15 18:30', '2027-01-16 18:30'])
      await run('change', { to: KIM, purpose: 'notice', message: MESSAGE, eventTime });
    expect(texted()).toEqual([KIM, KIM]);
  });
});
