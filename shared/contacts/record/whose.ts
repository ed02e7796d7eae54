import { fieldsBeside } from './beside';
import {
  fieldsIn,
  isInside,
  isWrapper,
  type RecordField,
  type SourceRecord,
  topFields,
} from './fields';
import { numberKindOf } from './names';
import { digitsOf, type RecordNumber } from './number';
import { nameIn, namesDiffer } from './person-name';

/** The person whom a row is about. */
export interface Subject {
  /** The row's number; else the one that the list has for its ID. */
  number?: string;
  numberPath?: string;
  idPath?: string;
}

/** `unsure`: it was found unasked in a group such as `contact`, which may be anyone's. */
export type Owner = 'subject' | 'other' | 'unsure';

/** The last digits are the same however a number is written. */
const TELLING_DIGITS = 7;

/** The groups around a path with their fields, the innermost first. */
function groupsAround(path: string, fields: RecordField[]): [RecordField, RecordField[]][] {
  const group = fields.find((field) => isInside(path, field.path));
  const inner = group && fieldsIn(group);
  return inner ? [...groupsAround(path, inner), [group, inner]] : [];
}

/** The digits of each number that a group has. */
const numbersIn = (fields: RecordField[], isOwnLevel: boolean): string[] =>
  fieldsBeside(fields).flatMap(({ name, value }) => {
    const kind = numberKindOf(name);
    const isDate = typeof value === 'string' && /^\d{4}-\d\d-\d\d(T|\s|$)/.test(value);
    const digits = kind && !isDate && !(isOwnLevel && kind === 'other') ? digitsOf(value) : '';
    return digits.length >= TELLING_DIGITS ? digits : [];
  });

/** Whether a group has another name than the fields around it. */
function hasOtherName(path: string, top: RecordField[]): boolean {
  const [inner, outer] = groupsAround(`${path}.`, top).map(([, fields]) => fields);
  return namesDiffer(nameIn(inner ?? []), nameIn(fieldsBeside(outer ?? top)));
}

/** Whose a field is. A group that has another number is another person. */
export function ownerOf(field: RecordField, record: SourceRecord, subject: () => Subject): Owner {
  if (Object.hasOwn(record, field.path)) return 'subject';
  const { number, numberPath, idPath } = subject();
  const top = topFields(record);
  const { person } = field;
  const isAnchored = !person || [numberPath, idPath].some((path) => isInside(path ?? '', person));
  if (!isAnchored && hasOtherName(person, top)) return 'other';
  for (const [group, fields] of number ? groupsAround(field.path, top) : []) {
    const isOwnLevel = isWrapper(group.name);
    // With no number taken, what a mere wrapper has is the subject's broken one.
    if (isOwnLevel && !numberPath) continue;
    const numbers = numbersIn(fields, isOwnLevel);
    const holdsSubject =
      isInside(numberPath ?? '', group.path) ||
      numbers.some((digits) => digits.includes(number?.slice(-TELLING_DIGITS) ?? ''));
    // A group around both the subject and the field's own person says nothing about that person.
    if (holdsSubject && isInside(person ?? '', group.path)) break;
    if (holdsSubject) return 'subject';
    if (numbers.length > 0) return 'other';
  }
  return isAnchored ? 'subject' : 'unsure';
}

export const mayBeAnothersNumber = (field?: RecordField): string =>
  `"${field?.path}" may be someone else's number. If it is this person's, set Phone Number Field to that path.`;

/** An answer counts for a number that stands with it, or where the builder named both. */
export function consentDoubt(
  consentField: { path?: string; isUnsure?: boolean } | undefined,
  { field, group }: RecordNumber,
): string | undefined {
  if (!consentField) return undefined;
  const { path = '', isUnsure } = consentField;
  if (isUnsure)
    return `"${path}" may be someone else's answer. If it is this person's, set Consent Field to that path.`;
  if (!group || isInside(path, group)) return undefined;
  return mayBeAnothersNumber(field);
}
