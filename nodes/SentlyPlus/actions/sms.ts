import {
  fields,
  getDeliveries,
  previewSend,
  sendBulk,
  sendFollowUps,
  sendOnChange,
  sendReminders,
} from '../../../shared/hosted';
import { operation, type Resource, type TwoOutputs } from '../operation';
import { BEFORE_VERSION_5, NEWEST_VERSION } from '../versions';

const SENT_OR_NOT: TwoOutputs = {
  names: ['Sent', 'Not Sent'],
  isFirst: ({ status }) => status === 'sent' || status === 'ready',
};

export const sms: Resource = {
  option: { name: 'SMS', value: 'sms' },
  defaultOperation: 'send',
  operations: [
    operation({
      name: 'Send',
      value: 'send',
      action: 'Send SMS',
      description: 'Send a text to one or more phone numbers',
      asTool:
        'Sends a real text message, which costs money and can\'t be taken back: call it once, with numbers that you were given, and if a result is "skipped" or an error, tell the user its reason and do not try another way.',
      form: fields.sendForm,
      hasOlderForm: true,
      takesFailedFields: true,
      execute: sendBulk,
    }),
    operation({
      name: 'Send on Change',
      value: 'sendOnChange',
      action: 'Send on change',
      description: 'Alert or update people only when the state of something has changed',
      asTool:
        'Sends a real text about a thing, but only if its state differs from the last that the person was told: keep About the same for one thing, and if a result is "skipped" or an error, tell the user its reason and do not try another way.',
      versions: [NEWEST_VERSION],
      form: fields.changeForm,
      takesFailedFields: true,
      execute: sendOnChange,
    }),
    operation({
      name: 'Send Reminders',
      value: 'sendReminders',
      action: 'Send reminders',
      description: 'Text the people whose bookings are coming up, once each',
      asTool:
        'Texts a real reminder of a booking if one is due now, and never twice: it schedules nothing, so tell the user the status and the reason that it gives.',
      form: fields.reminderForm,
      twoOutputs: SENT_OR_NOT,
      takesFailedFields: true,
      execute: sendReminders,
    }),
    operation({
      name: 'Send Follow-Ups',
      value: 'sendFollowUps',
      action: 'Send follow-ups',
      description:
        'Text people after a visit, a due date or a sign-up, or on their birthday, once each',
      asTool:
        'Texts a real follow-up to a date if one is due now, and never twice: it schedules nothing, so tell the user the status and the reason that it gives.',
      versions: [NEWEST_VERSION],
      form: fields.followUpForm,
      twoOutputs: SENT_OR_NOT,
      takesFailedFields: true,
      execute: sendFollowUps,
    }),
    operation({
      name: 'Preview',
      value: 'preview',
      action: 'Preview SMS',
      description: 'See who would get what, and in how many segments, with nothing sent',
      versions: BEFORE_VERSION_5,
      form: fields.sendForm,
      hasOlderForm: true,
      takesFailedFields: true,
      isPreview: true,
      execute: previewSend,
    }),
    operation({
      name: 'Get Delivery',
      value: 'getDelivery',
      action: 'Get SMS delivery',
      description: "Find out whether a person's text arrived. It needs no Callback URL.",
      form: fields.deliveryForm,
      execute: getDeliveries,
    }),
  ],
};
