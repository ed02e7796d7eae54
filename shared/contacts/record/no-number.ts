import { readPhone } from '../../input/phone';
import { ifReadable, isBlank, quoteAll, show } from '../../input/values';
import { isRecord } from '../../model/json';
import { allFields, isInside, type RecordField, type SourceRecord, topFields } from './fields';
import { mentionsPhone, numberKindOf } from './names';
import { isRowNumber } from './row';
import { unwrap } from './wrapped';

// What a refusal says about a record whose number was not found.

const FIELDS_SHOWN = 30;
const NUMBERS_SHOWN = 10;
const LONGEST_VALUE = 64;

const DELIMITERS = { ';': 'a semicolon (;)', '\t': 'a tab', '|': 'a bar (|)', ',': 'a comma' };
/** What readers of sheets and CSV files call a column that has no header. */
const UNNAMED = /^(_*empty|col(umn)?|field|unnamed:?)?[ _]*\d*$/i;

/** The fault of an earlier step that read a file, if the record shows one. */
export function whyMisread(record: SourceRecord): string | undefined {
  const keys = Object.keys(record).filter((key) => !isRowNumber(key));
  const named = keys.filter((key) => !UNNAMED.test(key.trim()));
  for (const [delimiter, words] of Object.entries(DELIMITERS)) {
    const joined = keys.find((key) => {
      const parts = key.split(delimiter);
      const isHeader = named.length === 1 || (delimiter !== ',' && parts.some(numberKindOf));
      return parts.length > 1 && isHeader && !(delimiter === ',' && key.includes(', '));
    });
    if (joined)
      return `${show(joined)} is several columns in one: the file was read with the wrong delimiter. In the step that reads it, set the delimiter to ${words}.`;
  }
  const values = keys.map((key) => record[key]);
  const holdsHeaders =
    values.every((value) => typeof value === 'string' && !/\d{3}/.test(value)) &&
    values.some((value) => numberKindOf(String(value))) &&
    !keys.some(mentionsPhone);
  const hasTitle = named.length <= 1 && keys.length > named.length;
  if (keys.length < 2 || !(hasTitle || holdsHeaders)) return undefined;
  return `its fields are called ${quoteAll(keys.slice(0, FIELDS_SHOWN))}, so the file seems to have a title above the header row. Remove the title, so that the first row is its header, or set the header row in the step that reads it.`;
}

/** The paths of the phone numbers in a record, whoever they belong to. */
function numberPaths(record: SourceRecord, defaultCountry: unknown): string[] {
  const found: RecordField[] = [];
  for (const field of allFields(topFields(record))) {
    const last = found.at(-1);
    if (last && isInside(field.path, last.path)) continue;
    const plain = unwrap(field.value);
    const isNamed = mentionsPhone(field.name || field.path);
    const text = typeof plain === 'object' ? '' : String(plain);
    const digits = text.replace(/\D/g, '').length;
    // A group counts if it is one number in parts, such as `{ area, phone }`.
    if (isRecord(plain) ? !numberKindOf(field.name) : digits < 7 || text.length > LONGEST_VALUE)
      continue;
    const isWrittenLikeOne = /^(\+[\d ().-]+|0[1-9][\d ]{8,12})$/.test(text);
    const isNumber =
      isWrittenLikeOne ||
      (isNamed && /^[\d ()+./-]+$/.test(text)) ||
      ifReadable(() => readPhone(plain, { defaultCountry }));
    if (isNumber && !isBlank(plain)) found.push(field);
  }
  // A bare run of digits under another name is more likely an ID or a time.
  const likely = found.filter(
    ({ path, name, value }) =>
      mentionsPhone(`${path} ${name}`) ||
      typeof value === 'object' ||
      !/^[1-9]\d*$/.test(String(value)),
  );
  return (likely.length > 0 ? likely : found).slice(0, NUMBERS_SHOWN).map(({ path }) => path);
}

/** Where the record has numbers, with paths that Phone Number Field takes as they are. */
export function whereNumbersAre(record: SourceRecord, defaultCountry: unknown): string | undefined {
  const paths = numberPaths(record, defaultCountry);
  if (paths.length === 0) return undefined;
  if (paths.length === NUMBERS_SHOWN && paths.every((path) => path.includes('[')))
    return `It seems to hold many people, as in ${quoteAll(paths.slice(0, 2))}. Give each a row of their own (in n8n, with Split Out).`;
  return paths.length === 1
    ? `There is a number in ${quoteAll(paths)}. If it is this person's, set Phone Number Field to that path.`
    : `There are numbers in ${quoteAll(paths)}. Set Phone Number Field to the path of this person's own.`;
}

/** Like `whereNumbersAre`, but only if a field's name speaks of a phone, as an ID may look like a number. */
export function whereNamedNumbersAre(
  record: SourceRecord,
  defaultCountry: unknown,
): string | undefined {
  const isNamed = allFields(topFields(record)).some(
    ({ name, value }) => typeof value === 'string' && /\d{3}/.test(value) && mentionsPhone(name),
  );
  return isNamed ? whereNumbersAre(record, defaultCountry) : undefined;
}

export function listFields(fields: RecordField[]): string {
  const paths = fields.slice(0, FIELDS_SHOWN).map(({ path }) => path);
  return `It has ${quoteAll(paths)}${fields.length > FIELDS_SHOWN ? ' and more' : ''}.`;
}
