import { type Choice, choices, fields, isBlank, type Run } from 'sentlyplus-core/hosted';
import { type Bundle, defineTrigger, type Trigger, type ZObject } from 'zapier-platform-core';
import { withRun } from '../common/connect';
import { DROPDOWNS, toInputField } from '../common/fields';
import { readRow } from '../common/input';

const PAGE_SIZE = 200;

/** `page` counts from 0. An empty page tells Zapier that there are no more. */
async function pageOf(
  run: Run,
  source: fields.Source,
  listId: unknown,
  page: number,
): Promise<Choice[]> {
  if (source === 'contacts') return choices.contacts(run, listId, '', page);
  // The service gives the others all at once.
  return (await choices[source](run, listId)).slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE);
}

function dropdown(source: fields.Source, noun: string): Trigger {
  const needsList = fields.needsList(source);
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
          const found = await pageOf(run, source, listId, bundle.meta?.page ?? 0);
          return found.map((choice) => ({ ...choice }));
        }),
    },
  });
}

export const dropdownTriggers = [
  dropdown('lists', 'List'),
  dropdown('contactLists', 'Recipient List'),
  dropdown('campaigns', 'Campaign'),
  dropdown('jobs', 'Job'),
  dropdown('senders', 'Sender'),
  dropdown('columns', 'Column'),
  dropdown('contacts', 'Contact'),
];
