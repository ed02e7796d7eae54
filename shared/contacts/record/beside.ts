import { isNameColumn, wordsOf } from '../../input/field-names';
import { fieldsIn, isInside, ownFields, type RecordField } from './fields';
import { digitsIn, numberKindOf, type Suffix } from './names';

/** The fields of the innermost group around a number. A number in parts, such as `phone: { area, number }`, is no such group. */
export function groupAround(path: string, fields: RecordField[]): RecordField[] {
  const holder = fields.find((field) => isInside(path, field.path));
  const inner = holder && !numberKindOf(holder.name) ? fieldsIn(holder) : undefined;
  return inner ? groupAround(path, inner) : fields;
}

/** A group's fields, without those of a person who is nested in it, such as its `contact`. */
export const fieldsBeside = (group: RecordField[]): RecordField[] =>
  ownFields(group).filter(({ person }) => !person);

/** The fields with a prefix such as `billing`, renamed without it: `first name` for `billing_first_name`. */
export const withPrefix = (fields: RecordField[], prefix: string): RecordField[] =>
  fields.flatMap(({ path, name, value }) => {
    const words = wordsOf(name).join(' ');
    if (!words.startsWith(`${prefix} `)) return [];
    return { path, name: words.slice(prefix.length + 1) + digitsIn(name), value };
  });

/** The fields with the number's prefix and suffix, renamed without them: `first name` for "First Name (Billing)". */
export function withSuffix(fields: RecordField[], prefix: string, suffix: Suffix): RecordField[] {
  const [start, end] = [prefix && `${prefix} `, suffix.words && ` ${suffix.words}`];
  return fields.flatMap(({ path, name, value }) => {
    if (digitsIn(name) !== suffix.digits) return [];
    const words = wordsOf(name).join(' ');
    if (!words.startsWith(start) || !words.endsWith(end)) return [];
    const plain = words.slice(start.length, words.length - end.length);
    // "Email 2" need not go with "Phone 2", as one person may have two of each.
    return plain && (start || end || isNameColumn(plain)) ? { path, name: plain, value } : [];
  });
}
