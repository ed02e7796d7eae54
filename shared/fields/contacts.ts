import { foldName } from '../input/column-names';
import { readList, readSwitch, readWholeNumber } from '../input/values';
import { common, contactList, rulesFields, runFields } from './common';
import { defineFields, type Definition, ifSet, type Input, omit, pick } from './define';
import { readStops, STOPS_CHOICES } from './do-not-text';

const USUAL_MAX_REMOVALS = 50;

const ownWords = {
  kind: 'text',
  group: 'consent',
  neverEmpty: true,
  reader: ifSet((value, label) => readList(value, label).map(foldName)),
} as const satisfies Partial<Definition>;

/** One row of a sync. In n8n, the number and the ID are among `fields`. */
export const contactFields = defineFields({
  /** The ID of the list. */
  listId: contactList,
  /** The mobile number. A new contact needs one, here or in `fields`. */
  phoneNumber: {
    label: 'Phone Number',
    kind: 'text',
    example: '+61 491 570 156',
    help: 'A new contact needs this.',
    n8n: false,
  },
  /** The country of numbers that have no + and country code, such as `AU`. */
  defaultCountry: common.defaultCountry,
  /** Your CRM's ID. With it, a changed number still finds the contact. It names one person across all lists. */
  customId: {
    label: 'Custom ID',
    kind: 'id',
    example: 'crm-1042',
    help: "Your CRM's ID for the contact. It names one person across all lists, and finds them when their number changes.",
    n8n: false,
  },
  /** Values by column name, loosely spelt; or, with `ignoreUnknownFields`, a CRM's whole record. */
  fields: { label: 'Fields', kind: 'record' },
  /** The name or path of the field in `fields` that holds the Custom ID, such as `id`. */
  customIdField: {
    label: 'Custom ID Field',
    kind: 'path',
    example: 'contactId',
    help: "The input field with your CRM's ID for each person, which finds them when their number changes. Set it before the first run: a contact's ID can't be changed later.",
    isHelpShown: true,
    zapier: false,
  },
  /** The name or path of the field in `fields` that holds the number, such as `phone[0].value`. */
  phoneField: {
    label: 'Phone Number Field',
    kind: 'path',
    group: 'options',
    example: 'phone[0].value',
    help: 'The name or path of the input field that holds the mobile number, if it is not found by itself.',
    zapier: false,
  },
  /** Lets an empty value erase what is stored. Default: false. */
  clearBlanks: {
    label: 'Clear Fields Left Blank',
    kind: 'switch',
    group: 'options',
    help: 'Whether an empty value erases the stored one. Otherwise the stored value stays.',
  },
  /** The name or path of a field in `fields`. The row is skipped unless that is a yes. */
  consentField: {
    label: 'Consent Field',
    kind: 'path',
    group: 'consent',
    neverEmpty: true,
    n8n: {
      example: 'sms_consent',
      help: 'The name or path of the input field that says whether a person agreed to texts. They are skipped unless it is a yes.',
    },
    zapier: {
      help: 'Map the field that says whether this person agreed to texts. They are skipped unless it is a yes.',
    },
  },
  /** For a field such as "Do Not Text": the row is skipped unless that is a no or empty. */
  invertConsent: {
    label: 'Yes Means Do Not Text',
    kind: 'switch',
    group: 'consent',
    suggested: true,
    help: 'Whether the Consent Field is one like "Do Not Text". A person is then skipped unless it is a no or empty.',
  },
  /** Your app's own words for yes, with commas between them. They take the place of the usual ones. */
  yesValues: {
    ...ownWords,
    label: 'Values That Mean Yes',
    example: 'active, permanent',
    help: 'Only if the Consent Field has words of its own for yes: list them all, with commas.',
  },
  /** The same for no. */
  noValues: {
    ...ownWords,
    label: 'Values That Mean No',
    example: 'inactive',
    help: 'Only if the Consent Field has words of its own for no: list them all, with commas.',
  },
  /** What a no stops: `offers`, `all` texts, or only this `list`'s sync. Default: `offers` from Rules Version 5, and else `list`. */
  noStops: {
    label: 'A No Stops',
    kind: 'choice',
    group: 'consent',
    neverEmpty: true,
    choices: [
      ...STOPS_CHOICES,
      {
        id: 'list',
        label: 'Only This Sync',
        help: 'The sync skips them, and other steps still text them',
      },
    ],
    suggested: 'offers',
    help: 'What a contact stops getting when their consent turns to no, until this list is synced with their yes. In a new step, that is offers.',
    reader: ifSet((value, label) => (value === 'list' ? value : readStops(value, label))),
    zapier: { preset: 'offers' },
  },
  /** Deletes a contact whose row has no consent. One who opted out stays, as the record of that. */
  removeWithoutConsent: {
    label: 'Remove Contacts Without Consent',
    kind: 'switch',
    group: 'consent',
    suggested: true,
    help: 'Whether to delete a contact who has no consent, from every list that holds it. Anyone who opted out stays, as the record of that.',
  },
  /** A run that would remove more contacts removes none, does the rest of its work, and fails. */
  maxRemovals: {
    label: 'Max Removals',
    kind: 'integer',
    group: 'consent',
    neverEmpty: true,
    preset: USUAL_MAX_REMOVALS,
    help: 'With Remove Contacts Without Consent on, a run that would remove more than this removes nobody, does the rest of its work, and fails.',
    reader: ifSet(readWholeNumber),
    n8nBefore4: { preset: undefined, suggested: USUAL_MAX_REMOVALS },
    // Most of a Zap's steps have one row.
    zapier: false,
  },
});

