import { isRecord } from '../../model/json';
import { isBlank, toAscii } from '../values';
import { foldWord } from '../words';
import { labelKind, saysMobile } from './labels';
import { digitsOf } from './spelling';

/** One number, as a form or a CRM gives it in a group of fields. */
export interface PhoneEntry {
  /** Empty if the group was left blank. */
  text: string;
  /** The number's own field, if it seems to hold the area code a second time. */
  withoutArea?: string;
  country?: string;
  label: string;
  isPrimary: boolean;
}

const PARTS = {
  whole: /^(e164|canonicalform|international|full)(number|format)?$/,
  number: /^(value|number|(phone|telephone|mobile|national|local)(number)?)$/,
  area: /^(phone)?area(code)?$/,
  country: /^(phone)?(country(code|shortname|callingcode)?|(calling|dial|dialing|iso)code)$/,
  extension: /^ext(ension)?$/,
  label: /^(label|type|kind|phonetype|category)$/,
  primary: /^(is)?(primary|default|preferred)$/,
  idle: /^(id|metadata|formattedtype|(is)?verified)$/,
};
type Part = keyof typeof PARTS;

const partOf = (key: string): Part | undefined =>
  (Object.keys(PARTS) as Part[]).find((part) => PARTS[part].test(foldWord(key)));

/** Undefined if a field is not understood: what it says might change the number. */
export function readEntry(group: Record<string, unknown>): PhoneEntry | undefined {
  const parts: Partial<Record<Part, string>> = {};
  const labels: string[] = [];
  for (const [key, value] of Object.entries(group)) {
    const part = partOf(key);
    if (isBlank(value) || part === 'idle') continue;
    if (!part || typeof value === 'object') return undefined;
    const text = toAscii(String(value));
    if (part === 'label') labels.push(text);
    else if ((parts[part] ??= text) !== text) return undefined;
  }
  const { whole, number, area = '', country, extension } = parts;
  const isComplete = number === undefined || number.startsWith('+');
  const joined = isComplete ? number : `${area} ${number}`.trim();
  const text = whole?.startsWith('+') ? whole : (joined ?? whole ?? '');
  const hasNumberField = Object.keys(group).some((key) =>
    ['whole', 'number'].includes(partOf(key) ?? ''),
  );
  if (text ? digitsOf(text).length < 4 : !hasNumberField) return undefined;
  const areaCode = digitsOf(area).replace(/^0/, '');
  const digits = digitsOf(number ?? '');
  const repeatsArea =
    areaCode !== '' && (digits.startsWith(areaCode) || digits.startsWith(`0${areaCode}`));
  const metadata = isRecord(group.metadata) ? group.metadata : {};
  return {
    text: text && extension ? `${text} ext. ${extension}` : text,
    withoutArea: repeatsArea && !isComplete ? number : undefined,
    country: country?.replace(/^(?=[1-9]\d*$)/, '+'),
    label: labels.join(' '),
    isPrimary: /^(true|1|yes)$/i.test(parts.primary ?? '') || metadata.primary === true,
  };
}

/** The numbers of one person, as in `[{ label: 'work', value }, { label: 'mobile', value }]`. */
export function isLabelledList(value: unknown): value is Record<string, unknown>[] {
  if (!Array.isArray(value) || !value.every(isRecord)) return false;
  return value.some((group) =>
    Object.keys(group).some((key) => ['label', 'primary'].includes(partOf(key) ?? '')),
  );
}

/** The mobile, else the primary one. Several are left if nothing tells them apart. */
export function bestEntries(entries: PhoneEntry[]): PhoneEntry[] {
  const preferences: ((entry: PhoneEntry) => boolean)[] = [
    ({ text }) => text !== '',
    ({ label }) => labelKind(label) !== 'unfit',
    ({ label }) => saysMobile(label),
    ({ isPrimary }) => isPrimary,
  ];
  return preferences.reduce(
    (left, prefer) => (left.some(prefer) ? left.filter(prefer) : left),
    entries,
  );
}
