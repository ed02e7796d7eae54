import { countryChoices } from 'sentlyplus-core/hosted';
import type { Create } from 'zapier-platform-core';
import { type Field, list, optional, text, toggle } from '../common/fields';

const GROUP = { key: 'safeguards', label: 'Safeguards' };

const grouped = (...fields: Field[]): Field[] =>
  fields.map((field) => ({ ...field, required: false, group: GROUP.key }));

export const sendOnceKey = optional(
  text('send_once_key', 'Send Once Key'),
  'A word or an order ID. Each number or list gets a key once, whatever the text. Needs Remember In.',
);

const forBoth = (whoseTime: string): Field[] => [
  optional(
    { ...list, key: 'remember_in', label: 'Remember In', altersDynamicFields: false },
    'An empty list in which the app notes what it sent. Without one, a replay or a repeated trigger texts people again.',
  ),
  {
    key: 'repeat_window_minutes',
    label: 'Repeat Window (Minutes)',
    type: 'number',
    helpText:
      'Skip the same text to the same number or list for this long. Needs Remember In, and is then 10 unless you give a key.',
  },
  sendOnceKey,
  {
    key: 'max_recipients',
    label: 'Max Recipients',
    type: 'integer',
    helpText: 'A run with more recipients than this sends nothing at all.',
  },
  text(
    'sending_hours',
    'Sending Hours',
    `Such as \`09:00-20:00\`, in ${whoseTime}. A text outside them is scheduled for the next opening.`,
  ),
];

export const campaignSafeguards = grouped(...forBoth("the Zap's time zone"));

export const smsSafeguards = grouped(
  ...forBoth("the recipient's local time"),
  text(
    'recipient_time_zone',
    'Recipient Time Zone',
    "The zone for Sending Hours, such as `Australia/Perth`. Without it, the hours have to be open in all main zones of the number's country.",
  ),
  {
    key: 'allowed_countries',
    label: 'Allowed Countries',
    list: true,
    choices: Object.fromEntries(countryChoices().map(({ id, label }) => [id, label])),
    helpText: 'Numbers of any other country are rejected.',
  },
  {
    ...toggle(
      'mobile_only',
      'Mobile Numbers Only',
      'Reject landlines, and premium-rate, satellite and other service numbers.',
    ),
    // Zapier saves a default into new Zaps only.
    default: 'true',
  },
  toggle(
    'skip_opted_out',
    'Skip Opted Out',
    'Skip anyone who opted out through any text or campaign of the account. Without Remember In, an opt-out from a direct text is forgotten at the end of its month.',
  ),
  toggle(
    'separate_jobs',
    'Separate Jobs',
    "Give each recipient a job of their own, so that one person's text can be cancelled alone.",
  ),
);

export const consentField = optional(
  text('consent_field', 'Consent Field'),
  'Map the field that says whether this person agreed to texts. They are skipped unless it is a yes.',
);

export const consentSwitches = grouped(
  toggle(
    'invert_consent',
    'Yes Means Do Not Text',
    'For a Consent Field like "Do Not Text". The person is then skipped unless it is a no or empty.',
  ),
  toggle(
    'remove_without_consent',
    'Remove Contacts Without Consent',
    'Delete a contact who has no consent, from every list that holds it. Anyone who opted out stays, as the record of that.',
  ),
);

export const contactSafeguards = [...grouped(consentField), ...consentSwitches];

/** Declares the group. With `lockedBy`, runs that share a memory list and that value take turns. */
export function withSafeguards(step: Create, lockedBy?: string): Create {
  const lock = lockedBy && {
    lock: { key: `{{bundle.inputData.remember_in}} ${lockedBy}`, scope: ['account' as const] },
  };
  return { ...step, operation: { ...step.operation, inputFieldGroups: [GROUP], ...lock } };
}
