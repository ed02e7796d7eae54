import { toNodeError } from '../../nodes/common/errors';
import { TEST_NUMBERS } from '../../sandbox/settings';
import {
  actions,
  runRows,
  sendBulk,
  sendOnChange,
  sendReminders,
  syncContacts,
} from '../../shared/hosted';
import { setUp } from '../support/core';
import { LIST_ID, phone, times, writesIn } from '../support/data';
import { hostStore } from '../support/host-store';

const NODE = { name: 'Step', type: 'sentlyPlus', parameters: {} };
const BAD = '0491 570';
const STEP = { timeZone: 'Australia/Sydney', stopOnError: true, hasAutomaticList: true };
const text = (to, more) => ({
  to,
  message: 'Hi',
  sender: 'FernCafe',
  checkCredits: false,
  ...more,
});
const notice = (to, more) => text(to, { purpose: 'notice', ...more });
const contact = (phoneNumber, more) => ({ listId: LIST_ID, phoneNumber, ...more });
const campaign = (more) => notice(undefined, { listId: LIST_ID, ...more });
const booking = (to, eventTime = '2027-01-10 18:00') =>
  notice(to, { eventTime, leadTime: '1 day' });
const sendToList = (run, rows) => runRows(run, actions.sendToList, rows);
const statusesOf = (results) => results.map(({ status }) => status);

async function attempt(task, rows, options, world = setUp()) {
  const report = await task(
    world.run({ ...STEP, store: hostStore(), rulesVersion: 5, ...options }),
    rows,
  );
  return { ...report, ...world, error: report.problem && toNodeError(NODE, report.problem) };
}

describe("a failed run's error gives the warnings", () => {
  const SLIP = { message: 'Hi undefined' };

  test.each([false, true])('of the other rows, each once (preview: %s)', async (dryRun) => {
    const rows = [text(phone(0), SLIP), text(phone(1), SLIP), text(BAD), text(phone(2))];
    const { error } = await attempt(sendBulk, rows, { dryRun, rulesVersion: 4 });

    expect(error.description.match(/Warning for.*/g)).toEqual([
      expect.stringMatching(/^Warning for rows 1-2: .*"undefined"/),
    ]);
  });

  test.each([
    ['a lone text', sendBulk, text(phone(0), { ...SLIP, allowedCountries: 'NZ' })],
    ['a campaign', sendToList, campaign({ ...SLIP, purpose: undefined, maxRecipients: 1 })],
  ])('of %s that failed', async (_what, task, row) => {
    const { error } = await attempt(task, [row], { rulesVersion: 4 });

    expect(error.description).toMatch(
      /^(The number is \+61412000000\.<br>\n)?Warning for row 1: .*"undefined"/,
    );
  });

  test('of a reminder that is not due', async () => {
    const { error } = await attempt(sendReminders, [
      booking(BAD),
      booking(phone(0), '2570-01-14 10:00'),
    ]);

    expect(error.description).toContain('Warning for row 2: ');
  });

  test('up to ten, and counts the rest', async () => {
    const rows = times(13, (index) => text(`+612555099${10 + index}`));
    const { error } = await attempt(sendBulk, [...rows, text(BAD)], { rulesVersion: 4 });

    expect(error.description.match(/Warning for/g)).toHaveLength(10);
    expect(error.description).toMatch(/Other warnings: 3\.$/);
  });
});

