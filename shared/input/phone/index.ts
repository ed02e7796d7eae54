import { InputError, refusingAs } from '../../errors';
import { isRecord } from '../../model/json';
import { expectNotTooLong, ifReadable, isBlank, show } from '../values';
import { readCountry } from './country';
import { labelKind } from './labels';
import { type PhoneFacts, readings, unlisted, whyInvalid, withOwnCode } from './readings';
import { hasLineOfWords, IS_A_NOTE, PLAIN_NUMBER, splitRecipients, splitText } from './recipients';
import { bestEntries, isLabelledList, type PhoneEntry, readEntry } from './shapes';
import { bareNumber, markedUnfit, whyOddNumber } from './spelling';

export { countryChoices, readCountry } from './country';
export { type PhoneFacts, splitRecipients };

export interface PhoneOptions {
  /** For numbers written without a country code. */
  defaultCountry?: unknown;
  /** The field that gave `defaultCountry`, if that is not Default Country. */
  countryField?: string;
  /** The field that an error names. */
  field?: string;
  /** Also takes a number in no known range, with a warning, if it has the length of a mobile. */
  takesUnlisted?: boolean;
}

/** "…678/79" or "…678 (2)": a second line or a note, unless the number needs those digits. */
const SHORT_ENDING = /(?<!\/\d{1,3}) ?(?:\/ ?\d{1,2}|\(\d{1,3}\))$/;

/** "…789-12" is an extension, if only without it the number is in a known range. */
const DASHED_ENDING = / ?- ?\d{1,4}$/;

const refusal = ({ field = 'Phone Number' }: PhoneOptions, problem: string): InputError =>
  new InputError(field, problem, 'bad_number');

const emptyRefusal = (options: PhoneOptions): InputError =>
  refusal(options, 'this is empty. Enter a phone number, or check the field that is mapped to it.');

type Spelling = Pick<PhoneEntry, 'text' | 'withoutArea' | 'country'>;

function withWarning(facts: PhoneFacts, country: PhoneFacts['country']): PhoneFacts {
  const meant = country && withOwnCode(facts, country);
  if (!meant) return facts;
  const place = facts.country ? `in the country ${facts.country}` : 'of no country';
  const warning = `${facts.number} was read as a number ${place}. If you meant ${meant}, write that: the country code must come right after the +.`;
  return { ...facts, warning };
}

function readSpelling({ text, withoutArea, country }: Spelling, options: PhoneOptions): PhoneFacts {
  const refuse = (problem: string): InputError => refusal(options, `${show(text)} ${problem}`);
  const countryOf = (): PhoneFacts['country'] =>
    readCountry(country, options.field ?? 'Phone Number') ??
    readCountry(options.defaultCountry, options.countryField);

  const bare = PLAIN_NUMBER.test(text) ? text : bareNumber(text, refuse);
  const found = readings(bare, countryOf);
  const [facts] = found;
  if (!facts) {
    const possible = options.takesUnlisted && unlisted(bare, ifReadable(countryOf));
    if (possible) return possible;
    throw refuse(whyInvalid(bare, countryOf));
  }
  const ending = facts.type || SHORT_ENDING.test(bare) ? SHORT_ENDING : DASHED_ENDING;
  const shorter = ending.test(bare) ? bare.replace(ending, '') : withoutArea;
  if (shorter) found.push(...readings(shorter, countryOf).filter(({ type }) => type));
  if (found.length === 1)
    return bare.startsWith('+') ? withWarning(facts, ifReadable(countryOf)) : facts;
  const numbers = found.map(({ number }) => number).join(' or ');
  throw refuse(`could be ${numbers}. Write it with a leading + and the country code.`);
}

/** Address books often hold one number twice, in two spellings. */
function theOneOf<T>(
  candidates: T[],
  read: (candidate: T) => PhoneFacts,
  several: () => InputError,
): PhoneFacts {
  const [first, ...others] = candidates;
  if (others.length === 0) return read(first as T);
  const facts = ifReadable(() => read(first as T));
  const isSame = (other: T): boolean => ifReadable(() => read(other))?.number === facts?.number;
  if (facts && others.every(isSame)) return facts;
  throw several();
}

function readGroups(groups: Record<string, unknown>[], options: PhoneOptions): PhoneFacts {
  const entries = groups.map(readEntry);
  if (!entries.every((entry) => entry !== undefined)) throw notANumber(groups[0], options);
  const read = (entry: PhoneEntry): PhoneFacts => {
    const { text, label } = entry;
    if (text === '') throw emptyRefusal(options);
    if (labelKind(label) === 'unfit') throw refusal(options, `${show(text)} ${markedUnfit(label)}`);
    return readSpelling(entry, options);
  };
  return theOneOf(bestEntries(entries), read, () =>
    refusal(
      options,
      'this holds several phone numbers. Mark one as the mobile or the primary, or map just one.',
    ),
  );
}

const notANumber = (value: unknown, options: PhoneOptions): InputError =>
  refusal(
    options,
    `${show(value)} is not a phone number. Map the field that holds the number itself.`,
  );

function readPerson(value: unknown, options: PhoneOptions, several: () => InputError): PhoneFacts {
  if (isBlank(value)) throw emptyRefusal(options);
  refusingAs('bad_number', () => expectNotTooLong(value, options.field ?? 'Phone Number'));
  if (typeof value === 'string') {
    const parts = splitText(value);
    return theOneOf(
      parts.length > 0 ? parts : [value],
      (part) => readSpelling({ text: part }, options),
      several,
    );
  }
  if (isLabelledList(value)) return readGroups(value, options);
  if (isRecord(value)) return readGroups([value], options);
  if (typeof value !== 'number' && typeof value !== 'bigint') throw notANumber(value, options);
  const problem = whyOddNumber(Number(value));
  if (problem) throw refusal(options, `${show(value)} ${problem}`);
  return readSpelling({ text: String(value) }, options);
}

/** One person's number, or an InputError that says what to fix. It never guesses. */
export function readPhone(value: unknown, options: PhoneOptions = {}): PhoneFacts {
  if (typeof value === 'string' && PLAIN_NUMBER.test(value))
    return readSpelling({ text: value }, options);
  const several = (): InputError => {
    const isNote = typeof value === 'string' && hasLineOfWords(value);
    const problem = isNote ? IS_A_NOTE : 'holds several phone numbers. Keep one.';
    return refusal(options, `${show(value)} ${problem}`);
  };
  return theOneOf(splitRecipients(value), (one) => readPerson(one, options, several), several);
}

/** One phone number in E.164, or an InputError that says what to fix. It never guesses. */
export function normalizePhone(value: unknown, options: PhoneOptions = {}): string {
  return readPhone(value, options).number;
}

/** Certain landlines only: in some countries, such as the US, a number does not tell. */
export const isLandline = (facts: PhoneFacts): boolean => facts.type === 'FIXED_LINE';

/** For a number that the service holds, which may be of any kind. */
export const mayBeMobileNumber = (number: string): boolean =>
  !readings(number, () => undefined).some(isLandline);

/** For a number that the service holds. */
export const countryOfNumber = (number: string): PhoneFacts['country'] =>
  readings(number, () => undefined)[0]?.country;
