import { fields } from 'sentlyplus-core/hosted';
import type { PlainInputField } from 'zapier-platform-core';

export type Field = PlainInputField;

/** The hidden trigger that fills each dropdown, and the search that Zapier offers to add before a step, to fill such a field. */
export const DROPDOWNS: Record<fields.Source, { trigger: string; search: string }> = {
  lists: { trigger: 'list_choices', search: 'find_list' },
  contactLists: { trigger: 'recipient_list_choices', search: 'find_list' },
  campaigns: { trigger: 'campaign_choices', search: 'find_campaign' },
  jobs: { trigger: 'job_choices', search: 'find_jobs' },
  senders: { trigger: 'sender_choices', search: 'find_sender' },
  columns: { trigger: 'column_choices', search: 'find_column' },
  contacts: { trigger: 'contact_choices', search: 'find_contact_by_phone' },
};

/** In the order in which Zapier shows them. Filters and changes are few, and stay on the main form. */
const GROUPS: Partial<Record<fields.Group, string>> = {
  options: 'Options',
  repeats: 'Repeats',
  optOuts: 'Opt-Outs',
  limits: 'Limits',
  consent: 'Consent',
};

/** A time is a string: with a datetime field, Zapier would guess at 03/04/2027 before the app could refuse it. */
const TYPES: Partial<Record<fields.Look['kind'], Field['type']>> = {
  longText: 'text',
  number: 'number',
  integer: 'integer',
  limit: 'integer',
  switch: 'boolean',
};

const snakeCase = (key: string): string =>
  key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

/** The key under which a Zap stores the field. */
export const keyOf = ({ key, zapier }: fields.Field): string =>
  (zapier && zapier.key) || snakeCase(key);

/** A Zap leaves an untouched field empty, so its help says what that means. */
function whenEmpty(field: fields.Field): string | undefined {
  const { default: usual, group, kind, preset } = field;
  const canBeOff = fields.isSafeguard(field) && kind !== 'choice';
  if (canBeOff && preset !== undefined) return 'Clearing this field turns it off.';
  if (typeof usual === 'boolean') return usual ? 'On by default.' : 'Off by default.';
  if (usual !== undefined) return `\`${usual}\` by default.`;
  return group === 'changes' && kind === 'switch' ? 'Leave empty to keep it as it is.' : undefined;
}

function controlOf(field: fields.Field): Partial<Field> {
  const { key, kind, source, choices } = field;
  if (source) {
    const altersDynamicFields = key === fields.common.listId.key;
    return {
      type: 'string',
      dynamic: `${DROPDOWNS[source].trigger}.id.label`,
      altersDynamicFields,
    };
  }
  if (choices) {
    const labels = Object.fromEntries(
      choices.map(({ id, label, help }) => [id, help ? `${label}: ${help}` : label]),
    );
    const altersDynamicFields = choices.some(({ effect }) => effect);
    return {
      choices: labels,
      ...(altersDynamicFields && { altersDynamicFields }),
      ...(kind === 'choices' && { list: true }),
    };
  }
  const example = kind === 'switch' ? undefined : (field.example ?? field.suggested);
  return {
    type: TYPES[kind] ?? 'string',
    ...(example !== undefined && { placeholder: `e.g. ${example}` }),
  };
}

/** A field of the core as a Zapier field. It takes the field as `fields.fieldsIn` gives it. */
export function toInputField(field: fields.Field): Field {
  const { preset, required = false } = field;
  const group = field.isInView ? undefined : field.group;
  const help = [field.help?.replaceAll('workflow', 'Zap'), whenEmpty(field)].filter(Boolean);
  return {
    key: keyOf(field),
    label: fields.fullLabel(field),
    required,
    ...controlOf(field),
    ...(help.length > 0 && { helpText: help.join(' ') }),
    // Zapier saves a default into new Zaps only.
    ...(preset !== undefined && { default: String(preset) }),
    ...(group && GROUPS[group] && { group: snakeCase(group) }),
  };
}

/** For actions only: no step comes before a trigger, and a search would offer itself. */
export function withSearch(field: Field): Field {
  const { search } =
    Object.values(DROPDOWNS).find(({ trigger }) => field.dynamic?.startsWith(`${trigger}.`)) ?? {};
  return search ? { ...field, search: `${search}.id` } : field;
}

/** The groups that these fields name. */
export const groupsOf = (inputFields: Field[]): { key: string; label: string }[] =>
  Object.entries(GROUPS)
    .map(([name, label]) => ({ key: snakeCase(name), label }))
    .filter(({ key }) => inputFields.some(({ group }) => group === key));

/** A line's fields. None is required, so that a line that lacks one is reported with its number. */
export function childrenOf(form: fields.Form, keys = Object.keys(form)): Field[] {
  const shown = fields.fieldsIn('zapier', form);
  return keys
    .flatMap((name) => shown.filter(({ key }) => key === name))
    .map((field) => toInputField({ ...field, group: undefined, required: false }));
}

export const notice = (key: string, helpText: string): Field => ({ key, type: 'copy', helpText });
