import { notice, optional, text, toggle } from '../common/fields';

export const phoneNumber = text('phone_number', 'Phone Number');

export const newContactsNumber = optional(phoneNumber, 'A new contact needs this.');

export const customId = optional(
  text('custom_id', 'Custom ID'),
  "Your CRM's ID for the contact. With it, a changed number still finds the same contact.",
);

export const matching = notice(
  'matching',
  'Contacts are matched by Custom ID, then by phone number. A change shows in every list that holds the contact. Opt-outs stay.',
);

export const clearBlanks = toggle(
  'clear_blanks',
  'Clear Fields Left Blank',
  'By default, an empty value keeps what is stored. With Yes, it erases it.',
);
