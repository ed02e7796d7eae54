import { actions, previewSend, ProcessState, runRows, sendBulk } from 'sentlyplus-core/hosted';
import { isMemoryList } from '../../../shared/model/list-kinds';
import * as identity from '../../../shared/memory/identity';
import { setUp } from '../../support/core';
import { countBy, LIST_ID, phone, textedNumbers, times, writesIn } from '../../support/data';
import { hostStore } from '../../support/host-store';

jest.mock('../../../shared/memory/identity', () => {
  const real = jest.requireActual('../../../shared/memory/identity');
  const counter = { digests: 0 };
  return { ...real, counter, digest: (text) => (counter.digests++, real.digest(text)) };
});

const statuses = ({ results }) => results.map(({ status }) => status);
const KEY = { sendOnceKey: 'welcome' };

function stepWith(host, ...setUpWith) {
  const world = setUp(...setUpWith);
  const rowsOf = (rows) =>
    [rows].flat().map((row) => ({ to: phone(0), message: 'Hi', sender: 'FernCafe', ...row }));
  const run = (options) => world.run({ process: new ProcessState(), ...host, ...options });
  return {
    ...world,
    send: (rows, options) => sendBulk(run(options), rowsOf(rows)),
    preview: (rows) => previewSend(run({ dryRun: true }), rowsOf(rows)),
    previewCampaigns: (rows) => runRows(run({ dryRun: true }), actions.sendToList, rowsOf(rows)),
    memoryLists: () =>
      world.sandbox.store.visibleLists().filter(({ columns }) => isMemoryList(columns)),
  };
}

describe('the automatic list', () => {
  const ZAP = { hasAutomaticList: true };

  test('is made once by runs that start together, and is found again under any name', async () => {
    const { send, sandbox, memoryLists } = stepWith(ZAP);
    await Promise.all(times(4, (index) => send({ ...KEY, to: [phone(0), phone(index + 1)] })));
    expect(memoryLists()).toHaveLength(1);
    memoryLists()[0].name = 'Renamed';

    expect(statuses(await send({ ...KEY, to: times(5, phone) }))).toEqual(
      times(5, () => 'skipped'),
    );
    expect(statuses(await send({ ...KEY, rememberIn: memoryLists()[0].id }))).toEqual(['skipped']);
    expect(textedNumbers(sandbox)).toEqual(times(5, phone));
  });

  test('is made neither by a preview, nor by a send that needs no memory', async () => {
    const { send, preview, sandbox, memoryLists } = stepWith(ZAP);
    expect(statuses(await preview(KEY))).toEqual(['ready']);
    expect(writesIn(sandbox)).toEqual([]);
    expect([...statuses(await send({})), ...statuses(await send({}))]).toEqual(['sent', 'sent']);
    expect(memoryLists()).toEqual([]);
  });

  test('is found when the answer to its making is lost', async () => {
    const { send, sandbox } = stepWith(ZAP);
    sandbox.faults.add({ kind: 'drop', endpoint: 'POST list', afterWork: true });
    expect([...statuses(await send(KEY)), ...statuses(await send(KEY))]).toEqual([
      'sent',
      'skipped',
    ]);
  });

  test('that has lost its column stops the send, rather than start afresh', async () => {
    const { send, sandbox, memoryLists } = stepWith(ZAP);
    await send(KEY);
    memoryLists()[0].columns.pop();
    expect((await send(KEY)).problem.message).toMatch(/has lost its column/);
    expect(sandbox.store.texts).toHaveLength(1);
  });

  test('frees a text after 15 seconds of rate limits that began with its send', async () => {
    let end;
    const wrap = (transport) => async (request) => {
      if (request.url.endsWith('/sms')) end ??= step.clock.now + 15_000;
      if (step.clock.now < end) return { status: 429, headers: { 'retry-after': '1' }, body: '' };
      return transport(request);
    };
    const step = stepWith(ZAP, {}, { wrap });
    expect((await step.send(KEY)).results).toMatchObject([{ status: 'not_sent', warning: null }]);
    expect(statuses(await step.send(KEY))).toEqual(['sent']);
  });

  test('takes both spellings of one number beside other people', async () => {
    const { send, sandbox, memoryLists } = stepWith(ZAP);
    const to = ['+5491123456789', '+541123456789', phone(0)];
    expect(statuses(await send({ ...KEY, to }))).toEqual(['sent', 'skipped', 'sent']);
    expect(statuses(await send({ ...KEY, to }))).toEqual(times(3, () => 'skipped'));
    const others = to.map((number, index) => ({
      to: number,
      message: `No. ${index}`,
      sendOnceKey: index + 1,
    }));
    await Promise.all(others.map((row) => send(row)));

    expect(statuses(await send(others))).toEqual(times(3, () => 'skipped'));
    expect([sandbox.store.texts.length, memoryLists()[0].items.length]).toEqual([5, 2]);
  });

  test('does work in step with the keyed rows for one number', async () => {
    async function hashesFor(count) {
      identity.counter.digests = 0;
      const rows = times(count, (index) => ({ message: `No. ${index}`, sendOnceKey: `k${index}` }));
      expect(countBy((await stepWith(ZAP).send(rows)).results, 'status')).toEqual({ sent: count });
      return identity.counter.digests;
    }
    expect((await hashesFor(200)) / (await hashesFor(50))).toBeLessThan(5);
  });
});

