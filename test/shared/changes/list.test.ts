import { actions, choices, ProcessState } from 'sentlyplus-core/hosted';
import { withChanges } from '../../support/changes';
import { times } from '../../support/data';
import { KIM, SAM } from '../../support/sends';
import { MINUTE, statusesOf } from '../../support/simulated-host';

const NOTICE = { purpose: 'notice' };
const MONITOR = { normalState: 'up' };

const things = (count, more, first = 0) =>
  times(count, (index) => ({ about: `server ${first + index}`, state: 'down', ...more }));

const cellOf = (list, name) => list.row(list.items[0])[name];

describe('whose things they are', () => {
  test.each([
    ['n8n', false, 'sent'],
    ['n8n', true, 'skipped'],
    ['zapier', false, 'skipped'],
  ])('a second step in %s, with a shared list %s: %s', async (app, shares, status) => {
    const { poll, host, listOf } = withChanges(app);
    const settings = { rememberIn: shares ? listOf([]).id : undefined };
    await poll(['down'], settings);
    expect(await poll(['down'], settings, { step: host.addStep(app) })).toBe(status);
  });

  test("the list has only hashes, and n8n's database nothing", async () => {
    const { poll, host, memoryList } = withChanges();
    const step = host.addStep();
    await poll(['down', 'up'], MONITOR, { step });

    expect(cellOf(memoryList(), 'Connector Last States')).toMatch(
      /^v1 [\w-]{12}=wn:[\w-]{6}:[\w-]{8}:\w{8}:\w{8}$/,
    );
    expect(step.store.size).toBe(0);
  });

  test('its column can not be deleted', async () => {
    const { poll, act, memoryList } = withChanges();
    await poll(['down']);
    const input = { listId: memoryList().id, column: 'Connector Last States' };
    expect((await act(actions.deleteColumn, input)).reason).toMatch(/holds the memory/);
  });
});

describe('beside keys', () => {
  const KEYED = { to: KIM, sendOnceKey: 'welcome' };

  test('neither pushes the other out', async () => {
    const { send, tell, listOf } = withChanges();
    const rememberIn = listOf([]).id;
    const keyed = times(40, (index) => ({
      ...{ to: KIM, rememberIn, sendOnceKey: `key ${index}`, message: `Text ${index}` },
    }));
    await send('text', keyed);
    await tell(things(40, { rememberIn }));

    const again = [
      ...(await send('text', keyed)).results,
      ...(await tell(things(40, { rememberIn }))),
    ];
    expect(statusesOf(again)).toEqual(times(80, () => 'skipped'));
  });

  test("a keyed text that is refused does not take the person's states with it", async () => {
    const { send, poll, listOf, account } = withChanges();
    const settings = { rememberIn: listOf([]).id };
    await poll(['down'], settings);
    account.faults.add({ endpoint: 'POST sms', kind: 'rejectFirstRow' });
    await send('text', { ...KEYED, ...settings });
    expect(await poll(['down'], settings)).toBe('skipped');
  });

  test('nor a state that is refused their keys, and a stranger leaves no row', async () => {
    const { send, tell, listOf, account } = withChanges();
    const list = listOf([]);
    await send('text', { ...KEYED, rememberIn: list.id });
    account.settings.credits = 0;
    await tell({ state: 'down', to: [KIM, SAM], rememberIn: list.id });

    expect(list.items.map((item) => list.phoneOf(item))).toEqual([KIM]);
    const { results } = await send('text', { ...KEYED, rememberIn: list.id });
    expect(results[0].reasonCode).toBe('repeat');
  });
});

