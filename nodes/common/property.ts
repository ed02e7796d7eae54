import type { IBuilderHint, INodeProperties } from 'n8n-workflow';
import { fields } from '../../shared/hosted';
import type { listSearch } from './dropdowns';

interface Locator {
  method: keyof typeof listSearch;
  /** The mode in which the value is typed in. */
  typed: string;
  example: string;
}

const LIST = { typed: 'By ID', example: '5a4d0b0c-0000-4000-8000-000000000001' };

const LOCATORS: Record<fields.Source, Locator> = {
  lists: { method: 'searchLists', ...LIST },
  contactLists: { method: 'searchContactLists', ...LIST },
  campaigns: { method: 'searchCampaigns', typed: 'By ID', example: '51' },
  jobs: { method: 'searchJobs', typed: 'By ID', example: '42' },
  senders: { method: 'searchSenders', typed: 'By Name', example: 'FernCafe' },
  columns: { method: 'searchColumns', typed: 'By Name', example: 'First Name' },
  contacts: { method: 'searchContacts', typed: 'By Custom ID', example: 'crm-1042' },
};

export const DEPENDS_ON_LIST = { loadOptionsDependsOn: [`${fields.common.listId.key}.value`] };

type Control = Pick<INodeProperties, 'type' | 'default'> & Partial<INodeProperties>;

function locator(source: fields.Source): Control {
  const { method, typed, example } = LOCATORS[source];
  return {
    type: 'resourceLocator',
    default: { mode: 'list', value: '' },
    ...(fields.needsList(source) && { typeOptions: DEPENDS_ON_LIST }),
    modes: [
      {
        displayName: 'From List',
        name: 'list',
        type: 'list',
        typeOptions: { searchListMethod: method, searchable: true },
      },
      { displayName: typed, name: 'id', type: 'string', placeholder: `e.g. ${example}` },
    ],
  };
}

/**
 * n8n drops a value that equals its default when the operation changes. It also takes the `=` off a
 * parameter that allows no expression, so this default fills in the same value and never equals it.
 */
const alwaysSaved = (start: unknown): string => (start ? `=${String(start)}` : '');

function controlOf(field: fields.Field): Control {
  const { kind, source, choices, entry, example, min = 1, max } = field;
  const start = field.preset ?? field.default ?? field.suggested;
  if (source) return locator(source);
  if (choices) {
    const options = choices.map(({ id, label, help }) => ({
      name: label,
      value: id,
      ...(help && { description: help }),
    }));
    return kind === 'choices'
      ? { type: 'multiOptions', options, default: [] }
      : { type: 'options', options, default: field.perRun ? alwaysSaved(start) : (start ?? '') };
  }
  if (entry) {
    return {
      type: 'fixedCollection',
      typeOptions: { multipleValues: true },
      placeholder: `Add ${entry.label.toLowerCase()}`,
      default: {},
      options: [{ displayName: entry.label, name: entry.key, values: propertiesOf(entry.parts) }],
    };
  }
  if (kind === 'choices') {
    return {
      type: 'string',
      typeOptions: { multipleValues: true, multipleValueButtonText: 'Add entry' },
      default: [],
      ...(example && { placeholder: `e.g. ${example}` }),
    };
  }
  if (kind === 'switch') return { type: 'boolean', default: start ?? false };
  if (kind === 'time') return { type: 'dateTime', default: '' };
  if (kind === 'number' || kind === 'integer' || kind === 'limit') {
    const typeOptions = { minValue: min, ...(max !== undefined && { maxValue: max }) };
    return { type: 'number', typeOptions, default: start ?? null };
  }
  return {
    type: 'string',
    default: start ?? '',
    ...(example && { placeholder: `e.g. ${example}` }),
    ...(kind === 'longText' && { typeOptions: { rows: 4 } }),
    ...(kind === 'path' && { requiresDataPath: 'single' }),
  };
}

/** n8n takes HTML, and its style leaves the full stop off a single sentence. */
const toHtml = (help: string): string =>
  help.replace(/`(.+?)`/g, '<code>$1</code>').replace(/^([^.]*)\.$/, '$1');

/** A field of the core as an n8n parameter. It takes the field as `fields.fieldsIn` gives it. */
export function toProperty(field: fields.Field): INodeProperties {
  const { key, help, required, perRun, isHelpShown } = field;
  return {
    displayName: fields.fullLabel(field),
    name: key,
    ...controlOf(field),
    ...(required && { required }),
    ...(perRun && { noDataExpression: true }),
    ...(help && { description: toHtml(help) }),
    ...(help && isHelpShown && { hint: toHtml(help) }),
  };
}

/** A form's fields as n8n parameters, in no groups. */
export const propertiesOf = (form: fields.Form): INodeProperties[] =>
  fields.fieldsIn('n8n', form).map(toProperty);

export const shownWhen =
  (show: Record<string, (string | number | boolean)[]>) =>
  (property: INodeProperties): INodeProperties => ({
    ...property,
    displayOptions: {
      ...property.displayOptions,
      // The wider conditions go first, as n8n stops checking at a value that is an expression.
      show: { ...show, ...property.displayOptions?.show },
    },
  });

export const notice = (name: string, text: string): INodeProperties => ({
  displayName: text,
  name,
  type: 'notice',
  default: '',
});

/** Advice for n8n's AI builder. Newer versions of n8n read `searchHint`, and older ones `message`. */
export function builderHint(...sentences: string[]): IBuilderHint & { searchHint: string } {
  const text = sentences.join(' ');
  return { searchHint: text, message: text };
}
