import { fields, previewSend, sendBulk } from '../../../shared/hosted';
import { operation, type Resource } from '../operation';
import { reminders } from './reminders';
import { getDelivery } from './delivery';

export const sms: Resource = {
  option: { name: 'SMS', value: 'sms' },
  defaultOperation: 'send',
  operations: [
    operation({
      name: 'Send',
      value: 'send',
      action: 'Send an SMS',
      description: 'Send a text to one or more phone numbers',
      form: fields.sendForm,
      hasOlderForm: true,
      execute: sendBulk,
    }),
    reminders,
    operation({
      name: 'Preview',
      value: 'preview',
      action: 'Preview an SMS',
      description: 'See who would get what, and in how many segments, with nothing sent',
      form: fields.sendForm,
      hasOlderForm: true,
      execute: previewSend,
    }),
    getDelivery,
  ],
};
