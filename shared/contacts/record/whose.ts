// Tells whether a nested field, such as `contact.sms`, is about the row's person or about someone else.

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
import { digitsOf, type RecordNumber, TELLING_DIGITS } from './number';
import { nameIn, namesDiffer } from './person-name';

/** The person whom a row is about. */
export interface Subject {
  /** The row's number. If the row has none, the number that the list stores for the row's Custom ID. */
  number?: string;
  numberPath?: string;
  idPath?: string;
}

/** `unsure`: the field is in a group such as `contact`, and nothing shows who that group is. */
export type Owner = 'subject' | 'other' | 'unsure';

/** The groups around a path with their fields, the innermost first. */
function groupsAround(path: string, fields: RecordField[]): [RecordField, RecordField[]][] {
  const group = fields.find((field) => isInside(path, field.path));
  const inner = group && fieldsIn(group);
  return inner ? [...groupsAround(path, inner), [group, inner]] : [];
}

/** The digits of each phone number in a group. In a wrapper, a home or work number shows no second person, and is left out. */
const numbersIn = (fields: RecordField[], isOwnLevel: boolean): string[] =>
  fieldsBeside(fields).flatMap(({ name, value }) => {
    const kind = numberKindOf(name);
    const isDate = typeof value === 'string' && /^\d{4}-\d\d-\d\d(T|\s|$)/.test(value);
    const digits = kind && !isDate && !(isOwnLevel && kind === 'other') ? digitsOf(value) : '';
    return digits.length >= TELLING_DIGITS ? digits : [];
  });

/** Whether the person's name inside a group differs from the one just outside it. */
function hasOtherName(path: string, top: RecordField[]): boolean {
  const [inner, outer] = groupsAround(`${path}.`, top).map(([, fields]) => fields);
  return namesDiffer(nameIn(inner ?? []), nameIn(fieldsBeside(outer ?? top)));
}

/** A top-level field is the subject's. A nested one is someone else's if its group has a different number or name. */
export function ownerOf(field: RecordField, record: SourceRecord, subject: () => Subject): Owner {
  if (Object.hasOwn(record, field.path)) return 'subject';
  const { number, numberPath, idPath } = subject();
  const top = topFields(record);
  const { person } = field;
  // A group such as `contact` is the subject's if the row's number or ID came from it.
  const isAnchored = !person || [numberPath, idPath].some((path) => isInside(path ?? '', person));
  if (!isAnchored && hasOtherName(person, top)) return 'other';
  for (const [group, fields] of number ? groupsAround(field.path, top) : []) {
    const isOwnLevel = isWrapper(group.name);
    // If the row gave no usable number, one in a wrapper such as `properties` is just the subject's, mistyped.
    if (isOwnLevel && !numberPath) continue;
    const numbers = numbersIn(fields, isOwnLevel);
    const holdsSubject =
      isInside(numberPath ?? '', group.path) ||
      numbers.some((digits) => digits.includes(number?.slice(-TELLING_DIGITS) ?? ''));
    // With `body.mobile` and `body.contact.sms`, sharing `body` does not make the contact the subject.
    if (holdsSubject && isInside(person ?? '', group.path)) break;
    if (holdsSubject) return 'subject';
    if (numbers.length > 0) return 'other';
  }
  return isAnchored ? 'subject' : 'unsure';
}

export const mayBeAnothersNumber = (field?: RecordField): string =>
  `"${field?.path}" may be someone else's number. If it is this person's, set Phone Number Field to that path.`;

/**
 * Why the consent and the number may be two people's: one is in a group such as `contact`, and the
 * other is outside it. There is no doubt about a field whose path the builder typed.
 */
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
