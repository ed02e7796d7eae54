import type { INodeProperties } from 'n8n-workflow';
import { previewSend, sendBulk } from '../../../shared/hosted';
import { listLocator, senderLocator } from '../../common/locators';
import { allRows, type Resource } from '../operation';
import { concurrency, defaultCountry, options } from './fields';
import { SMS_DEFAULTS, smsSafeguards } from './safeguard-fields';
import * as text from './text-fields';

const fields: INodeProperties[] = [
  senderLocator,
  {
    displayName: 'To',
    name: 'to',
    type: 'string',
    required: true,
    default: '',
    placeholder: 'e.g. +61 491 570 156',
    description: 'One phone number, or several with commas between them',
  },
  defaultCountry,
  text.message,
  options(
    text.sendAt,
    text.callbackUrl,
    text.reference,
    { ...text.unsubscribeLink, default: false },
    text.maxSegments,
    text.replaceLookalikes,
    text.allowDuplicates,
    concurrency,
    {
      displayName: 'Description',
      name: 'description',
      type: 'string',
      default: '',
      description: 'A label for this send on the SentlyPlus website. Recipients do not see it.',
    },
    {
      ...listLocator,
      displayName: 'Skip Unsubscribed In',
      name: 'skipUnsubscribedIn',
      description: 'People who are unsubscribed in this list get no text',
    },
  ),
  smsSafeguards,
];

export const sms: Resource = {
  option: { name: 'SMS', value: 'sms' },
  defaultOperation: 'send',
  operations: [
    {
      name: 'Send',
      value: 'send',
      action: 'Send an SMS',
      description: 'Send a text to one or more phone numbers',
      fields,
      newDefaults: SMS_DEFAULTS,
      execute: allRows(sendBulk),
    },
    {
      name: 'Preview',
      value: 'preview',
      action: 'Preview an SMS',
      description: 'See who would get what, and in how many segments, with nothing sent',
      fields,
      newDefaults: SMS_DEFAULTS,
      execute: allRows(previewSend),
    },
  ],
};
