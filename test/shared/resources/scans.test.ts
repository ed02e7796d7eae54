import fc from 'fast-check';
import { choices, collect } from 'sentlyplus-core/hosted';
import { fillList } from '../../support/big-list';
import { NOW, setUp } from '../../support/core';
import { LIST_ID, phone, requestsTo, times } from '../../support/data';
import { runs } from '../../support/long-runs';

const isPage = ({ url }) => /listitem.*skip=/.test(url);
const pagesRead = (sandbox) => requestsTo(sandbox, 'GET listitem/{id}').length;
const idsIn = async (client) =>
  (await collect(client.contacts.iterate(LIST_ID))).map(({ customId }) => customId);

/** `before` runs ahead of each request for a page. */
function withList(count, settings, before = () => {}, runtime) {
  const wrap = (transport) => async (request) => {
    if (isPage(request)) await before(world);
    return transport(request);
  };
  const world = setUp(settings, { wrap, runtime });
  fillList(world.list, count);
  return world;
}

test('no row is missed or repeated while contacts come and go, in whatever order pages are served', () =>
  fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 0, max: 400 }),
      fc.constantFrom(2, 3, 10, 60, 1000),
      fc.constantFrom('array', 'null', 'notFound'),
      fc.array(fc.tuple(fc.integer({ min: -70, max: 30 }), fc.nat(400), fc.nat(40)), {
        maxLength: 25,
        size: 'max',
      }),
      async (count, pageCap, emptyAs, changes) => {
        let added = 0;
        const { client, list } = withList(count, { pageCap, emptyAs }, async ({ list }) => {
          const [change = 0, place = 0, turns = 0] = changes.shift() ?? [];
          for (let turn = 0; turn < turns; turn++) await null;
          const at = place % (list.items.length + 1);
          for (const item of list.items.slice(at, at + Math.max(0, -change))) list.remove(item);
          for (let left = change; left > 0; left--) {
            list.add(new Map([[list.mobile, phone(1000 + added)]]), `new-${added++}`);
            list.items.splice(at, 0, list.items.pop());
          }
        });
        const ids = await idsIn(client);

        expect(new Set(ids).size).toBe(ids.length);
        expect(list.items.filter(({ id }) => id.startsWith('id-') && !ids.includes(id))).toEqual(
          [],
        );
      },
    ),
    { seed: 12, numRuns: runs(100) },
  ));

test('a deletion between two pages hides no opt-out', async () => {
  const { client, list, sandbox } = withList(30, { pageCap: 10 }, ({ sandbox, list }) => {
    if (pagesRead(sandbox) === 1) list.remove(list.items[0]);
  });
  list.items[10].unsubscribed = true;
  await client.sendBulk([
    { to: phone(10), message: 'Hi', sender: 'FernCafe', skipUnsubscribedIn: LIST_ID },
  ]);

  expect(sandbox.store.texts).toEqual([]);
});

test.each([
  [0, 1000, 1],
  [1, 1000, 2],
  [999, 1000, 2],
  [1500, 1000, 3],
  [2, 1, 3],
])('%i contacts in pages of %i take %i requests', async (count, pageCap, requests) => {
  const { client, sandbox } = withList(count, { pageCap });

  expect(await idsIn(client)).toEqual(times(count, (index) => `id-${index}`));
  expect(pagesRead(sandbox)).toBe(requests);
});

test('the last of 500 pages of contacts is found in a tenth as many round trips', async () => {
  let [trips, trip] = [0, undefined];
  const { run } = withList(5000, { pageCap: 10 }, () => {
    trip ??= new Promise(setImmediate).then(() => ([trips, trip] = [trips + 1, undefined]));
    return trip;
  });

  expect(await run().lookups.contactByPhone(LIST_ID, phone(4999))).toMatchObject({
    customId: 'id-4999',
  });
  expect(trips).toBeLessThanOrEqual(50);
});

test('look-ups by phone stop at the match, and share one scan', async () => {
  const { run, sandbox } = withList(1000, { pageCap: 100 });
  const { lookups } = run();
  await Promise.all(times(150, (index) => lookups.contactByPhone(LIST_ID, phone(index))));
  expect(pagesRead(sandbox)).toBe(2);

  expect(await lookups.contactByPhone(LIST_ID, phone(5000))).toBeUndefined();
  expect((await lookups.contacts(LIST_ID)).all).toHaveLength(1000);
  expect(sandbox.requests.filter(({ url }) => url.endsWith('skip=0'))).toHaveLength(1);
});

describe('the count of opt-outs', () => {
  test.each([
    [[], 0],
    [[5, 150], 2],
  ])('with opt-outs at %j, %i pages are read', async (places, pages) => {
    const { run, list, sandbox } = withList(1000, { pageCap: 100 });
    for (const place of places) list.items[place].unsubscribed = true;
    const { lookups } = run();

    for (const place of [999, 5, 150, 6])
      expect(await lookups.isUnsubscribedIn(LIST_ID, phone(place))).toBe(places.includes(place));
    expect(pagesRead(sandbox)).toBe(pages);
  });

  test('is not filled by somebody who opts out during the scan', async () => {
    const { run, list } = withList(
      1000,
      { pageCap: 100 },
      ({ list }) => (list.items[0].unsubscribed = true),
    );
    list.items[999].unsubscribed = true;

    expect(await run().lookups.isUnsubscribedIn(LIST_ID, phone(999))).toBe(true);
  });

  test('proves nothing when the reply lacks it', async () => {
    const wrap = (transport) => async (request) => {
      const reply = await transport(request);
      return { ...reply, body: reply.body.replace('unsubscribedCount', 'other') };
    };
    const { run, list } = setUp({}, { wrap });
    list.items[0].unsubscribed = true;

    expect(await run().lookups.isUnsubscribedIn(LIST_ID, list.phoneOf(list.items[0]))).toBe(true);
  });
});

test('a list that is deleted during a scan is an error, not a short list', async () => {
  const { client } = withList(30, { pageCap: 10, emptyAs: 'notFound' }, ({ sandbox }) => {
    if (pagesRead(sandbox) === 1) sandbox.store.lists.clear();
  });

  await expect(idsIn(client)).rejects.toMatchObject({ code: 5005 });
});

test('a scan that runs out of time says that the list is too large', async () => {
  const { run } = withList(1000, { pageCap: 10 }, ({ clock }) => (clock.now += 1000), {
    deadline: NOW + 26_000,
  });

  await expect(run().lookups.contactByPhone(LIST_ID, phone(999))).rejects.toThrow(
    /^The list is too large.*A Custom ID avoids the scan/,
  );
});

test('the dropdown of contacts pages', async () => {
  const { run } = withList(450);
  const pages = await Promise.all(times(4, (page) => choices.contacts(run(), LIST_ID, '', page)));

  expect(pages.map(({ length }) => length)).toEqual([200, 200, 50, 0]);
  expect(pages.flat().map(({ id }) => id)).toEqual(times(450, (index) => `id-${index}`));
});
