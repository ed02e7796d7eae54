import { type Field, optional, text, toggle } from './fields';

export const message: Field = { ...text('message', 'Message'), type: 'text' };

export const template: Field = {
  ...message,
  helpText: "Write `*|First Name|*` to fill in each contact's value of that column.",
};

// Not a datetime field: Zapier would guess at 03/04/2027 before the app could refuse it.
export const sendAt = optional(
  text('send_at', 'Send At'),
  "Such as `2027-01-15 09:00`, up to 24 days ahead. A time with no zone is in the Zap's time zone. Leave empty to send now.",
);

export const callbackUrl = optional(
  text('callback_url', 'Callback URL'),
  'Where delivery reports go: the URL of a Delivery Update trigger.',
);

export const unsubscribeLink = (byDefault: string): Field =>
  toggle(
    'unsubscribe_link',
    'Add Unsubscribe Link',
    `SentlyPlus adds a link to opt out, which makes the text longer. ${byDefault}`,
  );

export const maxSegments: Field = {
  key: 'max_segments',
  label: 'Max Segments',
  type: 'integer',
  helpText:
    'Refuse a text that takes more segments than this. Each is billed, and holds about 160 characters, or 70 with an emoji.',
};

export const replaceLookalikes = toggle(
  'replace_lookalikes',
  'Replace Look-Alike Characters',
  'Turn curly quotes, long dashes and the like into plain ones, when that keeps the text in the cheaper GSM-7 encoding. Off by default.',
);

export const reference = optional(
  text('reference', 'Reference'),
  'Your own ID for this text. It travels in the Callback URL and comes back in the delivery event, so different references need separate requests.',
);
