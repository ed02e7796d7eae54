import type { INodeProperties } from 'n8n-workflow';

export const message: INodeProperties = {
  displayName: 'Message',
  name: 'message',
  type: 'string',
  typeOptions: { rows: 4 },
  required: true,
  default: '',
  description: 'The text to send',
};

export const sendAt: INodeProperties = {
  displayName: 'Send At',
  name: 'sendAt',
  type: 'dateTime',
  default: '',
  description:
    "Up to 24 days ahead. A time with no zone is in the workflow's time zone. Leave empty to send now.",
};

export const callbackUrl: INodeProperties = {
  displayName: 'Callback URL',
  name: 'callbackUrl',
  type: 'string',
  default: '',
  placeholder: 'e.g. https://n8n.example.com/webhook/…/delivery',
  description: 'Where delivery reports go: the Production URL of a SentlyPlus Delivery Trigger',
};

export const reference: INodeProperties = {
  displayName: 'Reference',
  name: 'reference',
  type: 'string',
  default: '',
  placeholder: 'e.g. booking-1042',
  description:
    'Your own ID for this text. It travels in the Callback URL and comes back in the delivery event, so different references need separate requests.',
};

export const unsubscribeLink: INodeProperties = {
  displayName: 'Add Unsubscribe Link',
  name: 'unsubscribeLink',
  type: 'boolean',
  default: true,
  description: 'Whether SentlyPlus adds a link to opt out, which makes the text longer',
};

export const maxSegments: INodeProperties = {
  displayName: 'Max Segments',
  name: 'maxSegments',
  type: 'number',
  typeOptions: { minValue: 1 },
  default: 3,
  description:
    'Refuse a text that takes more segments than this. Each is billed, and holds about 160 characters, or 70 with an emoji.',
};

export const replaceLookalikes: INodeProperties = {
  displayName: 'Replace Look-Alike Characters',
  name: 'replaceLookalikes',
  type: 'boolean',
  default: false,
  description:
    'Whether to turn curly quotes, long dashes and the like into plain ones, when that keeps the text in the cheaper GSM-7 encoding',
};

export const allowDuplicates: INodeProperties = {
  displayName: 'Allow Duplicates',
  name: 'allowDuplicates',
  type: 'boolean',
  default: false,
  description:
    'Whether the same text may go to the same people twice in one run. When off, the repeat is reported as skipped.',
};
