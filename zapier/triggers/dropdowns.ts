import { type Choice, choices, fields, isBlank, type Run } from 'sentlyplus-core/hosted';
import { type Bundle, defineTrigger, type Trigger, type ZObject } from 'zapier-platform-core';
import { withRun } from '../common/connect';
import { type Field, toInputField } from '../common/fields';
import { readRow } from '../common/input';

/** `page` counts from 0. An empty page tells Zapier that there are no more. */
type LoadPage = (run: Run, listId: unknown, page: number) => Promise<Choice[]>;

const PAGE_SIZE = 200;

/** For what the service gives all at once. */
const paged =
  (loadAll: (run: Run, listId: unknown) => Promise<Choice[]>): LoadPage =>
  async (run, listId, page) =>
    (await loadAll(run, listId)).slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE);

function dropdown(noun: string, load: LoadPage, inputFields: Field[] = []): Trigger {
  return defineTrigger({
    key: `${noun.toLowerCase().replace(' ', '_')}_choices`,
    noun,
    display: { label: `${noun} Choices`, description: 'Fills a dropdown.', hidden: true },
    operation: {
      type: 'polling',
      canPaginate: true,
      inputFields,
      perform: (z: ZObject, bundle: Bundle) =>
        withRun(z, bundle, async (run) => {
          const found = await load(
            run,
            readRow(fields.listRef, bundle).listId,
            bundle.meta?.page ?? 0,
          );
          return found.map((choice) => ({ ...choice }));
        }),
    },
  });
}

/** Zapier loads a dropdown again when a field that it declares has changed. */
const inList = (noun: string, load: LoadPage): Trigger =>
  dropdown(noun, async (run, listId, page) => (isBlank(listId) ? [] : load(run, listId, page)), [
    toInputField(fields.listRef.listId),
  ]);

export const dropdownTriggers = [
  dropdown('List', paged(choices.lists)),
  dropdown('Recipient List', paged(choices.contactLists)),
  dropdown('Campaign', paged(choices.campaigns)),
  dropdown('Job', paged(choices.jobs)),
  dropdown('Sender', paged(choices.senders)),
  inList('Column', paged(choices.columns)),
  inList('Contact', (run, listId, page) => choices.contacts(run, listId, '', page)),
];