describe("a new step's preview gives every row, and foretells the real run", () => {
  const NOTHING = ', before it sends or changes anything.';
  const THE_REST = ', after doing whatever else it can.';
  const change = (to) => notice(to, { about: 'shop', state: 'down' });
  const alert = (to) => text(to, { purpose: 'alert' });
  const limited = (index) => notice(phone(index), { dailyLimit: 1 });

  test.each([
    ['a send', sendBulk, [notice(phone(0)), notice(BAD)], 'ready', 'rejected', NOTHING],
    ['alerts', sendBulk, [alert(phone(0)), alert(BAD)], 'ready', 'rejected', THE_REST],
    ['a Daily Limit', sendBulk, [limited(0), limited(1)], 'ready', 'not_sent', THE_REST],
    ['reminders', sendReminders, [booking(phone(0)), booking(BAD)], 'ready', 'rejected', THE_REST],
    ['changes', sendOnChange, [change(phone(0)), change(BAD)], 'ready', 'rejected', THE_REST],
    [
      'a sync',
      syncContacts,
      [contact(phone(0)), contact(BAD)],
      'would_create',
      'rejected',
      THE_REST,
    ],
    [
      'campaigns',
      sendToList,
      [campaign(), campaign({ listId: 'none' })],
      'ready',
      'rejected',
      NOTHING,
    ],
  ])('%s', async (_what, task, rows, first, second, extent) => {
    const preview = await attempt(task, rows, { dryRun: true });
    const real = await attempt(task, rows);

    expect(statusesOf(preview.results)).toEqual([first, second]);
    expect(preview.problem.forecast).toBe(`A real run would fail at row 2${extent}`);
    expect(writesIn(preview.sandbox)).toEqual([]);
    expect(real.problem).toMatchObject({ row: 2, partlyDone: extent === THE_REST });
    expect(real.problem.forecast).toBeUndefined();
  });

  test('but a released step, a lone row and an outage still end in the error', async () => {
    const down = setUp();
    down.sandbox.faults.add({ kind: 'drop', times: 100 });
    const released = await attempt(sendBulk, [text(phone(0)), text(BAD)], {
      dryRun: true,
      rulesVersion: 4,
    });
    const lone = await attempt(sendBulk, [notice(BAD)], { dryRun: true });
    const outage = await attempt(sendBulk, [notice(BAD), notice(phone(0))], { dryRun: true }, down);

    expect(statusesOf(released.results)).toEqual(['not_sent', 'rejected']);
    for (const { problem } of [released, lone, outage]) expect(problem.forecast).toBeUndefined();
  });
});

describe('the error names On Error', () => {
  test.each([
    ['a bad number', sendBulk, [notice(phone(0)), notice(BAD)], 5],
    [
      'a text that is too long',
      sendBulk,
      [text(phone(0)), text(phone(1), { message: 'a'.repeat(200), maxSegments: 1 })],
      4,
    ],
    [
      'a number that the service refuses',
      sendBulk,
      [notice(`${TEST_NUMBERS.rejected}, ${phone(0)}`)],
      5,
    ],
    ['a bad campaign', sendToList, [campaign(), campaign({ listId: 'none' })], 5],
    ['a bad contact in a released sync', syncContacts, [contact(phone(0)), contact(BAD)], 4],
  ])('after %s, where it lets the others go', async (_what, task, rows, rulesVersion) => {
    const stopped = await attempt(task, rows, { rulesVersion });
    const goneOn = await attempt(task, rows, { rulesVersion, stopOnError: false });

    expect(stopped.error.message).toMatch(/set On Error to "Continue \(using error output\)"\.$/);
    expect([stopped.problem.partlyDone, goneOn.problem.partlyDone]).toEqual([false, true]);
    expect(toNodeError(NODE, stopped.problem, { isForModel: true }).message).not.toContain(
      'On Error',
    );
  });

  const over = (to) => notice(to, { maxRecipients: 1 });

  test.each([
    ['a lone row', sendBulk, [notice(BAD)]],
    ['rows that are all bad', sendBulk, [notice(BAD), notice('none')]],
    ['a bad row beside an empty one', sendBulk, [notice(BAD), { to: '', message: '' }]],
    [
      'a bad row in a run over Max Recipients',
      sendBulk,
      [over(BAD), over(phone(0)), over(phone(1))],
    ],
    [
      'an unknown sender',
      sendBulk,
      [0, 1].map((index) => notice(phone(index), { sender: 'Nobody' })),
    ],
    [
      'campaigns that differ for one list',
      sendToList,
      [campaign(), campaign({ message: 'Hello' })],
    ],
    ['alerts, which went', sendBulk, [BAD, phone(0)].map((to) => text(to, { purpose: 'alert' }))],
    ['reminders, which went', sendReminders, [booking(BAD), booking(phone(0))]],
    ['a new sync, which did the rest', syncContacts, [contact(BAD), contact(phone(0))]],
  ])('not after %s', async (_what, task, rows) => {
    expect((await attempt(task, rows)).error.message).not.toContain('On Error');
  });

  test('not after an outage', async () => {
    const world = setUp();
    world.sandbox.faults.add({ kind: 'drop', endpoint: 'POST sms' });
    const rows = [0, 1].map((index) => notice(phone(index), { message: `Hi ${index}` }));
    const { error, results } = await attempt(sendBulk, rows, { concurrency: 1 }, world);

    expect(results[1].reasonCode).toBe('not_tried');
    expect(error.message).not.toContain('On Error');
  });
});
