import {
  actions,
  parseCallback,
  pollForEvents,
  toDeliveryEvent,
  watchFailedMessages,
  watchJobStatus,
  watchNewContacts,
} from 'sentlyplus-core/hosted';
import { mixReadings, OTHER_READINGS, PASSER_BY } from '../../sandbox/readings';
import { TEST_NUMBERS } from '../../sandbox/settings';
import { setUp } from '../support/core';
import { LIST_ID, phone, times } from '../support/data';
import { runs } from '../support/long-runs';

const [MEXICAN, ARGENTINE] = ['+525555550100', '+5491155550100'];
const callbackUrl = 'https://example.com/hook';
const PEOPLE = [
  ['ann@example.com', MEXICAN],
  ['a/b', ARGENTINE],
  ['003Ab', phone(1)],
  ['blocked', TEST_NUMBERS.rejected],
  ['Acme Inc.', phone(2)],
  ['003aB', phone(3)],
  ...times(6, (index) => [`c${index}`, phone(10 + index)]),
];
const statusesOf = (results) => results.map(({ status }) => status);

async function sync({ client, list, sandbox }, people, name) {
  const rows = people.map(([customId, phoneNumber]) => ({
    listId: LIST_ID,
    customId,
    phoneNumber,
    fields: { 'First Name': name },
  }));
  const storedAs = ([id, number]) => {
    const item = list.item(id, true);
    return item && list.phoneOf(item) === number ? list.row(item)['First Name'] : undefined;
  };
  const before = people.map(storedAs);
  const { results } = await client.syncContacts(rows);

  for (const [index, person] of people.entries()) {
    const [id] = person;
    const { status } = results[index];
    const { caseSensitiveIds, updateIgnoresRowData } = sandbox.settings;
    const isRefused = id === 'blocked' || (id === '003aB' && !caseSensitiveIds);
    let truth = ['rejected'];
    if (storedAs(person) === name)
      truth = [{ [name]: 'unchanged', undefined: 'created' }[before[index]] ?? 'updated'];
    else if (!isRefused)
      truth = updateIgnoresRowData && before[index] ? ['not_done', 'unknown', 'rejected'] : [];
    expect({ id, status }).toEqual({ id, status: truth.includes(status) ? status : truth });
  }
}

async function send({ client, list, sandbox }) {
  const optedOut = list.items.at(-3);
  optedOut.unsubscribed = true;
  const numbers = [
    MEXICAN,
    TEST_NUMBERS.rejected,
    ARGENTINE,
    list.phoneOf(optedOut),
    MEXICAN,
    TEST_NUMBERS.fails,
  ];
  const { results } = await client.sendBulk(
    numbers.map((to) => ({
      to,
      message: 'Hello',
      sender: 'FernCafe',
      callbackUrl,
      skipUnsubscribedIn: LIST_ID,
    })),
  );

  expect(statusesOf(results)).toEqual(['sent', 'rejected', 'sent', 'skipped', 'skipped', 'sent']);
  expect(sandbox.store.texts).toMatchObject(
    results
      .filter(({ status }) => status === 'sent')
      .map(({ phoneNumber, smsId, jobId }) => ({ to: phoneNumber, itemId: smsId, jobId })),
  );
}

async function campaign({ act, list, sandbox }) {
  const audience = list.items
    .filter(({ unsubscribed }) => !unsubscribed)
    .map((item) => list.phoneOf(item));
  const [{ jobId }] = await act(actions.sendToList, {
    listId: LIST_ID,
    message: 'Offer',
    sender: 'FernCafe',
    callbackUrl,
    unsubscribeLink: true,
  });
  sandbox.advance(5);
  const { texts } = sandbox.store.jobs.get(jobId);

  expect(texts.map(({ to }) => to)).toEqual(audience);
  expect(texts.filter(({ message }) => !message.includes('Opt out'))).toEqual([]);
  expect(sandbox.store.visibleCampaigns()).toHaveLength(2);
}

async function callbacks({ run, sandbox }) {
  const once = run();
  const reported = [];
  for (const { url } of sandbox.callbacks.log) {
    const callback = parseCallback(new URL(url).search);
    if (callback.status === 'sent') continue;
    const event = await toDeliveryEvent(() => once, callback, { verifyJob: true });
    reported.push([event.jobId, event.smsId, event.status, event.jobVerified]);
  }

  expect(reported).toEqual(
    sandbox.store.texts.map(({ jobId, itemId, status }) => [
      jobId,
      itemId.toLowerCase(),
      status,
      true,
    ]),
  );
}

/** Polls every trigger, and gives each one's events. */
function triggers({ run }) {
  const watchers = [
    watchNewContacts({ listId: LIST_ID }),
    watchJobStatus({ statuses: ['completed'] }),
    watchFailedMessages({}),
  ];
  const states = [];
  return async () => {
    const found = [];
    for (const [index, watcher] of watchers.entries()) {
      const { events, state } = await pollForEvents(run(), watcher, states[index]);
      states[index] = JSON.parse(JSON.stringify(state));
      found.push(events.filter(({ customId }) => customId !== PASSER_BY.id));
    }
    return found;
  };
}

async function playThrough(readings) {
  const world = setUp({ ...readings, pageCap: 6 });
  const { sandbox, list } = world;
  const poll = triggers(world);
  await poll();

  await sync(world, PEOPLE, 'One');
  await sync(world, PEOPLE, 'One');
  await sync(world, PEOPLE.slice(0, 3), 'Two');
  for (const person of [PEOPLE[0], ['urn:new', phone(4)]]) await sync(world, [person], 'Three');
  await send(world);
  await campaign(world);
  await callbacks(world);

  const [contacts, completed, failed] = await poll();
  const { store } = sandbox;
  const listed = [...store.jobs.values()].filter(
    ({ campaignId }) => !(readings.hideDirectJobs && store.campaigns.get(campaignId).temporary),
  );
  const sorted = (rows, key) => rows.map((row) => row[key]).sort();
  expect(sorted(contacts, 'customId')).toEqual(sorted(list.items.slice(4), 'id'));
  expect(sorted(completed, 'jobId')).toEqual(sorted(listed, 'id'));
  expect(
    sorted(
      failed.filter(({ failedInJob }) => failedInJob),
      'jobId',
    ),
  ).toEqual(sorted(listed, 'id'));

  sandbox.clearDirectSends();
  expect(await poll()).toEqual([[], [], []]);
  expect(new Set(store.texts.map(({ to, message }) => `${to} ${message}`)).size).toBe(
    store.texts.length,
  );
}

test.each([{}, ...OTHER_READINGS])(
  'under %j, every status is true and nobody is texted twice',
  playThrough,
);

test.each(times(runs(100), (seed) => seed))('and under the mixture of seed %i', (seed) =>
  playThrough(mixReadings(seed)),
);
