import { fields, sendReminders } from '../../../shared/hosted';
import { operation } from '../operation';

export const reminders = operation({
  name: 'Send Reminders',
  value: 'sendReminders',
  action: 'Send reminders',
  description: 'Text the people whose bookings are coming up, once each',
  form: fields.reminderForm,
  twoOutputs: {
    names: ['Sent', 'Not Sent'],
    isFirst: ({ status }) => status === 'sent' || status === 'ready',
  },
  // A row whose Message fails still has a time, at which it has to fail the run.
  takesFailedFields: true,
  execute: sendReminders,
});
