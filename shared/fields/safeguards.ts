import { InputError } from '../errors';
import { plainId, readRowId } from '../input/custom-id';
import { readHours } from '../input/hours';
import { countryChoices, readCountry } from '../input/phone';
import { readTimeZone } from '../input/send-time/zones';
import {
  isBlank,
  readName,
  readNumber,
  readScalar,
  readSwitch,
  readWholeNumber,
  show,
} from '../input/values';
import { defineFields, ifSet } from './define';

export const USUAL_WINDOW_MINUTES = 10;
const LONGEST_WINDOW_MINUTES = 30 * 24 * 60;
/** A day's texts have to fit in the host's store, or the count would lose some. */
const HIGHEST_DAILY_LIMIT = 10_000;

/** Skip Opted Out's third choice: on for a text that has an unsubscribe link, and off for others. */
export const WITH_LINK = 'withLink';

function readWindowMinutes(value: unknown, label: string): number {
  const minutes = readNumber(value, label);
  if (minutes >= 0 && minutes <= LONGEST_WINDOW_MINUTES) return minutes;
  throw new InputError(
    label,
    `${show(value)} is out of range. Use 0 to ${LONGEST_WINDOW_MINUTES} minutes; 0 turns it off.`,
  );
}

function readCountries(value: unknown, label: string): string[] | undefined {
  const names = [value]
    .flat()
    .filter((entry) => !isBlank(entry))
    .flatMap((entry) => readScalar(entry, label).split(/[,;\n]/));
  const countries = names.flatMap((name) => readCountry(name, label) ?? []);
  return countries.length > 0 ? countries : undefined;
}

export const safeguardFields = defineFields({
  /** Skips the same text to the same number for this long. Needs `rememberIn`; then 10, unless there is a key. */
  repeatWindowMinutes: {
    label: 'Repeat Window',
    unit: 'Minutes',
    kind: 'number',
    group: 'repeats',
    min: 0,
    help: 'A text is skipped if an earlier run sent the same words to the same people within this many minutes. 0 turns this off.',
    reader: ifSet(readWindowMinutes),
    n8n: { preset: USUAL_WINDOW_MINUTES },
    zapier: {
      example: '60',
      help: `A text is skipped if an earlier run sent the same words to the same people within this many minutes. Needs Remember In, and is then ${USUAL_WINDOW_MINUTES} unless you give a Send Once Key.`,
    },
  },
  /** This key, such as an order ID, goes to a number once, whatever the text. Needs `rememberIn`. */
  sendOnceKey: {
    label: 'Send Once Key',
    kind: 'text',
    group: 'repeats',
    neverEmpty: true,
    example: 'welcome',
    help: 'A name for this message, such as `welcome` or an order ID. Whoever was already sent a text under this name is skipped, even days later or with other words.',
    // Read like a Custom ID: a stand-in such as #N/A, which many rows share, would hold real texts back.
    reader: ifSet((value, label) => plainId(readRowId(value, label))),
    zapier: {
      help: 'A name for this message, such as `welcome` or an order ID. Whoever was already sent a text under this name is skipped, even days later or with other words. Needs Remember In.',
    },
  },
  /** The ID of an empty list that holds the memory of earlier runs. */
  rememberIn: {
    label: 'Remember In',
    kind: 'text',
    source: 'lists',
    group: 'repeats',
    neverEmpty: true,
    help: 'Lets several steps share one record of who was texted: create an empty list for it, and choose that list in each. Without it, n8n keeps a record for this step alone, which is not carried over.',
    reader: ifSet(readName),
    zapier: {
      help: 'Where the record of who was texted is kept: create an empty list for it, and choose that list here. Without one, a replay or a repeated trigger texts people again.',
    },
  },
  /** Lets the same text go to a number twice in one run. */
  allowDuplicates: {
    label: 'Allow Duplicates',
    kind: 'switch',
    group: 'repeats',
    help: 'Whether to send both when one run has the same text for the same people twice. For a repeat in a later run, see Repeat Window.',
    reader: readSwitch,
  },
  /** Skips anyone who opted out through any job of the account. Default: false. */
  skipOptedOut: {
    label: 'Skip Opted Out',
    kind: 'switch',
    group: 'optOuts',
    choices: [
      { id: WITH_LINK, label: 'When Add Unsubscribe Link Is On' },
      { id: 'true', label: 'Always' },
      { id: 'false', label: 'Never' },
    ],
    preset: WITH_LINK,
    help: 'When to skip people who used the unsubscribe link of any text or campaign of this account. Choose Always for marketing; a pickup code may still go to them.',
    reader: (value, label) => (value === WITH_LINK ? WITH_LINK : readSwitch(value, label)),
    zapier: {
      help: 'When to skip people who used the unsubscribe link of any text or campaign of this account. Without Remember In, an opt-out from a direct text is forgotten at the end of its month.',
    },
  },
  /** The ID of a list whose unsubscribed contacts get no text. */
  skipUnsubscribedIn: {
    label: 'Skip Unsubscribed In',
    kind: 'text',
    source: 'contactLists',
    group: 'optOuts',
    neverEmpty: true,
    help: 'Skips people who are marked as unsubscribed in this one list. Skip Opted Out looks at all texts of the account instead.',
    reader: ifSet(readName),
  },
  /** Rejects landlines and service numbers. Default: false. */
  mobileOnly: {
    label: 'Mobile Numbers Only',
    kind: 'switch',
    group: 'limits',
    preset: true,
    help: 'Whether to reject landlines, and premium-rate, satellite and other service numbers.',
    reader: readSwitch,
  },
  /** Rejects numbers of other regions, such as `['AU', 'NZ']`. */
  allowedCountries: {
    label: 'Allowed Countries',
    kind: 'choices',
    choices: countryChoices(),
    group: 'limits',
    neverEmpty: true,
    help: 'Numbers of any other country are rejected.',
    reader: readCountries,
  },
  /** A run with more recipients sends nothing at all. */
  maxRecipients: {
    label: 'Max Recipients',
    kind: 'integer',
    group: 'limits',
    neverEmpty: true,
    suggested: 100,
    help: 'A run with more recipients than this sends nothing at all.',
    reader: ifSet(readWholeNumber),
  },
  dailyLimit: {
    label: 'Daily Limit',
    kind: 'integer',
    group: 'limits',
    neverEmpty: true,
    suggested: 100,
    help: "The most texts that this step sends in a day, across all runs. The day ends at midnight in the workflow's time zone.",
    reader: ifSet((value, label) => readWholeNumber(value, label, HIGHEST_DAILY_LIMIT)),
    zapier: false,
  },
  /** Such as `09:00-20:00`, in the recipient's time. A text outside them waits for the next opening. */
  sendingHours: {
    label: 'Sending Hours',
    kind: 'text',
    group: 'limits',
    neverEmpty: true,
    suggested: '09:00-20:00',
    help: "In the recipient's local time, told by the number's country. A text outside these hours is scheduled for the next opening.",
    reader: ifSet(readHours),
  },
  /** The IANA zone for `sendingHours`. Default: the main zones of the number's country. */
  recipientTimeZone: {
    label: 'Recipient Time Zone',
    kind: 'text',
    group: 'limits',
    example: 'Australia/Perth',
    help: "The zone for Sending Hours. Without it, the hours have to be open in all main zones of the number's country.",
    reader: ifSet(readTimeZone),
  },
});
