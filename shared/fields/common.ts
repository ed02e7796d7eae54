import { countryChoices } from '../input/phone';
import { readDateOrder } from '../input/send-time/read-time';
import { readSerialId, readWholeNumber } from '../input/values';
import { LIMITS } from '../limits';
import { asSwitch, defineFields, ifSet } from './define';

/** Fields that many forms have. */
export const common = defineFields({
  listId: {
    label: 'List',
    kind: 'text',
    source: 'lists',
    required: true,
    help: 'SentlyPlus gives no list names, so a list that no campaign uses shows its columns and size.',
  },
  campaignId: {
    label: 'Campaign',
    kind: 'integer',
    source: 'campaigns',
    required: true,
    reader: readSerialId,
  },
  jobId: { label: 'Job', kind: 'integer', source: 'jobs', required: true, reader: readSerialId },
  /** A script may leave it out when the account has one approved sender. */
  sender: {
    label: 'Sender',
    kind: 'text',
    source: 'senders',
    help: "The name or number that recipients see. A mapped value may be the sender's name or its ID.",
    n8n: { required: true },
    zapier: { required: true, key: 'sender_id' },
  },
  defaultCountry: {
    label: 'Default Country',
    kind: 'choice',
    choices: countryChoices(),
    help: 'The country of numbers that are written without a + and a country code.',
    n8n: { choices: [{ id: '', label: 'None (Numbers Start With +)' }, ...countryChoices()] },
  },
  dateOrder: {
    label: 'Date Order',
    kind: 'choice',
    group: 'options',
    choices: [
      { id: 'dayFirst', label: 'Day First (31/12/2027)' },
      { id: 'monthFirst', label: 'Month First (12/31/2027)' },
    ],
    suggested: 'dayFirst',
    help: 'How to read a date such as 03/04/2027. Without it, a date that could be either is refused.',
    reader: readDateOrder,
  },
  limit: {
    label: 'Limit',
    kind: 'limit',
    preset: 50,
    help: 'The most results to return. Leave empty for all.',
    reader: ifSet(readWholeNumber),
  },
});

/** For steps that text or change the people of a list: the dropdown leaves out Remember In lists. */
export const contactList = { ...common.listId, source: 'contactLists' } as const;

/** Which rules a Zap's step keeps. Zapier saves a preset into new Zaps only. In n8n, the version of the node says it. */
export const rulesFields = defineFields({
  rulesVersion: {
    label: 'Rules Version',
    kind: 'integer',
    group: 'options',
    preset: 5,
    help: "Leave this as it is. It keeps the step's checks as they were when you built it.",
    n8n: false,
  },
  strictChecks: {
    label: 'Strict Checks',
    ...asSwitch,
    group: 'options',
    isRetired: true,
    help: 'Whether to refuse a value that is in doubt, such as a key with a part missing. With a Purpose or a Rules Version, this does nothing.',
    n8n: false,
  },
});

/** Fields that set up the run, and are no part of a row. */
export const runFields = defineFields({
  concurrency: {
    label: 'Parallel Requests',
    kind: 'integer',
    group: 'options',
    perRun: true,
    max: LIMITS.concurrency,
    suggested: LIMITS.defaultConcurrency,
    help: `How many requests may be under way at once. Without this option, ${LIMITS.defaultConcurrency}.`,
    reader: ifSet((value, label) => readWholeNumber(value, label, LIMITS.concurrency)),
    zapier: false,
  },
  dryRun: {
    label: 'Preview Only',
    ...asSwitch,
    group: 'options',
    perRun: true,
    suggested: true,
    help: 'Whether to show what the step would do, and send or change nothing.',
  },
  ...rulesFields,
  skipBadRows: {
    label: 'Skip Bad Rows',
    ...asSwitch,
    group: 'options',
    help: 'Whether the step goes on past a bad row, and lists it in the output. Otherwise one bad row fails the step.',
    // n8n has On Error for this.
    n8n: false,
  },
});
