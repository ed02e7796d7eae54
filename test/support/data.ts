import { SAMPLE_LIST_ID } from '../../sandbox/sample-data';

export const LIST_ID = SAMPLE_LIST_ID;
export const SENDER_ID = '5e4d0e00-0000-4000-8000-000000000001';

/** Distinct, valid numbers. They only ever reach the sandbox. */
export const phone = (index) => `+6141${String(2_000_000 + index)}`;

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

export const requestsTo = (sandbox, endpoint) =>
  sandbox.requests.filter((request) => request.endpoint === endpoint);

export const writesIn = (sandbox) =>
  sandbox.requests.filter(
    ({ endpoint }) => !endpoint.startsWith('GET') && endpoint !== 'POST token',
  );

export const textedNumbers = (sandbox) => sandbox.store.texts.map(({ to }) => to).sort();

/** A list's contacts as the sandbox holds them, by Custom ID. */
export function contactsIn(sandbox, listId = LIST_ID) {
  const list = sandbox.store.lists.get(listId);
  return Object.fromEntries(list.items.map((item) => [item.id, list.row(item)]));
}

export const countBy = (items, key) =>
  items.reduce((counts, item) => ({ ...counts, [item[key]]: (counts[item[key]] ?? 0) + 1 }), {});

export const doNotTextIn = (store) =>
  store.visibleLists().find(({ name }) => name.startsWith('DO NOT TEXT'));
