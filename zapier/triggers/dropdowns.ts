import { type Choice, choices, fields, isBlank, type Run } from 'sentlyplus-core/hosted';
import { type Bundle, defineTrigger, type Trigger, type ZObject } from 'zapier-platform-core';
import { withRun } from '../common/connect';
import { DROPDOWNS, toInputField } from '../common/fields';
import { readRow } from '../common/input';

/** `page` counts from 0. An empty page tells Zapier that there are no more. */
type LoadPage = (run: Run, listId: unknown, page: number) => Promise<Choice[]>;

const PAGE_SIZE = 200;

/** For what the service gives all at once. */
const paged =
  (loadAll: (run: Run, listId: unknown) => Promise<Choice[]>): LoadPage =>
  async (run, listId, page) =>
    (await loadAll(run, listId)).slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE);

function dropdown(source: fields.Source, noun: string, load: LoadPage): Trigger {
  const needsList = source === 'columns' || source === 'contacts';
  return defineTrigger({
    key: DROPDOWNS[source].trigger,
    noun,
    display: { label: `${noun} Choices`, description: 'Fills a dropdown.', hidden: true },
    operation: {
      type: 'polling',
      canPaginate: true,
      // Zapier loads a dropdown again when a field that it declares has changed.
      inputFields: needsList ? [toInputField(fields.listRef.listId)] : [],
      perform: (z: ZObject, bundle: Bundle) =>
        withRun(z, bundle, async (run) => {
          const { listId } = readRow(fields.listRef, bundle);
          if (needsList && isBlank(listId)) return [];
          const found = await load(run, listId, bundle.meta?.page ?? 0);
          return found.map((choice) => ({ ...choice }));
        }),
    },
  });
}

export const dropdownTriggers = [
  dropdown('lists', 'List', paged(choices.lists)),
  dropdown('contactLists', 'Recipient List', paged(choices.contactLists)),
  dropdown('campaigns', 'Campaign', paged(choices.campaigns)),
  dropdown('jobs', 'Job', paged(choices.jobs)),
  dropdown('senders', 'Sender', paged(choices.senders)),
  dropdown('columns', 'Column', paged(choices.columns)),
  dropdown('contacts', 'Contact', (run, listId, page) => choices.contacts(run, listId, '', page)),
];
