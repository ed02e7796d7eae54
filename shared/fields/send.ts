import { readCallbackUrl } from '../input/callback-url';
import { LANGUAGE_CHOICES, readLanguage } from '../input/language';
import { readWhenEmpty } from '../input/message';
import { readName } from '../input/values';
import { common, runFields } from './common';
import { asSwitch, defineFields, ifSet } from './define';
import { deliveryFields } from './delivery';
import { overriding, purposeField } from './purpose';
import { safeguardFields } from './safeguards';

/** A field added here shows in both hosts, and in `SendRow` and `SendInput`. */
const textFields = defineFields({
  /** `offer`, `notice` or `alert`. It gives the safeguards their starting values, and the send the newest rules. */
  purpose: purposeField('text'),
  /** A sender's name or ID. May be left out when the account has one approved sender. */
  sender: common.sender,
  /** One number, several in an array, or a text with commas between them. */
  to: {
    label: 'To',
    kind: 'phones',
    required: true,
    example: '+61 491 570 156',
    help: 'One phone number, or several with commas between them.',
  },
  /** The country of numbers that have no + and country code, such as `AU`. */
  defaultCountry: common.defaultCountry,
  /** The text. With `eventTime`, `*|Date|*` and `*|Time|*` become that. */
  message: { label: 'Message', kind: 'longText', required: true, help: 'The text to send.' },
  /** Up to 24 days ahead. A text with no zone is in the run's `timeZone`. Default: now. */
  sendAt: {
    label: 'Send At',
    kind: 'time',
    group: 'options',
    neverEmpty: true,
    example: '2027-01-15 09:00',
    help: "Up to 24 days ahead. A time with no zone is in the workflow's time zone. Without it, the text goes now.",
  },
  /** The time that `*|Date|*` and `*|Time|*` tell. It does not change when the text goes. */
  eventTime: {
    label: 'Event Time',
    // Not a host's own date field, which would guess at 03/04/2027.
    kind: 'text',
    group: 'options',
    needsPurpose: true,
    neverEmpty: true,
    example: '2027-01-15 18:30',
    help: 'The time that `*|Date|*` and `*|Time|*` tell in the Message, such as Friday 15 January and 6:30 pm. It does not change when the text goes.',
  },
  /** The language of `*|Date|*` and `*|Time|*`, such as `fr`. Default: English. */
  language: {
    label: 'Language',
    kind: 'choice',
    group: 'options',
    needsPurpose: true,
    choices: LANGUAGE_CHOICES,
    suggested: 'en',
    help: "The language of `*|Date|*` and `*|Time|*`, which is English unless you choose another. Their form follows the number's country.",
    reader: ifSet(readLanguage),
  },
  /** `refuse` or `send`, for a campaign whose merge tag is blank for someone. Default: as `purpose` says. */
  whenEmpty: {
    label: 'When a Field Is Empty',
    kind: 'choice',
    group: 'options',
    needsPurpose: true,
    choices: [
      {
        id: 'refuse',
        label: 'Refuse',
        help: 'The text is not sent, and the error names the field',
      },
      { id: 'send', label: 'Send', help: 'The text goes with its gap, and a warning' },
    ],
    help: 'What to do if an empty field leaves a gap in the Message. A missing name after the greeting just closes up.',
    reader: readWhenEmpty,
    withPurpose: overriding('send'),
  },
  /** `dayFirst` or `monthFirst`, for a Send At such as 03/04/2027. */
  dateOrder: common.dateOrder,
  /** Lets the service add a link to opt out. Default: true for an offer, and otherwise false. */
  unsubscribeLink: {
    label: 'Add Unsubscribe Link',
    ...asSwitch,
    group: 'options',
    default: false,
    help: 'Whether SentlyPlus adds a link to opt out, which makes the text longer.',
    withPurpose: overriding(true),
  },
  /** Waits a few seconds, and fails if the account has too few credits. Default: false. */
  checkCredits: {
    label: 'Check Credits',
    ...asSwitch,
    group: 'options',
    preset: true,
    help: 'Whether to wait a few seconds for SentlyPlus to start sending, and fail if the account has too few credits. A send that is scheduled for later is not checked.',
    n8nBefore4: { preset: undefined, suggested: true },
  },
  /** Waits up to this long for each text's `delivery`, at most 600. Default: no wait. */
  waitSeconds: deliveryFields.waitSeconds,
  /** Where the service reports delivery. */
  callbackUrl: {
    label: 'Callback URL',
    kind: 'text',
    group: 'options',
    reader: ifSet(readCallbackUrl),
    n8n: {
      example: 'https://n8n.example.com/webhook/…/delivery',
      help: 'Where delivery reports go: the Production URL of a SentlyPlus Delivery Trigger.',
    },
    zapier: {
      example: 'https://hooks.zapier.com/…',
      help: 'Where delivery reports go: the URL of a Delivery Update trigger.',
    },
  },
  /** Comes back in the delivery event. */
  reference: {
    label: 'Reference',
    kind: 'text',
    group: 'options',
    example: 'booking-1042',
    help: 'Your own ID for this text. It travels in the Callback URL and comes back in the delivery event, so different references need separate requests.',
  },
  /** A label for the send on the SentlyPlus website. */
  description: {
    label: 'Description',
    kind: 'text',
    group: 'options',
    example: 'Pickup notices',
    help: 'A label for this send on the SentlyPlus website. Recipients do not see it.',
    reader: ifSet(readName),
  },
  /** Replaces curly quotes and the like, where that keeps the text in GSM-7. Default: true with a `purpose`. */
  replaceLookalikes: {
    label: 'Replace Look-Alike Characters',
    kind: 'switch',
    group: 'options',
    default: false,
    help: 'Whether to turn curly quotes, long dashes, degree signs and the like into plain characters, when that keeps the text in the cheaper GSM-7 encoding.',
    withPurpose: overriding(false),
  },
  /** Makes one job for each recipient, so that each can be cancelled alone. */
  separateJobs: {
    label: 'Separate Jobs',
    ...asSwitch,
    group: 'options',
    suggested: true,
    help: "Whether each recipient gets a job of their own, so that one person's text can be cancelled alone. It takes a request for each.",
  },
});

/** One row of a send. Without the written type, the built package would lose the safeguards' doc comments. */
export const sendFields: typeof textFields & typeof safeguardFields = {
  ...textFields,
  ...safeguardFields,
};

export const sendForm = { ...sendFields, ...runFields };
