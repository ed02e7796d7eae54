import { foldName } from '../../input/column-names';
import { meaningOf } from '../../input/field-names';
import { readEntry } from '../../input/phone/shapes';
import { onlyValue } from '../../input/values';
import { isRecord, parseJson } from '../../model/json';
import { numberKindOf } from './names';
import { chosenText, firstText, isTyped, plainContent } from './wrapped';

export type SourceRecord = Record<string, unknown>;

export interface RecordField {
  /** Where it is, such as `properties.firstname`. */
  path: string;
  /** What it is called, such as `firstname`. */
  name: string;
  value: unknown;
  /** The path of the group around it that stands for a person, such as `body.customer`. */
  person?: string;
}

/** Groups such as `properties`, which only wrap a record. Their fields count as the record's own. */
const WRAPPER =
  /^(properties|(merge|custom|form)?fields|fielddata|body|query|(form)?data|attributes|traits|values|payload|answers|formresponse|submission|rawrequest|record|current)$/;
/** Groups that usually hold the record's person, but may hold someone else. Groups such as `owner` are not searched. */
const PERSON = /^(contact|person|customer|lead|subscriber|member)$/;
const DEEPEST = 4;

export const isWrapper = (name: string): boolean => WRAPPER.test(foldName(name));

export const topFields = (record: SourceRecord): RecordField[] =>
  Object.keys(record).map((key) => ({ path: key, name: key, value: record[key] }));

/** Some webhooks give a group of fields as JSON text. */
export const asGroup = (value: unknown): unknown =>
  typeof value === 'string' && value.startsWith('{') ? (parseJson(value) ?? value) : value;

/** A form's answer, as in `{ label: 'Mobile', value }` or `{ field: { ref }, type: 'text', text }`. */
function toAnswer(entry: unknown, path: string): RecordField {
  const answer = isRecord(entry) ? entry : {};
  const question = { ...answer, ...(isRecord(answer.field) && answer.field) };
  const name = firstText(question, ['label', 'title', 'question', 'name', 'key', 'ref']);
  const key = ['value', 'values', 'answer', answer.type].find(
    (candidate): candidate is string =>
      typeof candidate === 'string' && Object.hasOwn(answer, candidate),
  );
  if (name === undefined || key === undefined) return { path, name: '', value: entry };
  const value = key.startsWith('choice') ? plainContent(answer[key]) : answer[key];
  return { path: `${path}.${key}`, name, value: chosenText(value, question) };
}

/** What a group or a list holds, whoever it is about. */
export function fieldsIn({ path, value }: RecordField): RecordField[] | undefined {
  const group = asGroup(value);
  if (Array.isArray(group))
    return group.map((entry, index) => toAnswer(entry, `${path}[${index}]`));
  if (!isRecord(group) || isTyped(group)) return undefined;
  return Object.keys(group).map((name) => ({ path: `${path}.${name}`, name, value: group[name] }));
}

const RELATIVE = /emergency|next.of.kin|spouse|wife|husband|mother|father|guardian/i;

/** As in `{ relationship: 'aunt', mobile }` or `{ type: 'emergency', mobile }`. */
function isRelative({ name, value }: RecordField): boolean {
  if (typeof value !== 'string') return false;
  const folded = foldName(name);
  if (/(type|role|kind)$/.test(folded) && RELATIVE.test(value)) return true;
  return (
    /relation(ship)?(type|to\w{1,30})?$/.test(folded) && !/^(self|me|myself)?$/i.test(value.trim())
  );
}

/** The fields inside a field, if they are the same person's. */
function partsOf(field: RecordField): RecordField[] | undefined {
  const { path, name, value } = field;
  if (typeof value !== 'object' && !(typeof value === 'string' && value.startsWith('{')))
    return undefined;
  const folded = foldName(name);
  const isPlainList = Array.isArray(value) && !(value.length > 0 && value.every(isRecord));
  if ((WRAPPER.test(folded) || PERSON.test(folded)) && !isPlainList) {
    const parts = fieldsIn(field);
    return PERSON.test(folded) && parts?.some(isRelative) ? undefined : parts;
  }
  const group = onlyValue(value);
  if (!isRecord(group) || 'value' in group || isTyped(group)) return undefined;
  const within = (nameOf: (key: string) => string): RecordField[] =>
    Object.keys(group).map((key) => ({
      path: `${path}.${key}`,
      name: nameOf(key),
      value: group[key],
    }));
  if (/^names?$/.test(meaningOf(name)))
    return within((key) => (/name$/i.test(key) ? key : `${key} name`));
  // As in `phoneNumbers: { mobile, work }`.
  return numberKindOf(name) && !readEntry(group) ? within((key) => `${name} ${key}`) : undefined;
}

/** Every field of the record's own person, wherever an app wraps them. */
export const ownFields = (fields: RecordField[], depth = DEEPEST): RecordField[] =>
  fields.flatMap((field) => {
    const parts = depth > 0 ? partsOf(field) : undefined;
    if (!parts) return [field];
    const person = PERSON.test(foldName(field.name)) ? field.path : field.person;
    if (person) for (const part of parts) part.person = person;
    return ownFields(parts, depth - 1);
  });

/** Real records are not this deep, and a stranger's may be endless. */
const DEEPEST_SEARCHED = 10;

/** Every field and group of a record, whoever it is about. A group comes before its fields. */
export const allFields = (fields: RecordField[], depth = DEEPEST_SEARCHED): RecordField[] =>
  fields.flatMap((field) => [field, ...allFields((depth > 0 && fieldsIn(field)) || [], depth - 1)]);

export const isInside = (path: string, group: string): boolean =>
  path.startsWith(`${group}.`) || path.startsWith(`${group}[`);
