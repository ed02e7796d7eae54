import { countBy, phone, times } from '../../support/data';
import { PROMISES } from '../../support/months/promises';
import { DAY, Host, HOUR, statusesOf } from '../../support/simulated-host';

const people = (count, row, first = 0) =>
  times(count, (index) => ({ to: phone(first + index), ...row }));
const warnsOfMemory = (results) => results.some(({ warning }) => PROMISES.dropOut.test(warning));

/** The newest node's defaults, and a key. */
const KEYED = { sendOnceKey: 'welcome', repeatWindowMinutes: 10 };

function setUp() {
  const host = new Host();
  return { host, account: host.account, step: host.addStep() };
}

describe("n8n's database", () => {
  test('32,000 keyed rows that are run twice go once', async () => {
    const { host, account, step } = setUp();
    await host.run(step, people(32_000, KEYED));
    host.pass(DAY);

    expect(countBy(await host.run(step, people(32_000, KEYED)), 'status')).toEqual({
      skipped: 32_000,
    });
    expect(account.store.texts).toHaveLength(32_000);
  }, 120_000);

  test('a run that skips everyone adds nothing, and pushes no key out of a full store', async () => {
    const { host, account, step } = setUp();
    await host.run(step, people(4, KEYED));
    step.store.pad();
    const { size } = step.store;
    for (let run = 0; run < 30; run++) {
      host.pass(HOUR);
      await host.run(step, people(4, KEYED));
    }

    expect(account.store.texts).toHaveLength(4);
    expect(step.store.size).toBeLessThanOrEqual(size);
  });

  test.each([
    ['a repeat of a key', {}, {}],
    ['a repeat within the window', { sendOnceKey: undefined }, {}],
    ['a preview', { sendOnceKey: 'new' }, { operation: 'preview' }],
    ['a run over its Daily Limit', { sendOnceKey: 'new', message: 'New', dailyLimit: 2 }, {}],
    ['a run over Max Recipients', { sendOnceKey: 'new', message: 'New', maxRecipients: 1 }, {}],
    ['a repeat with Skip Opted Out', { skipOptedOut: true }, {}],
  ])('%s leaves no entry', async (_what, change, options) => {
    const { host, account, step } = setUp();
    const first = 'sendOnceKey' in change && !change.sendOnceKey ? change : {};
    await host.run(step, people(2, { ...KEYED, dailyLimit: 2, ...first }));
    const { size } = step.store;
    await host.run(step, people(2, { ...KEYED, ...change }), options);

    expect(account.store.texts).toHaveLength(2);
    expect(step.store.size).toBeLessThanOrEqual(size);
  });

  test('a run pushes out no key that it has still to look up', async () => {
    const { host, account, step } = setUp();
    await host.run(step, people(300, KEYED));
    step.store.pad();
    host.pass(DAY);
    const results = await host.run(step, [...people(500, KEYED, 300), ...people(300, KEYED)]);

    expect(countBy(results, 'status')).toEqual({ sent: 500, skipped: 300 });
    expect(account.store.texts).toHaveLength(800);
  });

  test('results say when keys begin to drop out, and not before', async () => {
    const { host, step } = setUp();
    expect(warnsOfMemory(await host.run(step, people(300, KEYED)))).toBe(false);
    step.store.pad();
    expect(warnsOfMemory(await host.run(step, people(1_000, KEYED, 300)))).toBe(true);
  });

  test('the stated number of texts is remembered under the costliest settings', async () => {
    const { host, account, step } = setUp();
    const count = PROMISES.textsInDatabase;
    const row = { ...KEYED, dailyLimit: 10_000, skipOptedOut: true };
    for (let first = 0; first < count; first += 10_000) {
      const sendAt = new Date(host.clock.now + HOUR + 1_234);
      await host.run(step, people(Math.min(10_000, count - first), { ...row, sendAt }, first));
      host.pass(DAY);
    }

    expect(account.store.texts).toHaveLength(count);
    expect(countBy(await host.run(step, people(500, KEYED)), 'status')).toEqual({ skipped: 500 });
  }, 120_000);

  test('one more text leaves the stated number in the window, and a far smaller store', async () => {
    const { host, account, step } = setUp();
    const count = PROMISES.unkeyedTextsInDatabase;
    const row = { repeatWindowMinutes: 60, sendAt: new Date(host.clock.now + DAY + 1_234) };
    await host.run(step, people(3 * count, row));
    const { size } = step.store;
    await host.run(step, people(1, row, 3 * count));
    await host.run(step, people(50, row, 2 * count + 1));

    expect(step.store.size).toBeLessThan(size * 0.7);
    expect(account.store.texts).toHaveLength(3 * count + 1);
  });

  test.each([
    ['a key', KEYED],
    ['a window', { repeatWindowMinutes: 10 }],
    ['only a Daily Limit', { repeatWindowMinutes: 0, dailyLimit: 10_000 }],
    ['no safeguard', { repeatWindowMinutes: 0 }],
  ])('a full store grows no further with %s', async (_what, row) => {
    const { host, step } = setUp();
    await host.run(step, people(1, row));
    step.store.pad();
    for (let day = 1; day < 5; day++) {
      host.pass(DAY);
      await host.run(step, people(1_000, row, day * 1_000));
    }

    expect(step.store.size).toBeLessThanOrEqual(PROMISES.entriesInDatabase + PROMISES.spareEntries);
  });

  test('a keyed run that is too large for it is refused, if the host says so', async () => {
    const { host, account, step } = setUp();
    const rows = people(PROMISES.keyedTextsInDatabase + 1, KEYED);
    const refused = await host.run(step, rows, { refusesTooManyKeys: true });

    expect(countBy(refused, 'status')).toEqual({ rejected: rows.length });
    expect(account.store.texts).toEqual([]);
  }, 120_000);
});