/** One row of a sync. */
export interface ContactInput extends Input<typeof contactFields> {
  /** Reports fields that match no column, instead of rejecting the row. Default: false. */
  ignoreUnknownFields?: boolean;
}

const phoneNumber = { ...contactFields.phoneNumber, required: true, help: undefined } as const;

export const contactRef = defineFields({
  listId: common.listId,
  customId: {
    label: 'Contact',
    kind: 'id',
    source: 'contacts',
    required: true,
    help: 'Choose one, or map its Custom ID.',
  },
});

export const upsertContactForm = {
  ...contactFields,
  ...pick(runFields, 'concurrency', 'dryRun'),
  ...rulesFields,
};

export const upsertContactsForm = defineFields({
  ...upsertContactForm,
  maxRemovals: { ...contactFields.maxRemovals, zapier: {} },
  ...pick(runFields, 'skipBadRows'),
});

export const createContactForm = defineFields({
  ...omit(upsertContactForm, 'clearBlanks'),
  phoneNumber,
});

export const updateContactForm = defineFields({
  ...upsertContactForm,
  phoneNumber: {
    ...contactFields.phoneNumber,
    help: 'Finds the contact if none is chosen; otherwise it becomes its new number.',
  },
  customId: { ...contactRef.customId, required: false, n8n: false },
});

export const deleteContactForm = defineFields({ ...contactRef, ...rulesFields });

export const findContactForm = defineFields({
  listId: common.listId,
  phoneNumber: { ...phoneNumber, n8n: {} },
  defaultCountry: common.defaultCountry,
});

const filter = {
  kind: 'switch',
  group: 'filters',
  suggested: true,
  reader: ifSet(readSwitch),
} as const satisfies Partial<Definition>;

export const getContactsForm = defineFields({
  ...pick(common, 'listId', 'limit'),
  isUnsubscribed: {
    ...filter,
    label: 'Unsubscribed',
    help: 'Whether to get only contacts who opted out (yes), or only the others (no).',
  },
  isBouncing: {
    ...filter,
    label: 'Bouncing',
    help: 'Whether to get only contacts whose texts fail (yes), or only the others (no).',
  },
});
