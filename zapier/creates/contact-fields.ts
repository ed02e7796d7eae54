import { notice, optional, text, toggle } from '../common/fields';

export const phoneNumber = text('phone_number', 'Phone Number');

export const newContactsNumber = optional(phoneNumber, 'A new contact needs this.');

export const customId = optional(
  text('custom_id', 'Custom ID'),
  "Your CRM's ID for the contact. It names one person across all lists, and finds them when their number changes.",
);

export const matching = notice(
  'matching',
  'Contacts are matched by Custom ID, then by phone number. A Custom ID names one person across all lists, and a change shows in each of them. Opt-outs stay.',
);

export const clearBlanks = toggle(
  'clear_blanks',
  'Clear Fields Left Blank',
  'By default, an empty value keeps what is stored. With Yes, it erases it.',
);

export const dryRun = toggle(
  'dry_run',
  'Preview Only',
  'With Yes, the step shows what it would create or change, and writes nothing.',
);
