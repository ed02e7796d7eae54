import type { INodeProperties } from 'n8n-workflow';
import { countryChoices } from '../../../shared/hosted';
import { listLocator } from '../../common/locators';
import { safeguards } from './fields';

export const CAMPAIGN_DEFAULTS = { repeatWindowMinutes: 10 };
export const SMS_DEFAULTS = { ...CAMPAIGN_DEFAULTS, mobileOnly: true };

const forBoth: INodeProperties[] = [
  {
    displayName: 'Repeat Window (Minutes)',
    name: 'repeatWindowMinutes',
    type: 'number',
    typeOptions: { minValue: 0 },
    default: 10,
    description:
      'Skip the same text to the same number or list from this step for this long; 0 turns it off. New nodes use 10 even without this field.',
  },
  {
    displayName: 'Send Once Key',
    name: 'sendOnceKey',
    type: 'string',
    default: '',
    placeholder: 'e.g. welcome',
    description:
      'A word or an order ID. Each number or list gets a key once, whatever the text, however often the workflow runs.',
  },
  {
    ...listLocator,
    displayName: 'Remember In',
    name: 'rememberIn',
    description:
      'An empty list that holds what was sent, in place of n8n. Steps that choose the same list share their keys and repeats.',
  },
  {
    displayName: 'Max Recipients',
    name: 'maxRecipients',
    type: 'number',
    typeOptions: { minValue: 1 },
    default: 100,
    description: 'A run with more recipients than this sends nothing at all',
  },
  {
    displayName: 'Daily Limit',
    name: 'dailyLimit',
    type: 'number',
    typeOptions: { minValue: 1 },
    default: 100,
    description:
      "The most texts that this step sends in a day, across all runs. The day ends at midnight in the workflow's time zone.",
  },
];

const sendingHours = (whose: string): INodeProperties => ({
  displayName: 'Sending Hours',
  name: 'sendingHours',
  type: 'string',
  default: '09:00-20:00',
  description: `In ${whose}. A text outside these hours is scheduled for the next opening.`,
});

export const campaignSafeguards = safeguards(...forBoth, sendingHours("the workflow's time zone"));

export const smsSafeguards = safeguards(
  ...forBoth,
  sendingHours("the recipient's local time, told by the number's country"),
  {
    displayName: 'Recipient Time Zone',
    name: 'recipientTimeZone',
    type: 'string',
    default: '',
    placeholder: 'e.g. Australia/Perth',
    description:
      "The zone for Sending Hours. Without it, the hours have to be open in all of the country's main zones.",
  },
  {
    displayName: 'Allowed Countries',
    name: 'allowedCountries',
    type: 'multiOptions',
    options: countryChoices().map(({ id, label }) => ({ name: label, value: id })),
    default: [],
    description: 'Numbers of any other country are rejected',
  },
  {
    displayName: 'Mobile Numbers Only',
    name: 'mobileOnly',
    type: 'boolean',
    default: true,
    description:
      'Whether to reject landlines, and premium-rate, satellite and other service numbers. New nodes do so even without this field.',
  },
  {
    displayName: 'Skip Opted Out',
    name: 'skipOptedOut',
    type: 'boolean',
    default: true,
    description: 'Whether to skip anyone who opted out through any text or campaign of the account',
  },
  {
    displayName: 'Separate Jobs',
    name: 'separateJobs',
    type: 'boolean',
    default: true,
    description:
      "Whether each recipient gets a job of their own, so that one person's text can be cancelled alone. It takes a request for each.",
  },
);

export const contactSafeguards = safeguards(
  {
    displayName: 'Consent Field',
    name: 'consentField',
    type: 'string',
    requiresDataPath: 'single',
    default: '',
    placeholder: 'e.g. sms_consent',
    description: 'The name or path of an input field. A row is skipped unless that field is a yes.',
  },
  {
    displayName: 'Yes Means Do Not Text',
    name: 'invertConsent',
    type: 'boolean',
    default: true,
    description:
      'Whether the Consent Field is one like "Do Not Text". A row is then skipped unless it is a no or empty.',
  },
  {
    displayName: 'Remove Contacts Without Consent',
    name: 'removeWithoutConsent',
    type: 'boolean',
    default: true,
    description:
      'Whether to delete a contact whose row has no consent, from every list that holds it. Anyone who opted out stays, as the record of that.',
  },
);
