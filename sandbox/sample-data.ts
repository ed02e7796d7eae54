import { TEST_NUMBERS } from './settings';
import type { List, Store } from './store';

/** Fixed, so that saved workflows still find the list after the sandbox restarts. */
export const SAMPLE_LIST_ID = '5a4d0b0c-0000-4000-8000-000000000001';

const CUSTOMERS = [
  ['crm-1', '+61491570156', 'Alex', 'Example'],
  ['crm-2', '+61491570157', 'Billie', 'Sample'],
  ['crm-3', TEST_NUMBERS.fails, 'Always', 'Fails'],
  ['crm-4', TEST_NUMBERS.unsubscribes, 'Opts', 'Out'],
];

/** A list and a campaign, so that a new user's dropdowns are not empty. */
export function addSampleData(store: Store): List {
  const list = store.addList('Customers', { id: SAMPLE_LIST_ID });
  for (const [name, type] of [
    ['First Name', 'text'],
    ['Last Name', 'text'],
    ['Visits', 'number'],
  ] as const) {
    list.columns.push({ name, type, isRequired: false, defaultValue: null });
  }
  for (const [id, ...values] of CUSTOMERS) {
    list.add(new Map(list.columns.map((column, index) => [column, values[index] ?? null])), id);
  }
  const id = store.nextId();
  store.campaigns.set(id, {
    id,
    name: 'Welcome',
    text: 'Welcome to Fern Cafe, *|First Name|*!',
    listId: list.id,
    senderId: store.identities[0]?.id ?? '',
    callbackUrl: null,
    suppressUnsubscribe: false,
    suppressHeader: false,
    created: Date.now(),
    modified: Date.now(),
    temporary: false,
  });
  return list;
}
