// The steps of docs/reference/older-versions.md. A new node is a new store with the newest rules.

import { actions, previewSend, runRows, sendBulk } from 'sentlyplus-core/hosted';
import { List } from '../../sandbox/list';
import { PEOPLE, STEPS, storeWith } from '../../scripts/release/memory-story';
import { setUp } from '../support/core';
import { phone, textedNumbers } from '../support/data';
import { hostStore } from '../support/host-store';
import { setUpReminders, statusesOf } from '../support/reminders';
import { fixture, RELEASES_WITH_DO_NOT_TEXT, RELEASES_WITH_MEMORY } from './releases';

const ROW = { sender: 'FernCafe', message: 'Hello', to: [phone(0), ...PEOPLE] };
const OFFER = { ...ROW, purpose: 'offer', sendingHours: 'any' };

function open(release, name, place) {
  const account = setUp();
  const { entries, list } = fixture(release, 'memories')[name][place];
  if (list) account.sandbox.store.lists.set(list.id, List.fromJSON(list));
  async function textedByNewNode(more) {
    const run = account.run({ store: hostStore(), rulesVersion: 5 });
    await sendBulk(run, [{ ...OFFER, rememberIn: list?.id, ...more }]);
    account.sandbox.advance(2);
    return textedNumbers(account.sandbox);
  }
  return { ...account, oldStore: storeWith(new Set(entries)), textedByNewNode };
}

describe.each(RELEASES_WITH_MEMORY)('a node that replaces one of %s', (release) => {
  const { sendOnceKey } = STEPS.key.safeguards;

  test.each([
    ['list', [phone(0)]],
    ['database', ROW.to],
  ])('knows its keys only through a list: %s', async (place, texted) => {
    expect(await open(release, 'key', place).textedByNewNode({ sendOnceKey })).toEqual(texted);
  });
});

describe.each(RELEASES_WITH_MEMORY.filter((one) => !RELEASES_WITH_DO_NOT_TEXT.includes(one)))(
  "the opt-outs that %s kept in a node's memory",
  (release) => {
    test('hold for a new node with the same list', async () => {
      expect(await open(release, 'optOut', 'list').textedByNewNode()).toEqual([phone(0)]);
    });

    test.each([
      [true, [phone(0)]],
      [false, ROW.to],
    ])("show in the old node's preview, and hold only if added: %s", async (adds, texted) => {
      const { run, oldStore, textedByNewNode } = open(release, 'optOut', 'database');
      const { results } = await previewSend(run({ store: oldStore, rulesVersion: 2 }), [
        { ...ROW, skipOptedOut: true },
      ]);
      const rows = results
        .filter(({ reasonCode }) => reasonCode === 'opted_out')
        .map(({ phoneNumber }) => ({ phoneNumber, stops: 'offers' }));
      expect(rows).toHaveLength(PEOPLE.length);

      if (adds) await runRows(run(), actions.addToDoNotText, rows);
      expect(await textedByNewNode()).toEqual(texted);
    });
  },
);

test.each([
  ['a new node with the same list', 'list', () => ({ store: hostStore() }), 'skipped'],
  ['a Zap that gets a Purpose', 'none', () => ({ hasAutomaticList: true }), 'skipped'],
  ['a new node with no list', 'none', () => ({ store: hostStore() }), 'sent'],
])('a reminder that went before the move, in %s', async (_, memory, host, status) => {
  const { runAt } = setUpReminders({ memory });
  const row = { eventTime: '2027-01-15 14:00' };

  const before = await runAt('2027-01-14 14:05', [row], { ...host(), rulesVersion: 4 });
  const after = await runAt('2027-01-14 15:05', [{ ...row, purpose: 'notice' }], {
    ...host(),
    rulesVersion: 5,
  });
  expect([before, after].flatMap(statusesOf)).toEqual(['sent', status]);
});
