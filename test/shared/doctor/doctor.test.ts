import { diagnose, formatDiagnosis } from '../../../shared/doctor/doctor';
import { mixReadings } from '../../../sandbox/readings';
import { ENDPOINTS } from '../../../sandbox/service';
import { setUp } from '../../support/core';
import { setUpLive } from '../../support/deliveries';
import { contactsIn, countBy, times, writesIn } from '../../support/data';

const NUMBER = '+61491570159';
const EVERYTHING = { sendTo: NUMBER, senderWrites: true, revokeToken: true };

const snapshot = (sandbox) =>
  structuredClone([
    sandbox.store.visibleLists().map(({ id, name }) => [name, contactsIn(sandbox, id)]),
    sandbox.store.visibleCampaigns(),
    sandbox.store.identities,
  ]);

/** Also checks that the account ends as it began. */
async function check({ client, sandbox }, options) {
  const before = snapshot(sandbox);
  const diagnosis = await diagnose(client, options);
  expect(snapshot(sandbox)).toEqual(before);
  expect(diagnosis.leftovers).toEqual([]);
  return diagnosis;
}

test('by default it passes with nothing sent, scheduled or revoked', async () => {
  const world = setUp();
  const { passed, findings } = await check(world);

  expect(passed).toBe(true);
  expect(countBy(findings, 'verdict')).toEqual({ confirmed: 24, 'not tried': 9 });
  expect(
    writesIn(world.sandbox).filter(({ endpoint }) => /sms|job|identity|token/.test(endpoint)),
  ).toEqual([]);
});

test('with every flag it confirms all endpoints, texts the given number once, and reports nothing private', async () => {
  const world = setUp();
  const diagnosis = await check(world, EVERYTHING);
  world.clock.now += 2 * 3_600_000;
  world.sandbox.advance(5);

  expect(
    diagnosis.findings
      .filter(({ verdict }) => verdict === 'confirmed')
      .map(({ endpoint }) => endpoint)
      .sort(),
  ).toEqual(ENDPOINTS.toSorted());
  expect(new Set(world.sandbox.requests.map(({ endpoint }) => endpoint)).size).toBe(33);
  expect(world.sandbox.store.texts).toMatchObject([{ to: NUMBER }]);
  expect(formatDiagnosis(diagnosis)).not.toMatch(/sandbox-|sbx|614|FernCafe|Customers|Alex/);
});

test.each(times(25, (seed) => seed))(
  'it names the readings of the sandbox mixed by seed %i',
  async (seed) => {
    const world = setUpLive(mixReadings(seed));
    const readings = mixReadings(seed);
    // No request can bring these about.
    for (const name of [
      'authLayerFailsEvery',
      'deleteBetweenPages',
      'failedOrder',
      'failBetweenReads',
    ])
      delete readings[name];
    const diagnosis = await check(world, { sendTo: NUMBER });

    expect(diagnosis.readings).toEqual(readings);
    expect(diagnosis.passed).toBe(!readings.updateIgnoresRowData);
    expect(formatDiagnosis(diagnosis)).toMatch(
      new RegExp(`^rowNumbers +${readings.rowNumbers} `, 'm'),
    );
    expect(world.sandbox.store.texts).toMatchObject([{ to: NUMBER }]);
  },
);

test('without a number to send to, the readings of a send are not tried', async () => {
  expect(formatDiagnosis(await check(setUp()))).toMatch(/^smsFormOnly +not tried/m);
});

test('a text that gets no report within a minute leaves open how texts are counted', async () => {
  const diagnosis = await check(setUpLive({ holdReports: true }), { sendTo: NUMBER });

  expect(formatDiagnosis(diagnosis)).toMatch(/^sentCountsReported +not tried/m);
  expect(diagnosis.passed).toBe(true);
});

const KEYS = {
  'POST list': ['listName', 'listFields', 'name', 'type', 'isRequired', 'defaultValue'],
  'PUT list': ['listId', 'listName'],
  'POST listschema': ['listId', 'name', 'type', 'isRequired', 'defaultValue'],
  'PUT listschema': ['listId', 'name', 'renameTo'],
  'POST listitem': ['listId', 'listItems', 'CustomId', 'rowData'],
  'PUT listitem': ['CustomId', 'rowData'],
  'POST campaign': [
    'campaignName',
    'text',
    'listId',
    'senderId',
    'suppressUnsubscribe',
    'supressHeader',
  ],
  'PUT campaign': [
    'id',
    'campaignName',
    'text',
    'listId',
    'senderId',
    'suppressUnsubscribe',
    'supressHeader',
  ],
  'POST campaignjob': ['campaignId'],
  'POST identity': ['senderName'],
  'PUT identity': ['senderId', 'senderName'],
  'POST sms': ['phoneNumbers', 'message', 'senderId'],
};

