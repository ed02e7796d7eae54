import { ProcessStores } from '../../nodes/SentlyPlus/memory';

test("a store gives the entries that are new to it, and knows no other store's", async () => {
  const stores = new ProcessStores();
  await stores.open('a').add(['1', '2']);
  await stores.open('a').remove(['1']);

  expect(await stores.open('a').add(['1', '2', '3'])).toEqual(['1', '3']);
  expect(await stores.open('b').add(['1', '2', '3'], 2)).toEqual(['1', '2', '3']);
  expect(await stores.open('b').add(['1', '2', '3'])).toEqual(['1']);
});

test('past the bound for all stores, the oldest entries of the idlest store go first', async () => {
  const stores = new ProcessStores(5);
  const [idle, busy] = ['idle', 'busy'].map((id) => stores.open(id));
  await busy.add(['1']);
  await idle.add(['1', '2', '3']);
  await busy.add(['2', '3', '4']);
  expect([await idle.count(), await busy.count()]).toEqual([1, 4]);
  expect(await idle.add(['3'])).toEqual([]);

  await busy.add(['5', '6', '7']);
  expect([await idle.count(), await busy.count()]).toEqual([0, 5]);
});
