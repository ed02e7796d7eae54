import type {
  IHookFunctions,
  ILoadOptionsFunctions,
  INodeListSearchResult,
  IPollFunctions,
} from 'n8n-workflow';
import { choices, fields, isBlank, isRecord } from '../../shared/hosted';
import { connect } from './connect';
import { withNodeErrors } from './errors';

/** Unwraps a resource locator. n8n's `extractValue` throws for a field that the form hides. */
export function parameterOf(
  context: IHookFunctions | ILoadOptionsFunctions | IPollFunctions,
  name: string,
): unknown {
  const value: unknown = context.getNodeParameter(name, '');
  return isRecord(value) ? value.value : value;
}

type Search = (this: ILoadOptionsFunctions, filter?: string) => Promise<INodeListSearchResult>;

function search(source: fields.Source): Search {
  const needsList = fields.needsList(source);
  return function (filter = '') {
    return withNodeErrors(this, async () => {
      const run = await connect(this);
      const listId = needsList ? parameterOf(this, fields.common.listId.key) : undefined;
      if (needsList && isBlank(listId)) return { results: [] };
      const entries = await choices[source](run, listId, filter);
      return {
        results: entries
          .filter(({ label }) => label.toLowerCase().includes(filter.toLowerCase()))
          .map(({ id, label }) => ({ name: label, value: id })),
      };
    });
  };
}

export const listSearch = {
  searchLists: search('lists'),
  searchContactLists: search('contactLists'),
  searchCampaigns: search('campaigns'),
  searchJobs: search('jobs'),
  searchSenders: search('senders'),
  searchColumns: search('columns'),
  searchContacts: search('contacts'),
};