test.each(Object.entries(KEYS).flatMap(([endpoint, keys]) => keys.map((key) => [endpoint, key])))(
  'when %s expects another name for %s, the check names it and cleans up',
  async (endpoint, key) => {
    const diagnosis = await check(
      setUp({ renamedKeys: { [endpoint]: { [key]: 'other' } } }),
      EVERYTHING,
    );

    expect(diagnosis.passed).toBe(false);
    expect(diagnosis.findings.filter(({ verdict }) => verdict === 'mismatch')).toEqual([
      { endpoint, verdict: 'mismatch', key },
    ]);
    expect(formatDiagnosis(diagnosis)).toContain(`key "${key}"`);
  },
);

test('a job that starts at once can only reach the given number, and what it blocks is reported', async () => {
  const { client, sandbox } = setUp({
    renamedKeys: { 'POST campaignjob': { sendWhenMilliseconds: 'delay' } },
  });
  const { findings, leftovers } = await diagnose(client, { sendTo: NUMBER });
  sandbox.advance(5);

  expect(findings).toContainEqual({
    endpoint: 'POST campaignjob',
    verdict: 'mismatch',
    key: 'sendWhenMilliseconds',
  });
  expect(leftovers).toEqual([
    expect.stringContaining('the campaign'),
    expect.stringContaining('the list'),
  ]);
  expect(new Set(sandbox.store.texts.map(({ to }) => to))).toEqual(new Set([NUMBER]));
});

test.each(['POST list', 'POST listitem', 'POST campaign', 'POST campaignjob', 'POST identity'])(
  'it cleans up when the answer to %s is lost',
  async (endpoint) => {
    const world = setUp();
    world.sandbox.faults.add({ kind: 'drop', endpoint, afterWork: true });

    expect((await check(world, EVERYTHING)).passed).toBe(false);
    expect(
      [...world.sandbox.store.jobs.values()].filter(({ scheduled }) => scheduled > world.clock.now),
    ).toEqual([]);
  },
);

test('it cleans up after a cancel', async () => {
  const cancel = new AbortController();
  const wrap = (transport) => (request) =>
    transport(request).finally(() => request.url.endsWith('/listitem') && cancel.abort());

  expect((await check(setUp({}, { wrap }), { signal: cancel.signal })).passed).toBe(false);
});

test('a wrong secret fails, and says so', async () => {
  const world = setUp();
  world.sandbox.settings.consumerSecret = 'another';

  expect(formatDiagnosis(await check(world))).toMatch(
    /POST token +not tried +Code 10006. The consumer key or secret is wrong[^]*Failed: 0 confirmed/,
  );
});

describe('what the Do Not Text list assumes', () => {
  test('is confirmed', async () => {
    const world = setUp();
    world.list.items[0].unsubscribed = true;
    const report = formatDiagnosis(await check(world, { sendTo: NUMBER }));
    expect(report.match(/^Do Not Text list +confirmed/gm)).toHaveLength(11);
  });

  test('is not tried where that takes an unsubscribed contact, or a job', async () => {
    const world = setUp();
    for (const item of world.list.items) item.unsubscribed = false;
    const report = formatDiagnosis(await check(world));
    expect(report.match(/^Do Not Text list +not tried/gm)).toHaveLength(2);
  });

  test.each([
    ['markCount', (body) => body.replace('"unsubscribedCount":1', '"unsubscribedCount":2')],
    ['manyRows', (body) => body.replace('"size":102', '"size":101')],
    ['sizeFalls', (body) => body.replace('"size":101', '"size":102')],
    ['waitingJob', (body) => body.replace(/(\[\{"Id".*?"Status":)1/, '$12')],
    ['laterColumn', (body) => body.replace('"v2"', 'null')],
    ['emptyCell', (body) => body.replace(/(Blocked Texts \w+":)null/, '$1"a"')],
  ])('fails the check with a service that breaks %s', async (name, spoil) => {
    const wrap = (transport) => async (request) => {
      const reply = await transport(request);
      return { ...reply, body: spoil(reply.body) };
    };
    const world = setUp({}, { wrap });
    for (const item of world.list.items) item.unsubscribed = item === world.list.items[0];
    const { passed, doNotText } = await check(world, { sendTo: NUMBER });

    expect([passed, doNotText[name]]).toEqual([false, false]);
  });

  test('fails the check with a service that takes a list name twice', async () => {
    let made = 0;
    const rename = (body) => body.replace('never send', `never send ${made++}`);
    const wrap = (transport) => (request) =>
      transport(request.body ? { ...request, body: rename(request.body) } : request);
    const diagnosis = await check(setUp({}, { wrap }));

    expect(diagnosis.passed).toBe(false);
    expect(formatDiagnosis(diagnosis)).toMatch(/^Do Not Text list +mismatch +A second list/m);
  });
});
