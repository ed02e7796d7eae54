import type { INodeProperties } from 'n8n-workflow';
import { JOB_STATUSES } from '../../shared/hosted';
import type { listSearch } from './dropdowns';

function locator(
  displayName: string,
  name: string,
  searchListMethod: keyof typeof listSearch,
  typedMode: { displayName: string; placeholder: string },
): INodeProperties {
  return {
    displayName,
    name,
    type: 'resourceLocator',
    default: { mode: 'list', value: '' },
    required: true,
    modes: [
      {
        displayName: 'From List',
        name: 'list',
        type: 'list',
        typeOptions: { searchListMethod, searchable: true },
      },
      { ...typedMode, name: 'id', type: 'string' },
    ],
  };
}

const byId = (example: string): { displayName: string; placeholder: string } => ({
  displayName: 'By ID',
  placeholder: `e.g. ${example}`,
});

const inChosenList = { loadOptionsDependsOn: ['listId.value'] };

export const listLocator: INodeProperties = {
  ...locator('List', 'listId', 'searchLists', byId('5a4d0b0c-0000-4000-8000-000000000001')),
  description:
    'SentlyPlus gives no list names, so a list that no campaign uses shows its columns and size',
};

export const campaignLocator = locator('Campaign', 'campaignId', 'searchCampaigns', byId('51'));

export const jobLocator = locator('Job', 'jobId', 'searchJobs', byId('42'));

export const senderLocator: INodeProperties = {
  ...locator('Sender', 'sender', 'searchSenders', {
    displayName: 'By Name',
    placeholder: 'e.g. FernCafe',
  }),
  description:
    "The name or number that recipients see. The sender's ID works in place of its name.",
};

export const columnLocator: INodeProperties = {
  ...locator('Column', 'column', 'searchColumns', {
    displayName: 'By Name',
    placeholder: 'e.g. First Name',
  }),
  typeOptions: inChosenList,
};

export const contactLocator: INodeProperties = {
  ...locator('Contact', 'customId', 'searchContacts', {
    displayName: 'By Custom ID',
    placeholder: 'e.g. crm-1042',
  }),
  typeOptions: inChosenList,
};

export const optional = (field: INodeProperties, description: string): INodeProperties => ({
  ...field,
  required: false,
  description,
});

export const titled = (word: string): { name: string; value: string } => ({
  name: word.replace(/^./, (letter) => letter.toUpperCase()),
  value: word,
});

export const jobStatusesField: INodeProperties = {
  displayName: 'Statuses',
  name: 'statuses',
  type: 'multiOptions',
  options: JOB_STATUSES.map(titled),
  default: [],
  description: 'Leave empty for every status',
};
