import type { ILoadOptionsFunctions, INodeProperties, ResourceMapperFields } from 'n8n-workflow';
import { isBlank, isUnsafeKey, mobileColumn } from '../../../shared/hosted';
import { connect } from '../../common/connect';
import { withNodeErrors } from '../../common/errors';
import { listLocator } from '../../common/locators';
import { parameterOf } from '../../common/parameter';
import { concurrency, defaultCountry, options, shownWhen } from './fields';
import { contactSafeguards } from './safeguard-fields';

const CUSTOM_ID = 'Custom ID';

export function getContactFields(this: ILoadOptionsFunctions): Promise<ResourceMapperFields> {
  return withNodeErrors(this, async () => {
    const listId = parameterOf(this, 'listId');
    if (isBlank(listId)) return { fields: [] };
    const columns = await (await connect(this)).lookups.columns(String(listId));
    const names = new Set([mobileColumn(columns).name, CUSTOM_ID, ...columns.map((c) => c.name)]);
    return {
      fields: [...names].map((name) => ({
        // The core matches names loosely, so the space gets such a name past n8n.
        id: isUnsafeKey(name) ? `${name} ` : name,
        displayName: name === CUSTOM_ID ? "Custom ID (your CRM's ID)" : name,
        // Never "number": n8n would fill an untouched field with 0.
        type: 'string',
        required: false,
        defaultMatch: false,
        display: true,
      })),
    };
  });
}

const whenAutoMapped = (field: INodeProperties): INodeProperties =>
  shownWhen({ '/fields.mappingMode': ['autoMapInputData'] }, field);

const clearBlanks: INodeProperties = {
  displayName: 'Clear Fields Left Blank',
  name: 'clearBlanks',
  type: 'boolean',
  default: false,
  description: 'Whether an empty value erases the stored one. When off, the stored value stays.',
};

export const contactWriteFields = ({ mayUpdate }: { mayUpdate: boolean }): INodeProperties[] => [
  listLocator,
  defaultCountry,
  {
    displayName: 'Fields',
    name: 'fields',
    type: 'resourceMapper',
    noDataExpression: true,
    required: true,
    default: { mappingMode: 'defineBelow', value: null },
    // With no list chosen yet, n8n would report in red that there are no columns.
    displayOptions: { hide: { listId: [''] } },
    typeOptions: {
      loadOptionsDependsOn: ['listId.value'],
      resourceMapper: {
        resourceMapperMethod: 'getContactFields',
        mode: 'add',
        fieldWords: { singular: 'column', plural: 'columns' },
        addAllFields: true,
        supportAutoMap: true,
      },
    },
  },
  options(
    concurrency,
    ...(mayUpdate ? [clearBlanks] : []),
    {
      displayName: 'Preview Only',
      name: 'dryRun',
      type: 'boolean',
      default: true,
      noDataExpression: true,
      description: 'Whether to show what each row would create or change, and write nothing',
    },
    whenAutoMapped({
      displayName: 'Custom ID Field',
      name: 'customIdField',
      type: 'string',
      requiresDataPath: 'single',
      default: '',
      placeholder: 'e.g. contactId',
      description:
        "The name or path of the input field that holds your CRM's ID. An ID names one person across all lists.",
    }),
    whenAutoMapped({
      displayName: 'Phone Number Field',
      name: 'phoneField',
      type: 'string',
      requiresDataPath: 'single',
      default: '',
      placeholder: 'e.g. phone[0].value',
      description:
        'The name or path of the input field that holds the mobile number, if it is not found by itself',
    }),
  ),
  contactSafeguards,
];
