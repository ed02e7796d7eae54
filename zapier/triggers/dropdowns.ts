import { type Choice, choices, isBlank, type Run } from 'sentlyplus-core/hosted';
import { defineTrigger, type Trigger } from 'zapier-platform-core';
import { performing } from '../common/define';

function dropdown(noun: string, load: (run: Run, listId: unknown) => Promise<Choice[]>): Trigger {
  return defineTrigger({
    key: `${noun.toLowerCase()}_choices`,
    noun,
    display: { label: `${noun} Choices`, description: 'Fills a dropdown.', hidden: true },
    operation: {
      type: 'polling',
      perform: performing(async (run, { listId }) =>
        (await load(run, listId)).map((choice) => ({ ...choice })),
      ),
    },
  });
}

const inList = (noun: string, load: (run: Run, listId: unknown) => Promise<Choice[]>): Trigger =>
  dropdown(noun, async (run, listId) => (isBlank(listId) ? [] : load(run, listId)));

export const dropdownTriggers = [
  dropdown('List', choices.lists),
  dropdown('Campaign', choices.campaigns),
  dropdown('Job', choices.jobs),
  dropdown('Sender', choices.senders),
  inList('Column', choices.columns),
  inList('Contact', choices.contacts),
];
