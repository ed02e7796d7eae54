import { InputError } from '../../errors';
import { foldName } from '../../input/column-names';
import { meaningOf } from '../../input/field-names';
import { isLandline, type PhoneFacts } from '../../input/phone';
import { labelKind, saysMobile } from '../../input/phone/labels';
import { ifReadable, isBlank, quoteAll } from '../../input/values';
import { withSuffix } from './beside';
import { brokenCell } from './cells';
import type { RecordField } from './fields';
import { bothWouldFill, type Mapping, type NumberField } from './mapping';
import { digitsIn, NUMBER_KINDS, prefixOf, whoseNumber } from './names';
import {
  digitsOf,
  isEmpty,
  type NumberOptions,
  readNumberField,
  type RecordNumber,
} from './number';
import { nameIn, namesDiffer, type PersonName } from './person-name';

const FEWEST_DIGITS = 5;
const MOST_NUMBER_FIELDS = 100;

/**
 * The number of a record that names no Phone Number Field. `column` is the field that is named like
 * the list's number column. There are two questions: which field is best, and whose number it holds.
 */
export function chooseNumber(
  mapping: Mapping,
  column: RecordField | undefined,
  options: NumberOptions,
): RecordNumber {
  const best = bestNumber(mapping, column, options);
  const { field, phone } = best;
  if (!field || !phone) return best;

  // A field at the top, under the column's name or one such as `phone`, is the record's own.
  const isUsual = mapping.numbers.some(({ path, isCertain }) => isCertain && path === field.path);
  if (isUsual || field.path === column?.name) return best;

  // "Mobile 2" beside "First Name 2" is a second person's.
  if (isOneOfNumberedPeople(field, mapping)) throw mayBeAnothers(candidatesIn(mapping), options);

  // What is left to doubt is a number that is marked as somebody's: `contact.mobile`, `guest_mobile`.
  if (markOf(field) === '') return best;
  const numbers = readableNumbers([...(column ? [column] : []), ...candidatesIn(mapping)], options);
  const agreeing = new Set(
    numbers.filter((one) => one.phone.number === phone.number).map((one) => markOf(one.field)),
  );
  const [own, theirs] = [nameOf(undefined, mapping.fields), nameOf(field, mapping.fields)];
  const hasOtherName = namesDiffer(own, theirs);
  // A landline beside "Customer Mobile" is that customer's. A guest or a contact may be anyone.
  const isMainPerson = !field.person && !/guest|contact/.test(markOf(field)) && !hasOtherName;
  const hasRival = numbers.some(
    (one) => !agreeing.has(markOf(one.field)) && !(isMainPerson && isLandline(one.phone)),
  );
  // A record's plain `name` may be an order's or a deal's, so that alone refuses nothing.
  if (hasRival || namesDiffer({ ...own, full: undefined }, { ...theirs, full: undefined }))
    throw mayBeAnothers(
      numbers.map((one) => one.field),
      options,
    );

  // The record's own level has the same number, which settles it.
  if (agreeing.has('')) return { ...best, group: undefined };
  // If the record has a field of its own that is empty or broken, this number only stands in.
  const hasOwnField = mapping.numbers.some((other) => markOf(other) === '');
  return hasOwnField || hasOtherName ? { ...best, isSecondBest: true } : best;
}

/** The field named like the column; else a lone `phone` or `mobile` at the top; else the best kind. */
function bestNumber(
  mapping: Mapping,
  column: RecordField | undefined,
  options: NumberOptions,
): RecordNumber {
  if (column && !isEmpty(column)) return readNumberField(column, options);
  if (mapping.numbers.length > MOST_NUMBER_FIELDS) {
    throw new InputError(
      options.field,
      `this row has more than ${MOST_NUMBER_FIELDS} fields that are named like a phone number. Set Phone Number Field to the one to use.`,
      'bad_number',
    );
  }
  const numbers = candidatesIn(mapping);
  if (column) {
    const uncertain = numbers.map((number) => ({ ...number, isCertain: false }));
    return { ...readBestKind(uncertain, options), isSecondBest: true };
  }

  // Saved workflows get their number from a lone `phone` or `mobile`, whatever else the record has.
  const [usual, rival] = mapping.numbers.filter(({ isCertain }) => isCertain);
  if (!usual || rival || isEmpty(usual)) return readBestKind(numbers, options);
  const taken = readNumberField(usual, options);
  const mobiles = numbers.filter((number) => number !== usual && number.kind === 'mobile');
  if (usual.kind === 'mobile' || !taken.phone || mobiles.length === 0) return taken;
  const mobile = readBestKind(mobiles, options);
  if (!mobile.phone || mobile.phone.number === taken.phone.number) return taken;
  if (isLandline(taken.phone)) return mobile;
  const warning = `The number came from "${usual.path}". To use "${mobile.field?.path}", set Phone Number Field.`;
  return { ...taken, warning };
}

