import { InputError } from '../errors';
import { readKey } from '../input/custom-id';
import { readDuration, roughMinutes } from '../input/send-time/duration';
import { readName, readNumber, readWholeNumber, show } from '../input/values';
import { DAY_MS, MINUTE_MS } from '../model/time';
import { asSwitch, defineFields, ifSet } from './define';
import { overriding } from './purpose';

export const USUAL_WINDOW_MINUTES = 10;
const LONGEST_WINDOW_MINUTES = 30 * 24 * 60;
/** A day's texts have to fit in the host's store, or the count would lose some. */
const HIGHEST_DAILY_LIMIT = 10_000;

function readWindowMinutes(value: unknown, label: string): number {
  const minutes = readNumber(value, label);
  if (minutes >= 0 && minutes <= LONGEST_WINDOW_MINUTES) return minutes;
  throw new InputError(
    label,
    `${show(value)} is out of range. Use 0 to ${LONGEST_WINDOW_MINUTES} minutes; 0 turns it off.`,
  );
}

/** In milliseconds, and undefined for 0. A month is 30 days, and a year 365. */
function readCap(value: unknown, label: string): number | undefined {
  const length = readDuration(value, label);
  return roughMinutes(length) * MINUTE_MS + (length.months === 12 ? 5 * DAY_MS : 0) || undefined;
}

/** What counts as a repeat. A reminder settles that itself. */
export const repeatFields = defineFields({
  /** Skips the same text to the same number for this long. Needs Redis or `rememberIn`. With a list and no key, it is as `purpose` says, or 10. */
  repeatWindowMinutes: {
    label: 'Repeat Window',
    unit: 'Minutes',
    kind: 'number',
    group: 'repeats',
    min: 0,
    help: 'A text is skipped if an earlier run sent the same words to the same people within this many minutes. 0 turns this off.',
    reader: ifSet(readWindowMinutes),
    n8n: { preset: USUAL_WINDOW_MINUTES },
    zapier: { example: '60' },
    withPurpose: {
      ...overriding(USUAL_WINDOW_MINUTES),
      help: 'A text with no Send Once Key is skipped if an earlier run sent the same words to the same people within this many minutes; 0 turns that off.',
    },
  },
  /** This key, such as an order ID, goes to a number once, whatever the text. Needs Redis or `rememberIn`. */
  sendOnceKey: {
    label: 'Send Once Key',
    kind: 'text',
    group: 'repeats',
    neverEmpty: true,
    neverPartlyEmpty: true,
    example: 'welcome',
    withPurpose: { isInView: true },
    help: "A name for this message, such as `welcome`, or `shipped 1042` with the order's ID mapped in. Whoever was already sent a text under this name is skipped, even days later or with other words.",
    reader: ifSet(readKey),
    zapier: {
      help: "A name for this message, such as `welcome`, or `shipped 1042` with the order's ID mapped in. Whoever was already sent a text under this name is skipped, even days later or with other words. All your Zaps share these names, unless you choose a list in Remember In.",
    },
  },
  /** Lets the same text go to a number twice in one run. */
  allowDuplicates: {
    label: 'Allow Duplicates',
    ...asSwitch,
    group: 'repeats',
    help: 'Whether to send both when one run has the same text for the same people twice. For a repeat in a later run, see Repeat Window.',
  },
});

/** Where every kind of send keeps what it sent, and what it counts there. */
export const memoryFields = defineFields({
  /** Such as `90 days`, up to a year: a person gets one text in that time, whatever its words. Needs Redis or `rememberIn`. */
  atMostEvery: {
    label: 'At Most Once Every',
    kind: 'text',
    group: 'repeats',
    neverEmpty: true,
    example: '90 days',
    help: 'A person gets no more than one text from this step in this time, whatever the words. Steps that share a memory and set the same length share that one text.',
    reader: ifSet(readCap),
    zapier: {
      help: 'A person gets no more than one text in this time, whatever the words. All your steps that set the same length share that one text, unless you choose a list in Remember In.',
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
      help: 'An empty list of your own for the record of who was texted. Without one, keys and reminders are kept in the Redis of the connection, or else in a list that is made for them.',
    },
  },
  shareWithAllSteps: {
    label: 'Share With All Steps',
    ...asSwitch,
    group: 'repeats',
    help: 'Whether to share keys, recent texts and the count for Daily Limit with Zaps and every step that has this on; earlier texts are shared as the step meets them again. Needs Redis in the credential.',
    n8nBefore4: false,
    zapier: false,
  },
  /** The most texts sent or scheduled in a day, counted over all scripts and Zaps that set one. Needs Redis. */
  dailyLimit: {
    label: 'Daily Limit',
    kind: 'integer',
    group: 'limits',
    neverEmpty: true,
    suggested: 100,
    help: "The most texts that this step sends or schedules in a day, across all runs. The day ends at midnight in the workflow's time zone.",
    reader: ifSet((value, label) => readWholeNumber(value, label, HIGHEST_DAILY_LIMIT)),
    zapier: {
      help: "The most texts sent or scheduled in a day, counted over all steps that have a Daily Limit. The day is that of the Zap's time zone, so give them all the same. Needs Redis in the connection.",
    },
  },
});
