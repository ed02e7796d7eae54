import { readHours } from '../input/hours';
import { readMaxSegments } from '../input/message';
import { countryChoices, readCountry } from '../input/phone';
import { readTimeZone } from '../input/send-time/zones';
import { readList, readName, readSwitch, readWholeNumber } from '../input/values';
import { asSwitch, defineFields, ifSet } from './define';
import { DAYTIME, overriding, WITH_LINK } from './purpose';
import { memoryFields, repeatFields } from './repeats';

function readCountries(value: unknown, label: string): string[] | undefined {
  const countries = readList(value, label).flatMap((name) => readCountry(name, label) ?? []);
  return countries.length > 0 ? countries : undefined;
}

const guardFields = defineFields({
  /** Skips anyone who used an unsubscribe link of the account. Default: as `purpose` says, or false. */
  skipOptedOut: {
    label: 'Skip Opted Out',
    kind: 'switch',
    group: 'optOuts',
    preset: true,
    help: 'Whether to skip people who used the unsubscribe link of any text or campaign. Turn it off for a text that the person just asked for, such as a pickup code.',
    reader: (value, label) => (value === WITH_LINK ? WITH_LINK : readSwitch(value, label)),
    withPurpose: {
      isRetired: true,
      preset: undefined,
      help: 'Whether to skip people who used an unsubscribe link. To leave that to the Purpose, clear this.',
    },
    // Zapier would turn an earlier Zap's third choice into a yes or a no before a boolean field got it.
    zapier: {
      choices: [
        { id: 'true', label: 'Yes' },
        { id: 'false', label: 'No' },
      ],
    },
    n8nBefore4: {
      choices: [
        { id: WITH_LINK, label: 'When Add Unsubscribe Link Is On' },
        { id: 'true', label: 'Always' },
        { id: 'false', label: 'Never' },
      ],
      preset: WITH_LINK,
      help: 'When to skip people who used the unsubscribe link of any text or campaign of this account. Choose Always for marketing; a pickup code may still go to them.',
    },
  },
  /** The ID of a list whose unsubscribed contacts get no text. */
  skipUnsubscribedIn: {
    label: 'Skip Unsubscribed In',
    kind: 'text',
    source: 'contactLists',
    isRetired: true,
    group: 'optOuts',
    neverEmpty: true,
    help: 'Skips people who are marked as unsubscribed in this one list. An offer looks at all texts of the account instead.',
    reader: ifSet(readName),
  },
  /** Rejects landlines and service numbers. Default: as `purpose` says, or false. */
  mobileOnly: {
    label: 'Mobile Numbers Only',
    ...asSwitch,
    group: 'limits',
    isInView: true,
    preset: true,
    n8nBefore4: { isInView: false },
    withPurpose: overriding(true),
    help: 'Whether to reject landlines, and premium-rate, satellite and other service numbers.',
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
  /** Refuses a text that takes more segments than this. */
  maxSegments: {
    label: 'Max Segments',
    kind: 'integer',
    group: 'limits',
    suggested: 3,
    help: 'Refuse a text that takes more segments than this. Each is billed, and holds about 160 characters, or 70 with an emoji.',
    reader: readMaxSegments,
    n8nBefore4: { group: 'options' },
  },
  /** Such as `09:00-20:00`, `Mon-Fri 09:00-18:00` or `any`, in the recipient's time. A text outside them waits for the next opening. */
  sendingHours: {
    label: 'Sending Hours',
    kind: 'text',
    group: 'limits',
    neverEmpty: true,
    isInView: true,
    example: DAYTIME,
    n8nBefore4: { isInView: false, suggested: DAYTIME },
    withPurpose: overriding(DAYTIME),
    help: "In the recipient's local time, with days if you like: `Mon-Fri 09:00-18:00`. A text outside these hours is scheduled for the next opening; `any` turns that off.",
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

/** Without the written type, the built package would lose the doc comments. */
export const safeguardFields: typeof repeatFields & typeof memoryFields & typeof guardFields = {
  ...repeatFields,
  ...memoryFields,
  ...guardFields,
};
