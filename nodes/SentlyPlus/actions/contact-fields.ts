import type { ILoadOptionsFunctions, ResourceMapperFields } from 'n8n-workflow';
import { fields, isBlank, isUnsafeKey, mobileColumn } from '../../../shared/hosted';
import { connect } from '../../common/connect';
import { withNodeErrors } from '../../common/errors';
import { parameterOf } from '../../common/dropdowns';
import { DEPENDS_ON_LIST, shownWhen } from '../../common/property';
import type { Adjust } from '../layout';

const { contactFields } = fields;

const CUSTOM_ID = 'Custom ID';

export function getContactFields(this: ILoadOptionsFunctions): Promise<ResourceMapperFields> {
  return withNodeErrors(this, async () => {
    const listId = parameterOf(this, contactFields.listId.key);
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

const asMapper: Adjust = (columns) => ({
  ...columns,
  type: 'resourceMapper',
  noDataExpression: true,
  required: true,
  default: { mappingMode: 'defineBelow', value: null },
  // With no list chosen yet, n8n would report in red that there are no columns.
  displayOptions: { hide: { [contactFields.listId.key]: [''] } },
  typeOptions: {
    ...DEPENDS_ON_LIST,
    resourceMapper: {
      resourceMapperMethod: 'getContactFields',
      mode: 'add',
      fieldWords: { singular: 'column', plural: 'columns' },
      addAllFields: true,
      supportAutoMap: true,
    },
  },
});

/** Mapped by hand, the ID and the number have their own boxes among the columns. */
const whenAutoMapped = shownWhen({
  [`/${contactFields.fields.key}.mappingMode`]: ['autoMapInputData'],
});

/**
 * n8n leaves collections out when it decides which parameters to keep, so one that is shown only
 * by a collection's entry would lose its value. Its twin keeps the value: that is shown where there
 * are no collections, which is in that decision and never in the editor.
 */
const whenRemovalIsOn: Adjust = (property) => [
  shownWhen({ [`/safeguards.${contactFields.removeWithoutConsent.key}`]: [true] })(property),
  { ...property, displayOptions: { hide: { '/safeguards': [{ _cnd: { exists: true } }] } } },
];

export const contactParameters = {
  fields: asMapper,
  customIdField: whenAutoMapped,
  phoneField: whenAutoMapped,
  maxRemovals: whenRemovalIsOn,
} satisfies { [Key in keyof typeof contactFields]?: Adjust };
