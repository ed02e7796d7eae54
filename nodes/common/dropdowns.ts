import type { ILoadOptionsFunctions, INodeListSearchResult } from 'n8n-workflow';
import { type Choice, choices, fields, isBlank, type Run } from '../../shared/hosted';
import { connect } from './connect';
import { withNodeErrors } from './errors';
import { parameterOf } from './parameter';

type Search = (this: ILoadOptionsFunctions, filter?: string) => Promise<INodeListSearchResult>;

function search(
  load: (run: Run, context: ILoadOptionsFunctions, filter: string) => Promise<Choice[]>,
): Search {
  return function (filter = '') {
    return withNodeErrors(this, async () => {
      const entries = await load(await connect(this), this, filter);
      return {
        results: entries
          .filter(({ label }) => label.toLowerCase().includes(filter.toLowerCase()))
          .map(({ id, label }) => ({ name: label, value: id })),
      };
    });
  };
}

function searchInList(
  load: (run: Run, listId: unknown, filter: string) => Promise<Choice[]>,
): Search {
  return search(async (run, context, filter) => {
    const listId = parameterOf(context, fields.common.listId.key);
    return isBlank(listId) ? [] : load(run, listId, filter);
  });
}

export const listSearch = {
  searchLists: search(choices.lists),
  searchContactLists: search(choices.contactLists),
  searchCampaigns: search(choices.campaigns),
  searchJobs: search(choices.jobs),
  searchSenders: search(choices.senders),
  searchColumns: searchInList(choices.columns),
  searchContacts: searchInList(choices.contacts),
};
