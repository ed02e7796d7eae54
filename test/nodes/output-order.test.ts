import { sendBulk, sendFollowUps, sendOnChange, sendReminders } from '../../shared/hosted';
import { NOW, setUp } from '../support/core';
import { phone } from '../support/data';

const inHours = (hours) => new Date(NOW + hours * 3_600_000).toISOString();

test.each([
  ['Send', sendBulk, {}],
  ['Send Reminders', sendReminders, { eventTime: inHours(5), leadTime: '1 day' }],
  [
    'Send Follow-Ups',
    sendFollowUps,
    { eventTime: inHours(-3), followUps: [{ after: '2 hours', message: 'Hi' }] },
  ],
  ['Send on Change', sendOnChange, { about: 'shop', state: 'down' }],
])(
  'the output of %s starts with the status, the number and the words',
  async (_name, task, own) => {
    const run = setUp().run({ timeZone: 'Australia/Sydney', hasAutomaticList: true });
    const row = { to: phone(0), message: 'Hi', sender: 'FernCafe', checkCredits: false, ...own };
    const { results } = await task(run, [row]);

    expect(Object.entries(results[0]).slice(0, 4)).toEqual([
      ['status', 'sent'],
      ['phoneNumber', phone(0)],
      ['message', expect.stringMatching(/^Hi/)],
      ['reason', null],
    ]);
  },
);
