import type { INodeProperties } from 'n8n-workflow';
import { countryChoices, LIMITS } from '../../../shared/hosted';

export const notice = (name: string, text: string): INodeProperties => ({
  displayName: text,
  name,
  type: 'notice',
  default: '',
});

export const requiredText = (
  displayName: string,
  name: string,
  example: string,
): INodeProperties => ({
  displayName,
  name,
  type: 'string',
  required: true,
  default: '',
  placeholder: `e.g. ${example}`,
});

export const shownWhen = (
  show: Record<string, (string | boolean)[]>,
  field: INodeProperties,
): INodeProperties => ({
  ...field,
  displayOptions: { ...field.displayOptions, show: { ...field.displayOptions?.show, ...show } },
});

function collection(
  displayName: string,
  name: string,
  placeholder: string,
): (...fields: INodeProperties[]) => INodeProperties {
  return (...fields) => ({
    displayName,
    name,
    type: 'collection',
    placeholder,
    default: {},
    options: fields
      .map((field) => ({ ...field, required: false }))
      .sort((a, b) => a.displayName.localeCompare(b.displayName, 'en')),
  });
}

export const options = collection('Options', 'options', 'Add option');
export const safeguards = collection('Safeguards', 'safeguards', 'Add safeguard');
export const filters = collection('Filters', 'filters', 'Add filter');
export const updateFields = collection('Update Fields', 'updateFields', 'Add field');

export const limitFields: INodeProperties[] = [
  {
    displayName: 'Return All',
    name: 'returnAll',
    type: 'boolean',
    default: false,
    description: 'Whether to return all results or only up to a given limit',
  },
  {
    displayName: 'Limit',
    name: 'limit',
    type: 'number',
    typeOptions: { minValue: 1 },
    default: 50,
    description: 'Max number of results to return',
    displayOptions: { show: { returnAll: [false] } },
  },
];

export const defaultCountry: INodeProperties = {
  displayName: 'Default Country',
  name: 'defaultCountry',
  type: 'options',
  options: [
    { name: 'None (Numbers Start With +)', value: '' },
    ...countryChoices().map(({ id, label }) => ({ name: label, value: id })),
  ],
  default: '',
  description: 'The country of numbers that are written without a + and a country code',
};

export const concurrency: INodeProperties = {
  displayName: 'Parallel Requests',
  name: 'concurrency',
  type: 'number',
  typeOptions: { minValue: 1, maxValue: LIMITS.concurrency },
  default: 8,
  noDataExpression: true,
  description: `How many requests may be under way at once. Without this option, ${LIMITS.defaultConcurrency}.`,
};
