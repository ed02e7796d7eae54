import { countryChoices, JOB_STATUSES } from 'sentlyplus-core/hosted';
import type { PlainInputField } from 'zapier-platform-core';

export type Field = PlainInputField;

export const text = (key: string, label: string, helpText?: string): Field => ({
  key,
  label,
  type: 'string',
  required: true,
  ...(helpText && { helpText }),
});

export const optional = (field: Field, helpText = field.helpText): Field => ({
  ...field,
  required: false,
  ...(helpText && { helpText }),
});

/** With no default, an untouched switch is left out, and the core's default holds. */
export const toggle = (key: string, label: string, helpText: string): Field => ({
  key,
  label,
  type: 'boolean',
  helpText,
});

export const notice = (key: string, helpText: string): Field => ({ key, type: 'copy', helpText });

export const titled = (words: readonly string[]): Record<string, string> =>
  Object.fromEntries(
    words.map((word) => [word, word.replace(/^./, (first) => first.toUpperCase())]),
  );

const dropdown = (key: string, label: string, noun: string, helpText?: string): Field => ({
  ...text(key, label, helpText),
  dynamic: `${noun}_choices.id.label`,
});

export const list: Field = {
  ...dropdown(
    'list_id',
    'List',
    'list',
    'SentlyPlus gives no list names, so a list that no campaign uses shows its columns and size.',
  ),
  altersDynamicFields: true,
};
export const column = dropdown('column', 'Column', 'column');
export const contact = dropdown(
  'custom_id',
  'Contact',
  'contact',
  'Choose one, or map its Custom ID.',
);
export const campaign = dropdown('campaign_id', 'Campaign', 'campaign');
export const job = dropdown('job_id', 'Job', 'job');
export const sender = dropdown(
  'sender_id',
  'Sender',
  'sender',
  'The name or number that recipients see. A mapped value may be its name or its ID.',
);

export const jobStatuses: Field = {
  key: 'statuses',
  label: 'Statuses',
  list: true,
  choices: titled(JOB_STATUSES),
  helpText: 'Leave empty for every status.',
};

export const limit: Field = {
  key: 'limit',
  label: 'Limit',
  type: 'integer',
  default: '50',
  helpText: 'The most results to return. Leave empty for all.',
};

export const defaultCountry: Field = {
  key: 'default_country',
  label: 'Default Country',
  choices: Object.fromEntries(countryChoices().map(({ id, label }) => [id, label])),
  helpText: 'The country of numbers that are written without a + and a country code.',
};

export const skipBadRows = toggle(
  'skip_bad_rows',
  'Skip Bad Rows',
  'By default, one bad row stops the step before anything is done. With Yes, the others go on, and the output lists the bad ones.',
);