describe('its bounds', () => {
  test('more than 40 things for one number are refused, naming Redis, and other numbers go', async () => {
    const { report, heardBy } = withChanges();
    const { results, problem } = await report([...things(41), { state: 'down', to: SAM }]);

    expect(problem.message).toMatch(/41 different values for this number.*add Redis/);
    expect(problem.details).toContain(`(${KIM}).`);
    expect([results[0].reasonCode, heardBy(KIM), heardBy(SAM)]).toEqual([
      'too_many',
      [],
      ['Now down'],
    ]);
  });

  test('a thing in its Normal State counts only with a Changed At, and its all-clear goes beside too many faults', async () => {
    const { tell, heardBy } = withChanges('zapier');
    const pump = { about: 'pump', ...MONITOR };
    await tell({ ...pump, state: 'down' });
    const dated = things(41, { ...MONITOR, state: 'up', changedAt: '2027-01-01T00:00:00Z' });
    const codesOf = (results) => results.map(({ reasonCode }) => reasonCode);
    const refused = times(41, () => 'too_many');

    expect(codesOf(await tell(dated))).toEqual(refused);
    expect(codesOf(await tell([...things(41), { ...pump, state: 'up' }]))).toEqual([
      ...refused,
      null,
    ]);
    expect(heardBy()).toEqual(['Now down', 'Now up']);
  });

  test('a list picker says what the list is for', async () => {
    const { tell, open, host } = withChanges();
    await tell('down');
    const labels = (await host.clock.through(choices.lists(open()))).map(({ label }) => label);
    expect(labels).toContainEqual(expect.stringContaining('Connector Memory, not for contacts'));
  });

  test('a large catalogue fits while few things are low, and each is told once as they take turns', async () => {
    const { tell, heardBy, memoryList, host } = withChanges();
    const catalogue = (first) =>
      times(200, (index) => {
        const state = index >= first && index < first + 30 ? 'low' : 'fine';
        return { about: `part ${index}`, state, normalState: 'fine', message: `${index} ${state}` };
      });
    for (const first of [0, 30, 60, 90, 120, 150, 200]) {
      expect((await tell(catalogue(first))).filter(({ warning }) => warning)).toEqual([]);
      host.pass(60_000);
      expect(new Set(statusesOf(await tell(catalogue(first))))).toEqual(new Set(['skipped']));
    }

    expect(heardBy().sort()).toEqual(
      times(180, (index) => [`${index} low`, `${index} fine`])
        .flat()
        .sort(),
    );
    expect(cellOf(memoryList(), 'Connector Last States').match(/=/g)).toHaveLength(80);
  });

  test('a full row drops a thing that is back to normal, and else the oldest, with a warning', async () => {
    const { tell } = withChanges();
    for (const first of [0, 40]) await tell(things(40, MONITOR, first));
    await tell({ about: 'server 50', state: 'up', ...MONITOR });

    expect(await tell(things(1, MONITOR, 80))).toMatchObject([{ warning: null }]);
    expect(await tell(things(1, MONITOR, 81))).toMatchObject([
      { warningCodes: ['not_remembered'] },
    ]);
    expect(statusesOf(await tell(things(2, MONITOR).reverse()))).toEqual(['skipped', 'sent']);
  });

  test('a Zap that runs out of time leaves nothing in doubt, and a replay gets further', async () => {
    const { tell, heardBy } = withChanges('zapier');
    const statuses = new Set();
    for (let replay = 0; replay < 8; replay++)
      for (const { status } of await tell(things(40, NOTICE), { latencyMs: 250 }))
        statuses.add(status);
    expect([[...statuses].sort(), heardBy().length]).toEqual([['not_sent', 'sent', 'skipped'], 40]);
  });
});