describe("n8n's store", () => {
  const many = { ...KEY, to: times(150, phone) };

  test('a large run writes again what another worker erased, and warns', async () => {
    const store = hostStore();
    let sends = 0;
    const wrap = (transport) => (request) => {
      // Another worker writes back what it read before this run began.
      if (request.url.endsWith('/sms') && ++sends === 2) store.entries.clear();
      return transport(request);
    };
    const { send } = stepWith({ store }, {}, { wrap });
    const { results } = await send({ ...many, dailyLimit: 160 }, { concurrency: 1 });

    expect(results.filter(({ warning }) => !/Another n8n worker.*Redis/.test(warning))).toEqual([]);
    const again = await send({ ...KEY, to: times(170, phone), dailyLimit: 160 });
    expect(countBy(again.results, 'status')).toEqual({ skipped: 150, sent: 10, not_sent: 10 });
  });

  test('a large run misses no lost write, even if the size of the store hides it', async () => {
    async function losing(lostCall) {
      const store = hostStore();
      let calls = 0;
      async function add(entries) {
        const fresh = await store.add(entries);
        if (++calls !== lostCall) return fresh;
        await store.remove(fresh);
        await store.add(fresh.map((entry) => `another worker's ${entry}`));
        return fresh;
      }
      const { send } = stepWith({ store });
      const row = { ...many, repeatWindowMinutes: 5 };
      const { results } = await send(row, { concurrency: 1, store: { ...store, add } });
      const again = [await send(many), await send({ to: many.to, repeatWindowMinutes: 5 })];
      return { calls, warning: results[0].warning, again: again.flatMap(statuses) };
    }
    const { calls, warning } = await losing();
    expect([calls > 4, warning]).toEqual([true, null]);
    // The last call is the check itself.
    for (let call = 1; call < calls; call++) {
      expect(await losing(call)).toMatchObject({
        warning: expect.stringContaining('Another n8n worker'),
        again: times(300, () => 'skipped'),
      });
    }
  });

  test('workers that take turns give no warning', async () => {
    const { send } = stepWith({ store: hostStore() });
    const workers = times(2, () => ({ process: new ProcessState() }));
    for (let turn = 0; turn < 6; turn++) {
      const to = turn % 3 ? many.to : phone(0);
      const { results } = await send({ to, sendOnceKey: `k${turn}` }, workers[turn % 2]);
      expect(results.at(-1)).toMatchObject({ status: 'sent', warning: null });
    }
  });

  test('a preview counts its campaigns together, and leaves the store empty', async () => {
    const store = hostStore();
    const rows = ['A', 'B'].map((message) => ({
      ...KEY,
      sendOnceKey: message,
      listId: LIST_ID,
      message,
      dailyLimit: 6,
    }));
    const { results, problem } = await stepWith({ store }).previewCampaigns(rows);

    expect(results.filter(({ reason }) => reason)).toHaveLength(1);
    expect(problem.message).toMatch(/Daily Limit/);
    expect([...store.entries]).toEqual([]);
  });

  test.each([KEY, { dailyLimit: 5 }])('that ends with the process refuses %j', async (row) => {
    const { send } = stepWith({ store: { ...hostStore(), isVolatile: true } });
    const { message } = (await send(row)).problem;
    for (const way of ['Redis', 'Remember In']) expect(message).toContain(way);
    await send({ repeatWindowMinutes: 5 });
    expect(statuses(await send({ repeatWindowMinutes: 5 }))).toEqual(['skipped']);
  });

  test('is not shared, so Share With All Steps is refused', async () => {
    const { problem } = await stepWith({ store: hostStore() }).send({ shareWithAllSteps: true });
    expect(problem.message).toMatch(/Share With All Steps: this needs Redis/);
  });
});
