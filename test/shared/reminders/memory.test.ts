import { List } from '../../../sandbox/list';
import { phone, textedNumbers, times } from '../../support/data';
import { setUpReminders, statusesOf } from '../../support/reminders';
import by35d4c82 from './sent-by-35d4c82.json';
import by3c1e39c from './sent-by-3c1e39c.json';

const [NOON, LATER, DUE] = ['2027-01-14 12:00', '2027-01-14 12:15', '2027-01-15 11:00'];

test('Max Recipients repeats no standing reminder, though a full row has to drop some', async () => {
  const { runAt, sandbox } = setUpReminders({ memory: 'list' });
  const bookings = (prefix, count) =>
    times(count, (index) => ({
      eventTime: DUE,
      bookingId: `${prefix}-${index}`,
      maxRecipients: 20,
    }));
  await runAt(NOON, bookings('stays', 19));
  await runAt(NOON, [...bookings('stays', 19), ...bookings('old', 15)]);
  for (let run = 0; run < 3; run++)
    await runAt(LATER, [...bookings('stays', 19), ...bookings('new', 15)]);
  expect(textedNumbers(sandbox)).toHaveLength(49);
});

test('the only row that is due is named by its own number', async () => {
  const rows = [{ eventTime: '2027-03-01 11:00' }, { eventTime: DUE, to: 'none' }];
  expect((await setUpReminders().runAt(NOON, rows)).problem.message).toMatch(/^Row 2: To/);
});

test("a list drops a reminder's key a week after its event, whatever the cutoff", async () => {
  const { runAt, sandbox, rememberIn } = setUpReminders({ memory: 'list' });
  const keysAfter = async (now, row) => {
    await runAt(now, [row]);
    const { values } = sandbox.store.lists.get(rememberIn).itemWithPhone('+61491570156');
    return [...values.values()].join(' ').match(/ k/g).length;
  };
  expect(
    await keysAfter('2027-01-01 12:00', { eventTime: DUE, leadTime: '3w', cutoff: '13d' }),
  ).toBe(1);
  expect(await keysAfter('2027-01-22 10:00', { eventTime: '2027-01-22 18:00' })).toBe(2);
  expect(await keysAfter('2027-01-22 12:00', { eventTime: '2027-01-22 19:00' })).toBe(2);
});

test('two spellings of one number are one person, and hold nobody back', async () => {
  const { runAt } = setUpReminders({ memory: 'list' });
  const rows = ['+5491123456789', '+541123456789', phone(1)].map((to) => ({
    to,
    eventTime: DUE,
    sendingHours: '00:00-24:00',
  }));
  const first = await runAt(NOON, rows);
  expect(statusesOf(first)).toEqual(['sent', 'skipped', 'sent']);
  expect(first.results[1].reason).toMatch(/^Row 1 is the same reminder/);
  expect(statusesOf(await runAt(LATER, rows))).toEqual(['skipped', 'skipped', 'skipped']);
});

test('one edited row of the list holds back only that person, with Skip Opted Out too', async () => {
  const { runAt, sandbox, rememberIn } = setUpReminders({ memory: 'list' });
  const rows = (eventTime) =>
    times(2, (index) => ({ to: phone(index), eventTime, skipOptedOut: true }));
  await runAt(NOON, rows(DUE));
  const { values } = sandbox.store.lists.get(rememberIn).itemWithPhone(phone(0));
  for (const [column, cell] of values) if (/^v\d /.test(cell)) values.set(column, 'called her');
  expect(statusesOf(await runAt(LATER, rows('2027-01-15 10:00')))).toEqual(['rejected', 'sent']);
});

test('the work for one number grows no faster than its rows', async () => {
  async function workFor(count) {
    const { runAt, store, sandbox } = setUpReminders();
    const spies = ['add', 'remove'].map((method) => jest.spyOn(store, method));
    const rows = times(count, (index) => ({
      eventTime: DUE,
      bookingId: `B-${index}`,
      checkCredits: false,
    }));
    await runAt(NOON, rows);
    await runAt(LATER, rows);
    expect(sandbox.store.texts).toHaveLength(count);
    const entries = spies.flatMap((spy) => spy.mock.calls.flatMap(([given]) => given));
    return entries.length + sandbox.requests.length;
  }
  expect(await workFor(120)).toBeLessThanOrEqual(4.2 * (await workFor(30)));
});

// Each file holds its rows, and both memories as that release left them after it sent them at noon.
test.each(
  Object.entries({ '3c1e39c': by3c1e39c, '35d4c82': by35d4c82 }).flatMap(([name, released]) =>
    ['host', 'list'].map((memory) => [name, memory, released]),
  ),
)('what %s sent is not sent again, with the memory in a %s', async (_name, memory, released) => {
  const { runAt, store, sandbox } = setUpReminders({ memory });
  await store?.add(released.entries);
  sandbox.store.lists.set(released.list.id, List.fromJSON(released.list));
  const rows = released.rows.map((row) => ({
    ...row,
    rememberIn: store ? undefined : released.list.id,
  }));
  const renewed = rows.map((row) => ({
    ...row,
    message: 'See you on *|Date|*.',
    leadTime: ['2 months', row.leadTime, '2 hours'],
    bookingStatus: 'Confirmed',
  }));
  const skipped = rows.map(() => 'skipped');
  expect(statusesOf(await runAt(LATER, rows))).toEqual(skipped);
  expect(statusesOf(await runAt(LATER, renewed, { strictChecks: true }))).toEqual(skipped);
  expect(statusesOf(await runAt(LATER, renewed, { rulesVersion: 5 }))).toEqual(skipped);
  expect(sandbox.store.texts).toEqual([]);
  expect(statusesOf(await runAt('2027-01-15 09:00', renewed))[0]).toBe('sent');
});
