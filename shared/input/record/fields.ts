import { isRecord, parseJson } from '../../model/json';
import { foldName } from '../column-names';
import { readEntry } from '../phone/shapes';
import { onlyValue } from '../values';
import { meaningOf, numberKindOf } from './names';

export type SourceRecord = Record<string, unknown>;

export interface RecordField {
  /** Where it is, such as `properties.firstname`. */
  path: string;
  /** What it is called, such as `firstname`. */
  name: string;
  value: unknown;
}

/** Groups that hold the record's own fields. Any other, such as an owner, may be someone else. */
const WRAPPER =
  /^(properties|(merge|custom|form)?fields|fielddata|body|query|(form)?data|attributes|traits|values|payload|answers|formresponse|submission|rawrequest|record|current|contact|person|customer|lead|subscriber|member)$/;
const DEEPEST = 4;

export const topFields = (record: SourceRecord): RecordField[] =>
  Object.keys(record).map((key) => ({ path: key, name: key, value: record[key] }));

/** A form's answer, as in `{ label: 'Mobile', value }` or `{ field: { ref }, type: 'text', text }`. */
function toAnswer(entry: unknown, path: string): RecordField {
  const answer = isRecord(entry) ? entry : {};
  const question = { ...answer, ...(isRecord(answer.field) && answer.field) };
  const name = ['label', 'title', 'question', 'name', 'key', 'ref']
    .map((key) => question[key])
    .find((text) => typeof text === 'string');
  const key = ['value', 'values', 'answer', String(answer.type)].find((candidate) =>
    Object.hasOwn(answer, candidate),
  );
  if (name === undefined || key === undefined) return { path, name: '', value: entry };
  return { path: `${path}.${key}`, name, value: answer[key] };
}

/** The fields inside a field, if they are the same person's. */
function partsOf({ path, name, value }: RecordField): RecordField[] | undefined {
  const within = (group: SourceRecord, nameOf: (key: string) => string): RecordField[] =>
    topFields(group).map((part) => ({
      path: `${path}.${part.path}`,
      name: nameOf(part.name),
      value: part.value,
    }));

  if (WRAPPER.test(foldName(name))) {
    const group = typeof value === 'string' && value.startsWith('{') ? parseJson(value) : value;
    if (isRecord(group)) return within(group, (key) => key);
    if (Array.isArray(group) && group.length > 0 && group.every(isRecord))
      return group.map((entry, index) => toAnswer(entry, `${path}[${index}]`));
  }
  const group = onlyValue(value);
  if (!isRecord(group) || 'value' in group) return undefined;
  if (/^names?$/.test(meaningOf(name)))
    return within(group, (key) => (/name$/i.test(key) ? key : `${key} name`));
  // As in `phoneNumbers: { mobile, work }`.
  return numberKindOf(name) && !readEntry(group)
    ? within(group, (key) => `${name} ${key}`)
    : undefined;
}

/** Every field of the record's own person, wherever an app wraps them. */
export const ownFields = (fields: RecordField[], depth = DEEPEST): RecordField[] =>
  fields.flatMap((field) => {
    const parts = depth > 0 ? partsOf(field) : undefined;
    return parts ? ownFields(parts, depth - 1) : [field];
  });

const STEP = /\[\s*(['"])(.*?)\1\s*\]|\[(\d+)\]|[^.[\]]+/g;

function keyIn(group: object, name: string): string | undefined {
  if (Object.hasOwn(group, name)) return name;
  const [key, rival] = Object.keys(group).filter((key) => foldName(key) === foldName(name));
  return rival === undefined ? key : undefined;
}

function follow(record: SourceRecord, path: string): RecordField | undefined {
  let value: unknown = record;
  for (const [whole, , quoted, index] of path.replace(/^\$json\b/, '').matchAll(STEP)) {
    // The record has the group, but nothing in it.
    if (value === null || (Array.isArray(value) && value.length === 0))
      return { path, name: path, value: null };
    const key = typeof value === 'object' ? keyIn(value, quoted ?? index ?? whole) : undefined;
    if (key === undefined) return undefined;
    value = (value as SourceRecord)[key];
  }
  return value === record ? undefined : { path, name: path, value };
}

/** The field that a user means: by its key, by a path such as `phone[0].value`, or by an inner name. */
export function findField(record: SourceRecord, wanted: string): RecordField | undefined {
  const key = keyIn(record, wanted);
  if (key !== undefined) return { path: key, name: key, value: record[key] };
  const atPath = follow(record, wanted);
  if (atPath) return atPath;
  const [inner, rival] = ownFields(topFields(record)).filter(
    ({ name }) => foldName(name) === foldName(wanted),
  );
  return rival ? undefined : inner;
}

/** A value that an app wraps, as in `{ value, versions }` or `[{ value, primary: true }, …]`. */
export function unwrap(given: unknown): unknown {
  if (typeof given !== 'object') return given;
  const entries: unknown[] = [given].flat();
  const primary = entries.filter((entry) => isRecord(entry) && entry.primary === true);
  const entry = onlyValue(primary.length === 1 ? primary : entries);
  return isRecord(entry) && 'value' in entry ? entry.value : given;
}
