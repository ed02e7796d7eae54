// Finds the person's own phone number in a record, when Phone Number Field does not say where it is.
// docs/reference/auto-mapping.md has the rules with examples.
//
// A number field's "owner" is whoever its group or its name points to: `contact` for `contact.mobile`,
// and `guest` for `guest_mobile`. A plain `mobile` has no owner, and is taken to be the person's own.

import { InputError } from '../../errors';
import { foldName } from '../../input/column-names';
import { meaningOf } from '../../input/field-names';
import { isLandline, type PhoneFacts } from '../../input/phone';
import { labelKind, saysMobile } from '../../input/phone/labels';
import { ifReadable, isBlank, quoteAll } from '../../input/values';
import type { Column } from '../../model/column';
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
 * Picks the likeliest number field, and then checks that the number is not someone else's. Throws
 * if it may be. `mobile` is the list's number column.
 */
export function chooseNumber(
  mapping: Mapping,
  mobile: Column,
  options: NumberOptions,
): RecordNumber {
  // The record's field that has the name of that column, and a second one that has it too.
  const [column, tie] = [mapping.sources.get(mobile), mapping.ties?.get(mobile)];
  if (column && tie) throw whichToUse(bothWouldFill('this', column, tie), options);
  const best = bestNumber(mapping, column, options);
  const { field, phone } = best;
  if (!field || !phone) return best;

  // A top-level `phone` or `mobile`, or the field named like the list's column, needs no check.
  const isUsual = mapping.numbers.some(({ path, isCertain }) => isCertain && path === field.path);
  if (isUsual || field.path === column?.name) return best;

  // With "First Name" Kim and "First Name 2" Sam, "Mobile 2" is probably Sam's.
  if (isOneOfNumberedPeople(field, mapping)) throw mayBeAnothers(candidatesIn(mapping), options);

  // The remaining checks are for a number with an owner, such as `contact.mobile` or `guest_mobile`.
  if (ownerIn(field) === '') return best;
  const numbers = readableNumbers([...(column ? [column] : []), ...candidatesIn(mapping)], options);
  const ownersWithSameNumber = new Set(
    numbers.filter((one) => one.phone.number === phone.number).map((one) => ownerIn(one.field)),
  );
  const [own, theirs] = [nameOf(undefined, mapping.fields), nameOf(field, mapping.fields)];
  const hasOtherName = namesDiffer(own, theirs);
  // Another owner's different number means that the record may be about two people. A landline beside
  // "Customer Mobile" does not, as the customer is the record's person. A guest or a contact may not be.
  const isMainPerson = !field.person && !/guest|contact/.test(ownerIn(field)) && !hasOtherName;
  const hasRival = numbers.some(
    (one) =>
      !ownersWithSameNumber.has(ownerIn(one.field)) && !(isMainPerson && isLandline(one.phone)),
  );
  // Only first and last names are compared here, as a plain `name` may be that of an order or a deal.
  if (hasRival || namesDiffer({ ...own, full: undefined }, { ...theirs, full: undefined }))
    throw mayBeAnothers(
      numbers.map((one) => one.field),
      options,
    );

  // A field with no owner has the same number, so it is the person's own after all.
  if (ownersWithSameNumber.has('')) return { ...best, group: undefined };
  // If the person's own number field is empty or broken, or the owner has another name, this number
  // may still be someone else's. It will do for a new contact, but must not replace a stored number.
  const hasOwnField = mapping.numbers.some((other) => ownerIn(other) === '');
  return hasOwnField || hasOtherName ? { ...best, isSecondBest: true } : best;
}

/**
 * The likeliest number, whoever owns it. The first choice is the field named like the list's column.
 * The second is a top-level `phone` or `mobile`, if there is only one. `readBestKind` ranks the rest.
 */
