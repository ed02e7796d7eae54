import { List } from '../../sandbox/list';
import {
  ASKED_FOR_NO_TEXTS,
  FIRST_EXECUTION,
  PEOPLE,
  runStep,
  STEPS,
  storeWith,
} from '../../scripts/release/memory-story';
import { setUp } from '../support/core';
import { phone, textedNumbers } from '../support/data';
import {
  fixture,
  RELEASES_WITH_DO_NOT_TEXT,
  RELEASES_WITH_MEMORY,
  restoreDoNotText,
} from './releases';

const OTHER_WORDS = { message: 'Your table is still ready.' };
const RETRY = { ...OTHER_WORDS, id: FIRST_EXECUTION, isRetry: true };

/** How each step is repeated, and what becomes of those whom it has texted. */
const REPEATS = [
  ['key', OTHER_WORDS, 'skipped', /^Send Once Key/],
  ['keyAndWindow', OTHER_WORDS, 'skipped', /^Send Once Key/],
  ['keyInDoubt', OTHER_WORDS, 'unknown', /^Send Once Key/],
  ['window', {}, 'skipped', /^Repeat Window/],
  ['windowInDoubt', {}, 'unknown', /^Repeat Window/],
  ['windowWithSendAt', {}, 'skipped', /^Repeat Window/],
  ['campaignKey', OTHER_WORDS, 'skipped', /^Send Once Key/],
  ['campaignWindow', {}, 'skipped', /^Repeat Window/],
  ['retry', RETRY, 'skipped', /^Retry/],
  ['campaignRetry', RETRY, 'skipped', /^Retry/],
  ['optOut', {}, 'skipped', /^Skip Opted Out/],
];

/** The entries of these releases name no account, so they hold for every one. */
const FOR_ANY_ACCOUNT = ['daea716'];

describe.each(RELEASES_WITH_MEMORY)("%s's stored memories", (release) => {
  const memories = fixture(release, 'memories');
  const keys = FOR_ANY_ACCOUNT.includes(release) ? ['sandbox-key', 'other-key'] : ['sandbox-key'];

  describe.each(keys.flatMap((key) => ['database', 'list'].map((place) => [place, key])))(
    'in the %s, with the consumer key %s',
    (place, consumerKey) => {
      function open(name, minutesLater = 30) {
        const account = setUp({ consumerKey });
        const { entries, list } = memories[name][place];
        if (list) account.sandbox.store.lists.set(list.id, List.fromJSON(list));
        if (name === 'optOut') restoreDoNotText(release, account.sandbox);
        account.clock.now += minutesLater * 60_000;
        const store = storeWith(new Set(entries));
        let executions = 0;
        const run = (more) =>
          runStep(account, STEPS[name], {
            store,
            rememberIn: list?.id,
            id: `${account.clock.now + executions++} 0`,
            ...more,
          });
        return { sandbox: account.sandbox, run };
      }

      test.each(REPEATS)('hold back what they held back: %s', async (name, how, status, reason) => {
        const { sandbox, run } = open(name);
        const { isCampaign } = STEPS[name];
        const held = (isCampaign ? [0] : PEOPLE).map(() => ({
          status,
          reason: expect.stringMatching(reason),
        }));

        expect(await run({ ...how, to: [...PEOPLE, phone(0)] })).toMatchObject(
          isCampaign ? held : [...held, { status: 'sent' }],
        );
        expect(await run(how)).toMatchObject(held);
        sandbox.advance(2);
        expect(textedNumbers(sandbox)).toEqual(isCampaign ? [] : [phone(0)]);
      });

      test.each(['window', 'windowInDoubt', 'campaignWindow'])('run out: %s', async (name) => {
        const { sandbox, run } = open(name, 121);
        await run();
        expect(sandbox.store.jobs.size).toBe(1);
      });

      test('count for the Daily Limit of their day', async () => {
        const statuses = async (minutesLater) =>
          (await open('dailyLimit', minutesLater).run()).map(({ status }) => status);

        expect(await statuses(30)).toEqual(['sent', 'not_sent', 'not_sent']);
        expect(await statuses(24 * 60)).toEqual(['sent', 'sent', 'sent']);
      });
    },
  );
});

test.each(RELEASES_WITH_DO_NOT_TEXT)(
  "%s's Do Not Text list holds both kinds of no",
  async (release) => {
    const { client, sandbox } = setUp();
    restoreDoNotText(release, sandbox);
    const row = { sender: 'FernCafe', message: 'Hello', to: [ASKED_FOR_NO_TEXTS, PEOPLE[0]] };

    await client.sendBulk([{ ...row, skipOptedOut: true }]);
    expect(textedNumbers(sandbox)).toEqual([]);
    await client.sendBulk([row]);
    expect(textedNumbers(sandbox)).toEqual([PEOPLE[0]]);
  },
);