describe.each([
  [
    'read',
    ({ account }) =>
      account.faults.add({ endpoint: 'GET listitem/{id}/{id}', kind: 'serverError', times: 9999 }),
  ],
  [
    'written',
    ({ account }) =>
      account.faults.add({ endpoint: 'PUT listitem', kind: 'serverError', times: 9999 }),
  ],
])('while the memory can not be %s', (how, breakIt) => {
  async function setUp(app) {
    const world = withChanges(app);
    await world.poll(['slow']);
    breakIt(world);
    return world;
  }

  test.each(['n8n', 'zapier'])('an alert goes in %s, with a warning', async (app) => {
    const { report } = await setUp(app);
    const { results, problem } = await report('down');
    expect([results[0].status, problem]).toEqual(['sent', undefined]);
    expect(results[0].warning).toMatch(/memory of last states could not be read or written/);
  });

  test.each([
    ['a notice', NOTICE, 'down'],
    ['the Normal State', MONITOR, 'up'],
  ])('%s is not_sent, and goes once it is back', async (_what, settings, state) => {
    const { poll, account } = await setUp('n8n');
    expect(await poll([state], settings)).toBe('not_sent');
    account.faults.clear();
    expect(await poll([state, state], settings, { process: new ProcessState() })).toBe(
      'sent skipped',
    );
  });

  test('n8n does not flood', async () => {
    const { poll, heardBy, host } = await setUp('n8n');
    await poll(['down', 'down', 'off', 'down', 'down']);
    expect(heardBy()).toEqual(['Now slow', 'Now down', 'Now off', 'Now down']);
    host.pass(10 * MINUTE);
    expect(await poll(['down'])).toBe(how === 'read' ? 'sent' : 'skipped');
  });

  test('n8n saves what it told once the memory is back', async () => {
    const { poll, account } = await setUp('n8n');
    await poll(['down']);
    account.faults.clear();
    expect(await poll(['down'])).toBe('skipped');
    expect(await poll(['down', 'slow'], {}, { process: new ProcessState() })).toBe('skipped sent');
  });

  test('an all-clear that can not go holds back no alert', async () => {
    const { tell } = await setUp('n8n');
    const rows = [{ state: 'up' }, { about: 'pump', state: 'down' }];
    const results = await tell(rows.map((row) => ({ ...row, ...MONITOR })));
    expect(statusesOf(results)).toEqual(['not_sent', 'sent']);
  });
});

test('a cell that was edited rejects a notice to that person, and no other', async () => {
  const { tell, memoryList } = withChanges();
  await tell('down');
  const list = memoryList();
  list.items[0].values.set(list.columns.at(-1), 'call first');

  expect(await tell({ state: 'up', to: [KIM, SAM], ...NOTICE })).toMatchObject([
    {
      status: 'rejected',
      reason: expect.stringMatching(/"Connector Last States" were edited.*clear that cell/),
    },
    { status: 'sent' },
  ]);
});

test.each([
  [{}, 'skipped'],
  [NOTICE, 'not_sent'],
])(
  "with %j, a last text whose job can't be read gives %s, and says so",
  async (settings, status) => {
    const { tell, account } = withChanges();
    const row = { state: 'down', checkCredits: false, ...settings };
    await tell(row);
    account.faults.add({ endpoint: 'GET campaignjob/{id}', kind: 'serverError', times: 99 });

    const [result] = await tell(row);
    expect(result.status).toBe(status);
    expect(`${result.reason} ${result.warning}`).toMatch(/could not be read, so it is not known/);
  },
);

// Users' lists hold these. A change here needs a new format version.
test('format version 1 is as it was', async () => {
  const { poll, host, memoryList } = withChanges();
  const step = host.addStep();
  step.store.store.id = 'step';
  await poll(['Down'], MONITOR, { step });
  await poll(
    ['shipped'],
    { ...NOTICE, about: 'Order 7', changedAt: '2027-01-09T23:00Z' },
    { step },
  );
  await poll(
    [undefined],
    { about: 'door', message: 'It is open.' },
    { step: host.addStep('zapier') },
  );

  const cell = cellOf(memoryList(), 'Connector Last States');
  expect(cell.replace(/([=,]\w+):[\w-]{6}:/g, '$1:OWNER:').split(' ')).toMatchInlineSnapshot(`
   [
     "v1",
     "8K_4-BnjPnD2=w:OWNER:mOYBN4vy:myp36dn4:myp36dc0",
     "9FEErqaFq0bA=wc:OWNER:EOIpr8eE:myp37pd6:myp117k0",
     "mvvD7HCPAg1i=w:OWNER:KssO50fi:myp39138:myp390mk",
   ]
  `);
});

test('so is the entry of a text whose job was not seen to start', async () => {
  const { poll, memoryList } = withChanges('zapier');
  await poll(['down'], { checkCredits: false });
  const cell = cellOf(memoryList(), 'Connector Last States');
  expect(cell.replace(/(=\w+):[\w-]{6}:/, '$1:OWNER:')).toMatchInlineSnapshot(
    `"v1 xVDXOzpB4JnB=t:OWNER:mOYBN4vy:myp36dn4:myp36dc0:3"`,
  );
});