function bestNumber(
  mapping: Mapping,
  column: RecordField | undefined,
  options: NumberOptions,
): RecordNumber {
  if (column && !isEmpty(column.value)) return readNumberField(column, options);
  if (mapping.numbers.length > MOST_NUMBER_FIELDS) {
    const problem = `this row has more than ${MOST_NUMBER_FIELDS} fields that are named like a phone number.`;
    throw whichToUse(problem, options);
  }
  const numbers = candidatesIn(mapping);
  if (column) {
    // The column's own field is empty, so any other number is only a fallback.
    const uncertain = numbers.map((number) => ({ ...number, isCertain: false }));
    return { ...readBestKind(uncertain, options), isSecondBest: true };
  }

  // Existing workflows rely on a single top-level `phone` being used. So it gives way to a mobile
  // field only if it is empty or a landline. Otherwise the row just warns of the other number.
  const [usual, rival] = mapping.numbers.filter(({ isCertain }) => isCertain);
  if (!usual || rival || isEmpty(usual.value)) return readBestKind(numbers, options);
  const taken = readNumberField(usual, options);
  const mobiles = numbers.filter((number) => number !== usual && number.kind === 'mobile');
  if (usual.kind === 'mobile' || !taken.phone || mobiles.length === 0) return taken;
  const mobile = readBestKind(mobiles, options);
  if (!mobile.phone || mobile.phone.number === taken.phone.number) return taken;
  if (isLandline(taken.phone)) return mobile;
  const warning = `The number came from "${usual.path}". To use "${mobile.field?.path}", set Phone Number Field.`;
  return { ...taken, warning };
}

/**
 * Prefers a mobile field to a phone field, and that to a home or work number. A fault in a top-level
 * `phone` or `mobile` is thrown. Any other is returned, so that a known contact can still be updated.
 */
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

/** Reads fields of one kind, such as `mobile` and `cell`. Throws if they differ, not counting a landline beside a mobile. */
function readOneOf(equals: NumberField[], options: NumberOptions): RecordNumber {
  const read = equals.map((field) => Object.assign(readNumberField(field, options), { field }));
  const mobiles = read.filter(({ phone }) => !phone || !isLandline(phone));
  const [first, ...others] = mobiles.length > 0 ? mobiles : read;
  const rival = others.find(({ phone }) => phone?.number !== first?.phone?.number);
  if (!first || !rival) return first ?? {};
  throw whichToUse(bothWouldFill('this', first.field, rival.field), options);
}

/** The number fields that are filled in. A field such as "SMS" may hold a yes or a no, so it counts only with enough digits. */
function candidatesIn({ numbers, fields }: Mapping): NumberField[] {
  const labels = numbers.every(({ isCertain }) => isCertain)
    ? undefined
    : new Map(fields.map(({ path, value }) => [foldName(path), value]));
  return numbers
    .flatMap((number) => (labels && !number.isCertain ? (withLabel(number, labels) ?? []) : number))
    .filter(
      (number) =>
        !isEmpty(number.value) &&
        (number.isCertain ||
          brokenCell(number.value) ||
          digitsOf(number.value).length >= FEWEST_DIGITS),
    );
}

/**
 * Takes the kind of "Phone 1 - Value" from "Phone 1 - Label", which may say "Mobile" or "Work".
 * Gives undefined, so that the number is not used, if the label is "Fax" or is not understood.
 */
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

/** The field's owner: `contact` for `contact.mobile`, `guest` for `guest_mobile`, and '' for `mobile`. */
const ownerIn = ({ person = '', name }: RecordField): string => person + whoseNumber(name);

/** The name of a number's owner, such as `guest_name` for `guest_mobile`. With no number, the name that has no owner. */
function nameOf(number: RecordField | undefined, fields: RecordField[]): PersonName {
  const word = number ? whoseNumber(number.name) : '';
  return nameIn(
    fields.flatMap(({ person, name, value }) => {
      const meaning = person === number?.person ? meaningOf(name) : '';
      return meaning.startsWith(word) ? { name: meaning.slice(word.length), value } : [];
    }),
  );
}

/** For "Mobile 2": whether "First Name 2" differs from another name, such as "First Name" or "First Name 1". */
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

const whichToUse = (problem: string, { field }: NumberOptions): InputError =>
  new InputError(field, `${problem} Set Phone Number Field to the one to use.`, 'bad_number');

function mayBeAnothers(numbers: RecordField[], { field }: NumberOptions): InputError {
  const paths = quoteAll(numbers.map(({ path }) => path));
  const doubt = numbers.length > 1 ? "different people's numbers" : "someone else's number";
  return new InputError(
    field,
    `${paths} may be ${doubt}. Set Phone Number Field to the field with this person's own number.`,
    'bad_number',
  );
}