describe('a list', () => {
  function withList() {
    const world = setUp();
    const list = world.account.store.addList('Memory');
    const send = async (row, options) =>
      world.host.run(world.step, people(1, { rememberIn: list.id, ...row }), options);
    return { ...world, list, send, cells: () => JSON.stringify(list.toJSON().items) };
  }

  test('keeps the stated number of keys for a person, warns as they drop out, and stays bounded', async () => {
    const { host, send, cells } = withList();
    const count = PROMISES.keysInListRow;
    const order = (index) => ({ ...KEYED, sendOnceKey: `order-${index}`, message: `No. ${index}` });
    const results = [];
    for (let index = 0; index < count; index++) results.push(...(await send(order(index))));
    host.pass(DAY);
    expect(statusesOf(await send(order(0)))).toEqual(['skipped']);

    for (let index = count; index < 2 * count; index++) results.push(...(await send(order(index))));
    const size = cells().length;
    for (let index = 2 * count; index < 3 * count; index++) await send(order(index));
    expect(cells().length).toBeLessThan(size * 1.1);
    expect([warnsOfMemory(results.slice(0, 5)), warnsOfMemory(results)]).toEqual([false, true]);
  });

  test('a run that is too large for a row warns, and pushes out no key that it has still to look up', async () => {
    const { host, step, account, list } = withList();
    const orders = (first, count) =>
      times(count, (index) => ({
        to: phone(0),
        rememberIn: list.id,
        sendOnceKey: `order-${first + index}`,
        message: `No. ${first + index}`,
      }));
    const count = PROMISES.keysInListRow;
    await host.run(step, orders(0, count));
    const results = await host.run(step, [...orders(count, count), ...orders(0, count)]);

    expect(account.store.texts).toHaveLength(2 * count);
    expect(results.at(0).warning).toMatch(/too large to remember/);
  });

  test.each([
    ['a repeat', {}, {}],
    ['a preview', { to: phone(1) }, { operation: 'preview' }],
    ['a run over its Daily Limit', { to: phone(1), dailyLimit: 1 }, {}],
  ])('%s adds nothing', async (_what, change, options) => {
    const { account, send, cells } = withList();
    await send({ ...KEYED, dailyLimit: 1 });
    const before = cells();
    await send({ ...KEYED, ...change }, options);

    expect(account.store.texts).toHaveLength(1);
    expect(cells()).toBe(before);
  });
});
