import { readHours } from '../../../shared/input/hours';
import { readPhone } from '../../../shared/input/phone';
import { setUp } from '../../support/core';
import { phone } from '../../support/data';

async function send(message) {
  const { client, sandbox } = setUp();
  const { results } = await client.sendBulk([{ to: phone(0), sender: 'FernCafe', message }]);
  return { ...results[0], texts: sandbox.store.texts.length };
}

test.each([
  '<think>No refund.</think>Thanks.',
  'No refund.\n</think>\n\nThanks.',
  '<Thinking>\nNo refund, so',
  '<reasoning effort="low">No refund.</reasoning>Thanks.',
  '[THINK]No refund.[/THINK]Thanks.',
  '&lt;think&gt;No refund.&lt;/think&gt;Thanks.',
  '<|channel|>analysis<|message|>No refund.',
])("a model's notes are not sent: %j", async (message) => {
  expect(await send(message)).toMatchObject({
    status: 'rejected',
    reason: expect.stringContaining("an AI model's own notes"),
    texts: 0,
  });
});

test.each([
  '**Booked!** See [the menu](https://example.com/m)',
  'See [the menu](https://example.com/m)',
  '## Your booking\nFriday',
  'Use `FERN10` today',
  'Was ~~$20~~, now __$10__',
])('Markdown is sent, with a warning: %j', async (message) => {
  expect(await send(message)).toMatchObject({
    status: 'sent',
    warning: expect.stringContaining('Markdown, whose marks a phone shows'),
    texts: 1,
  });
});

test.each([
  'I think 2 < 3 > 1',
  'Card **** **** 1234 was charged',
  'Sent to 04**570**6',
  'Order # 12 is ready. *Terms apply*',
  '[Analysis] CPU is at 90% (high)',
  'See https://example.com/a__b__c',
])('%j is an ordinary text', async (message) => {
  expect(await send(message)).toMatchObject({ status: 'sent', warning: null });
});

test.each(['1pm-5', '1-5', '1:00-5:30', '2 to 6', '6 p.m. - 9', '1pm-11', '13-5', '1pm-05:00'])(
  'Sending Hours %s never mean the night',
  (hours) => expect(() => readHours(hours)).toThrow(/morning or afternoon/),
);

test.each([
  ['1pm-5pm', 13, 17],
  ['1pm-17:00', 13, 17],
  ['01:00-05:00', 1, 5],
  ['1am-5', 1, 5],
  ['6-22', 6, 22],
  ['8-12', 8, 12],
  ['22-6', 22, 6],
  ['10pm-2', 22, 2],
  ['18:00-08:00', 18, 8],
])('Sending Hours %s are %d to %d', (hours, from, to) => {
  expect(readHours(hours)).toEqual([{ from: from * 60, to: to * 60 }]);
});

test.each([
  ['+4795550132', 'US', '+14795550132'],
  ['+479 555 0132', 'Canada', '+14795550132'],
  ['+6598765432', 'US', '+16598765432'],
])('%s in %s is read as written, with a warning that names %s', (given, defaultCountry, meant) => {
  expect(readPhone(given, { defaultCountry })).toMatchObject({
    number: given.replaceAll(' ', ''),
    warning: expect.stringContaining(meant),
  });
});

test.each([
  ['+4795550132', 'NO'],
  ['+4795550132', undefined],
  ['+4795550132', 'Narnia'],
  ['+447400123456', 'US'],
  ['+15125550143', 'DE'],
])('%s in %s gets no warning', (given, defaultCountry) => {
  expect(readPhone(given, { defaultCountry }).warning).toBeUndefined();
});
