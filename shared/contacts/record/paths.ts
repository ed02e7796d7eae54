import { foldName } from '../../input/column-names';
import { isBlank } from '../../input/values';
import { isRecord } from '../../model/json';
import {
  allFields,
  asGroup,
  ownFields,
  type RecordField,
  type SourceRecord,
  topFields,
} from './fields';
import { chosenText, unwrap } from './wrapped';

/** A field that a user named. Its `path` is spelt as the record spells it. */
export interface NamedField extends RecordField {
  /** The path as the user typed it, where that differs. */
  typed?: string;
  /** The path ends early at an empty group, so nothing shows that the rest of it is right. */
  isInEmptyGroup?: boolean;
}

const STEP = /\[\s*(['"])(.*?)\1\s*\]|\[(\d+)\]|[^.[\]]+/g;

const stepsOf = (path: string): string[] =>
  [...path.replace(/^\$json\b/, '').matchAll(STEP)].map(
    ([whole, , quoted, index]) => quoted ?? index ?? whole,
  );

function keyIn(group: object, name: string): string | undefined {
  if (Object.hasOwn(group, name)) return name;
  const folded = foldName(name);
  const [key, rival] = Object.keys(group).filter((key) => foldName(key) === folded);
  return rival === undefined ? key : undefined;
}

function follow(record: SourceRecord, typed: string): NamedField | undefined {
  let field: RecordField | undefined;
  for (const step of stepsOf(typed)) {
    const group: unknown = field ? asGroup(field.value) : record;
    if (group === null || (Array.isArray(group) && group.length === 0))
      return { path: typed, name: step, value: null, isInEmptyGroup: true };
    const name = typeof group === 'object' ? keyIn(group, step) : undefined;
    if (name === undefined) return undefined;
    if (Array.isArray(group)) {
      field = { path: `${field?.path}[${name}]`, name, value: group[Number(name)] };
    } else if (isRecord(group)) {
      const value = /^(values?|answer)$/.test(name) ? chosenText(group[name], group) : group[name];
      field = { path: field ? `${field.path}.${name}` : name, name, value };
    }
  }
  return field && { path: field.path, name: field.name, value: field.value, typed };
}

/** The field that a user means: by its key, by a path such as `phone[0].value`, or by an inner name. */
export function findField(record: SourceRecord, wanted: string): NamedField | undefined {
  const key = keyIn(record, wanted);
  if (key !== undefined) return { path: key, name: key, value: record[key] };
  const atPath = follow(record, wanted);
  if (atPath) return atPath;
  const [field, twin] = fieldsSpeltLike(record, wanted);
  return twin ? undefined : field;
}

/** The person's fields with this name, or else all with this path. A key may hold dots itself, as in `fields.Mobile No.`. */
function fieldsSpeltLike(record: SourceRecord, wanted: string): NamedField[] {
  const [top, folded] = [topFields(record), foldName(wanted)];
  const own = ownFields(top);
  const named = own.filter(({ name }) => foldName(name) === folded);
  if (named.length > 0 || !/[.[]/.test(wanted)) return named;
  const found = new Map<string, NamedField>();
  for (const { path, name, value } of [...own, ...allFields(top)])
    if (!found.has(path) && foldName(path) === folded) found.set(path, { path, name, value });
  return [...found.values()];
}

/** Every field that a name or a path may mean. */
export function findFields(record: SourceRecord, wanted: string): NamedField[] {
  const found = findField(record, wanted);
  const twins = fieldsSpeltLike(record, wanted).filter(({ path }) => path !== found?.path);
  return found ? [found, ...twins] : twins;
}

/** Equal but for a slip: two letters side by side at most, or one in a short name. */
function isNearly(a: string, b: string): boolean {
  const [shortest, longest] = [Math.min(a.length, b.length), Math.max(a.length, b.length)];
  let [head, tail] = [0, 0];
  while (head < shortest && a[head] === b[head]) head += 1;
  while (head + tail < shortest && a.at(-1 - tail) === b.at(-1 - tail)) tail += 1;
  return longest - head - tail <= (longest > 2 ? 2 : 0) && head + tail >= (longest > 3 ? 2 : 1);
}

/** A name as short as `sms` or `stop` is part of many others. */
const SHORT_NAME = 4;

/** For a name that was not found: a filled field that it may have been meant for. */
export function lookalikeOf(record: SourceRecord, wanted: string): RecordField | undefined {
  const steps = stepsOf(wanted).map(foldName);
  const last = steps.at(-1) ?? '';
  return allFields(topFields(record)).find(({ name, value }) => {
    const plain = unwrap(value);
    if (isBlank(plain) || isRecord(plain)) return false;
    const folded = foldName(name);
    const holdsName = last.length > SHORT_NAME && folded.includes(last);
    return (
      holdsName || isNearly(folded, last) || folded === steps.join('') || steps.includes(folded)
    );
  });
}
