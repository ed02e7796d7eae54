import { readChoice, readChoices, readName } from '../input/values';
import { COLUMN_TYPES } from '../model/column';
import { JOB_STATUSES } from '../model/statuses';
import { common } from './common';
import { asSwitch, choicesOf, defineFields, ifSet, pick } from './define';

const name = { label: 'Name', kind: 'text', required: true, reader: readName } as const;
const newName = { ...name, label: 'New Name' } as const;

export const getManyForm = pick(common, 'limit');

export const listRef = pick(common, 'listId');

export const newColumnFields = defineFields({
  name: { ...name, label: 'Column Name', example: 'First Name', zapier: { key: 'column_name' } },
  type: {
    label: 'Column Type',
    kind: 'choice',
    choices: choicesOf(COLUMN_TYPES),
    default: 'text',
    reader: (value, label) => readChoice(value, label, COLUMN_TYPES),
    zapier: { key: 'column_type' },
  },
  isRequired: {
    label: 'Required',
    ...asSwitch,
    help: 'Whether every contact needs a value here.',
  },
  defaultValue: {
    label: 'Default Value',
    kind: 'text',
    help: 'For contacts that have no value of their own.',
  },
});

export const createListForm = defineFields({
  name: {
    ...name,
    example: 'Customers',
    help: "SentlyPlus never gives this name back, unless a campaign uses the list. Dropdowns show the start of the list's ID instead, so note the `listId` in this step's output.",
    isHelpShown: true,
  },
  columns: {
    label: 'Columns',
    kind: 'record',
    entry: { key: 'column', label: 'Column', parts: newColumnFields },
    help: 'SentlyPlus adds the mobile number column itself.',
  },
});

export const renameListForm = defineFields({
  ...listRef,
  newName: { ...newName, example: 'Regulars' },
});

export const columnRef = defineFields({
  ...listRef,
  column: { label: 'Column', kind: 'text', source: 'columns', required: true },
});

export const addColumnForm = { ...listRef, ...newColumnFields };

export const getColumnsForm = { ...listRef, ...getManyForm };

export const renameColumnForm = defineFields({
  ...columnRef,
  newName: { ...newName, example: 'Given Name' },
});

export const jobRef = pick(common, 'jobId');

export const getJobsForm = defineFields({
  ...getManyForm,
  campaignId: {
    ...common.campaignId,
    required: false,
    group: 'filters',
    reader: ifSet(common.campaignId.reader),
  },
  statuses: {
    label: 'Statuses',
    kind: 'choices',
    choices: choicesOf(JOB_STATUSES),
    group: 'filters',
    help: 'Leave empty for every status.',
    reader: (value, label) => readChoices(value, label, JOB_STATUSES),
  },
});

export const failedMessagesForm = { ...jobRef, ...getManyForm };

export const senderRef = defineFields({ sender: { ...common.sender, required: true } });

export const createSenderForm = defineFields({ name: { ...name, example: 'FernCafe' } });

export const renameSenderForm = defineFields({
  ...senderRef,
  newName: { ...newName, example: 'FernBakery' },
});

const METHODS = ['GET', 'POST', 'PUT', 'DELETE'] as const;

export const apiRequestForm = defineFields({
  method: {
    label: 'Method',
    kind: 'choice',
    choices: choicesOf(METHODS),
    required: true,
    preset: 'GET',
    reader: (value, label) => readChoice(value, label, METHODS),
  },
  url: {
    label: 'URL',
    kind: 'text',
    required: true,
    example: '/list',
    help: 'A path of the SentlyPlus API. Addresses outside it are refused.',
    reader: readName,
  },
  body: { label: 'Body', kind: 'longText', help: 'JSON, for POST and PUT.' },
});