/** The mobile; else the phone; else the number at home or at work. */
function readBestKind(numbers: NumberField[], options: NumberOptions): RecordNumber {
  const kind = NUMBER_KINDS.find((best) => numbers.some((field) => field.kind === best));
  const equals = numbers.filter((field) => field.kind === kind);
  try {
    const { phone, field, group, problem } = readOneOf(equals, options);
    return { phone, field: phone && field, group, problem, isSecondBest: kind === 'other' };
  } catch (error) {
    if (!(error instanceof InputError) || equals.some(({ isCertain }) => isCertain)) throw error;
    return { problem: error };
  }
}

/** The one number among fields of equal standing. */
function readOneOf(equals: NumberField[], options: NumberOptions): RecordNumber {
  const read = equals.map((field) => Object.assign(readNumberField(field, options), { field }));
  const mobiles = read.filter(({ phone }) => !phone || !isLandline(phone));
  const [first, ...others] = mobiles.length > 0 ? mobiles : read;
  const rival = others.find(({ phone }) => phone?.number !== first?.phone?.number);
  if (!first || !rival) return first ?? {};
  const both = bothWouldFill('this', first.field, rival.field);
  throw new InputError(
    options.field,
    `${both} Set Phone Number Field to the one to use.`,
    'bad_number',
  );
}

/** The filled fields that may hold the number. One such as "SMS" may as well hold a yes or a no. */
function candidatesIn({ numbers, fields }: Mapping): NumberField[] {
  const labels = numbers.every(({ isCertain }) => isCertain)
    ? undefined
    : new Map(fields.map(({ path, value }) => [foldName(path), value]));
  return numbers
    .flatMap((number) => (labels && !number.isCertain ? (withLabel(number, labels) ?? []) : number))
    .filter(
      (number) =>
        !isEmpty(number) &&
        (number.isCertain ||
          brokenCell(number.value) ||
          digitsOf(number.value).length >= FEWEST_DIGITS),
    );
}

/** "Phone 1 - Label" says what "Phone 1 - Value" is. Undefined for a fax, or a label of unknown meaning. */
function withLabel(number: NumberField, labels: Map<string, unknown>): NumberField | undefined {
  const stem = foldName(number.path).replace(/(value|number)$/, '');
  const label = labels.get(`${stem}label`) ?? labels.get(`${stem}type`);
  if (typeof label !== 'string' || isBlank(label)) return number;
  if (labelKind(label) !== 'phone') return undefined;
  return { ...number, kind: saysMobile(label) ? 'mobile' : 'other' };
}

const readableNumbers = (
  fields: RecordField[],
  options: NumberOptions,
): { field: RecordField; phone: PhoneFacts }[] =>
  fields.slice(0, MOST_NUMBER_FIELDS + 1).flatMap((field) => {
    const phone = ifReadable(() => readNumberField(field, options))?.phone;
    return phone ? { field, phone } : [];
  });

/** What marks a number as somebody's: its group, or a word in its name. Empty for the record's own. */
const markOf = ({ person = '', name }: RecordField): string => person + whoseNumber(name);

/** The name that is marked as this number is: `guest_name` for `guest_mobile`. With no number, the record's own. */
function nameOf(number: RecordField | undefined, fields: RecordField[]): PersonName {
  const word = number ? whoseNumber(number.name) : '';
  return nameIn(
    fields.flatMap(({ person, name, value }) => {
      const meaning = person === number?.person ? meaningOf(name) : '';
      return meaning.startsWith(word) ? { name: meaning.slice(word.length), value } : [];
    }),
  );
}

/** Whether the name that has this number's digit is not the only name of its kind. */
function isOneOfNumberedPeople(number: RecordField, mapping: Mapping): boolean {
  const nameWith = (digits: string): PersonName =>
    nameIn(withSuffix(mapping.fields, prefixOf(number.name), { words: '', digits }));
  if (!digitsIn(number.name)) return false;
  const own = nameWith(digitsIn(number.name));
  const others = candidatesIn(mapping)
    .slice(0, MOST_NUMBER_FIELDS)
    .map(({ name }) => digitsIn(name));
  return ['', '1', ...others].some((digits) => namesDiffer(own, nameWith(digits)));
}

function mayBeAnothers(numbers: RecordField[], { field }: NumberOptions): InputError {
  const paths = quoteAll(numbers.map(({ path }) => path));
  const doubt = numbers.length > 1 ? "different people's numbers" : "someone else's number";
  return new InputError(
    field,
    `${paths} may be ${doubt}. Set Phone Number Field to the field with this person's own number.`,
    'bad_number',
  );
}
