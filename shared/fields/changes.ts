import { readThingName } from '../input/custom-id';
import { readDuration, roughMinutes } from '../input/send-time/duration';
import { readStates } from '../input/state';
import { readScalar } from '../input/values';
import { MINUTE_MS } from '../model/time';
import { common, runFields } from './common';
import { defineFields, ifSet, omit, pick } from './define';
import { NEVER, overriding, purposeField } from './purpose';
import { memoryFields } from './repeats';
import { sendFields } from './send';

/** In milliseconds. A 0 turns it off, as it does a Repeat Window. */
function readRepeatEvery(value: unknown, label: string): number {
  if (readScalar(value, label).trim().toLowerCase() === NEVER) return Infinity;
  return roughMinutes(readDuration(value, label)) * MINUTE_MS || Infinity;
}

/** The present state of one thing, and whom to tell if that is news to them. */
export const changeFields = defineFields({
  /** `offer`, `notice` or `alert`. It gives the safeguards their starting values. Default: `alert`. */
  purpose: purposeField('change'),
  ...pick(sendFields, 'sender', 'to', 'defaultCountry', 'message'),
  /** The thing, such as a server's name or a booking's ID. */
  about: {
    label: 'About',
    kind: 'text',
    required: true,
    neverEmpty: true,
    neverPartlyEmpty: true,
    example: 'web server',
    isHelpShown: true,
    help: "What the text is about, such as a server's name or a booking's ID. It must stay the same when the state changes.",
    reader: readThingName,
    zapier: {
      help: "What the text is about, such as a server's name or a booking's ID. It must stay the same when the state changes. All your Zaps share these names, so write `order` or `booking` before an ID.",
    },
  },
  /** Such as `down` or `shipped`. `false` and 0 are states. Default: the message's words. */
  state: {
    label: 'State',
    kind: 'text',
    neverEmpty: true,
    example: 'down',
    isHelpShown: true,
    help: 'A text goes when this differs from what the person was last told. Without it, any change in the Message counts, even a new reading.',
  },
  /** The state that needs no text, or several with commas between them. */
  normalState: {
    label: 'Normal State',
    kind: 'text',
    group: 'options',
    example: 'up',
    help: 'The State that needs no text, or several with commas between them. It goes only to someone who was told of another, and is never repeated.',
    reader: ifSet(readStates),
  },
  /** Such as `1 hour`, or `never`. Default: 4 hours for an alert, and otherwise never. */
  repeatEvery: {
    label: 'Repeat Every',
    kind: 'text',
    group: 'options',
    example: '4 hours',
    help: 'When a run tells them again of a state that lasts, such as `1 hour` or `never`.',
    reader: ifSet(readRepeatEvery),
    withPurpose: overriding('4 hours'),
  },
  /** When the thing got this state. A row is skipped if the person was told of a later one. */
  changedAt: {
    label: 'Changed At',
    // Not a host's own date field, which would guess at 03/04/2027.
    kind: 'text',
    group: 'options',
    example: '2027-01-15 18:30:05',
    help: 'When the thing got this state, if your app says so. An event that comes late, or is replayed, is then skipped if a newer one came first.',
  },
  /** `dayFirst` or `monthFirst`, for a Changed At such as 03/04/2027. */
  dateOrder: common.dateOrder,
  ...memoryFields,
  atMostEvery: {
    ...memoryFields.atMostEvery,
    help: 'A person gets no more than one text from this step in this time, even if the state changes. The first run after that tells them what is new.',
  },
  /** The ID of an empty list that holds the last states. Default: Redis, or else a list that is made for them. */
  rememberIn: {
    ...memoryFields.rememberIn,
    help: 'Lets several steps share what each person was last told: create an empty list for it, and choose that list in each. Without it, this step has things of its own.',
    zapier: {
      help: 'An empty list of your own for what each person was last told. Without one, that is kept in the Redis of the connection, or else in a list that is made for it.',
    },
  },
  shareWithAllSteps: {
    ...memoryFields.shareWithAllSteps,
    help: 'Whether to share last states and the count for Daily Limit with every step that has this on, and with Zaps. Needs Redis in the credential.',
  },
  ...pick(
    sendFields,
    'unsubscribeLink',
    'callbackUrl',
    'reference',
    'description',
    'eventTime',
    'language',
    'replaceLookalikes',
    'whenEmpty',
    'mobileOnly',
    'allowedCountries',
    'maxSegments',
    'sendingHours',
    'recipientTimeZone',
  ),
  /** Waits a few seconds, and fails if the account has too few credits. Default: true. */
  checkCredits: { ...sendFields.checkCredits, preset: undefined, default: true },
  /** A run with more texts to send sends none. */
  maxRecipients: {
    ...sendFields.maxRecipients,
    help: 'A run with more texts to send than this sends none. Rows with no change do not count.',
  },
});

export const changeForm = defineFields({
  ...changeFields,
  ...omit(runFields, 'strictChecks'),
  skipBadRows: {
    ...runFields.skipBadRows,
    help: 'Whether the step succeeds though a row is bad; the output then lists it. The other texts go either way.',
  },
});
