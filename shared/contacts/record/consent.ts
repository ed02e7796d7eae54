import { contactFields } from '../../fields/contacts';
import { isBlank, optional, quoteAll, readName, readSwitch, show } from '../../input/values';
import { isRecord } from '../../model/json';
import type { Stops } from '../../opt-outs/noes';
import type { Policy } from '../../run/policy';
import { type AnswerReader, answersOf, plainAnswer } from './answers';
import { ownFields, type RecordField, type SourceRecord, topFields } from './fields';
import { findField, findFields, lookalikeOf, type NamedField } from './paths';
import type { ContactRow } from './row';
import { ownerOf, type Subject } from './whose';
import { unwrap } from './wrapped';

/** Why a row's person must not be added. */
export interface NoConsent {
  reason: string;
  /** After an opt-out, the row's other values are still saved. After a no or a blank they are not. */
  isOptOut: boolean;
  /** `no`: a clear no, or a blank. Unset where the row has no answer that is this person's. */
  answer?: 'no' | 'unreadable';
  /** Remove Contacts Without Consent is on. */
  removes?: boolean;
  /** What a no stops through the Do Not Text list. Unset if it only keeps them out of this sync. */
  stops?: Stops;
  maxRemovals?: number;
}

/** What one row shows of the Consent Field. Together, the rows show whether its name is right. */
export interface ConsentField {
  name: string;
  isInverted: boolean;
  /** `emptyGroup`: the path leads into a group that is null. `answered`: a clear yes or no. */
  state: 'absent' | 'emptyGroup' | 'unanswered' | 'answered';
  path?: string;
  /** The field was found by name in a group such as `contact`, and nothing shows who that group is. */
  isUnsure?: boolean;
  /** For an absent field: the path of one that may be it, under a slightly different name. */
  lookalike?: string;
}

export interface Consent {
  noConsent?: NoConsent;
  consentField?: ConsentField;
}

const saying = ({ path, value }: RecordField): string => {
  const plain = unwrap(value);
  return `"${path}" is ${isBlank(plain) ? 'empty' : show(plain)}`;
};

/** A step that failed and carried on leaves an error in place of some fields, or beside them. */
function holdsError(record: SourceRecord, name: string): boolean {
  const beside = name.includes('.')
    ? findField(record, name.replace(/\.[^.]*$/, '.error'))
    : undefined;
  return [...ownFields(topFields(record)), ...(beside ? [beside] : [])].some(
    ({ name: key, value }) =>
      /(^|\.)_*errors?[ _-]?(message|msg|code)?$/i.test(key) &&
      (isRecord(value) ? Object.keys(value).length > 0 : plainAnswer(value) !== false),
  );
}

interface Found {
  field?: NamedField;
  isUnsure?: boolean;
  /** Why the fields of that name give no answer for this person. */
  doubt?: string;
}

/** Of several fields with the Consent Field's name, the person's own. Two are in doubt, unless one is at the top and they agree. */
function ownAmong(
  fields: NamedField[],
  record: SourceRecord,
  subject: () => Subject,
  answerOf: AnswerReader,
): Found {
  const own = fields
    .map((field) => ({ field, owner: ownerOf(field, record, subject) }))
    .filter(({ owner }) => owner !== 'other');
  const [first, ...twins] = own;
  if (!first)
    return {
      doubt: `"${fields[0]?.path}" is in a group with another number or name, so it is someone else's answer. Choose the field with this person's own answer`,
    };
  const { field, owner } = first;
  const agrees = (twin: NamedField): boolean =>
    Object.hasOwn(record, field.path) && answerOf(twin.value) === answerOf(field.value);
  if (twins.every((twin) => agrees(twin.field))) return { field, isUnsure: owner === 'unsure' };
  const paths = quoteAll(own.slice(0, 2).map((one) => one.field.path));
  return { doubt: `this row has it twice (${paths}). Give the path of the one to use` };
}

const MOST_TWINS = 20;

/** Undefined when the row names no Consent Field. `subject` is asked only about a nested field. */
export function readConsent(
  row: ContactRow,
  fields: SourceRecord,
  subject: () => Subject,
  policy: Policy,
): Consent | undefined {
  const name = optional(row.consentField, 'Consent Field', readName);
  if (name === undefined) return undefined;
  const isInverted = readSwitch(row.invertConsent, 'Yes Means Do Not Text');
  const removes = readSwitch(row.removeWithoutConsent, 'Remove Contacts Without Consent');
  const maxRemovals = removes ? contactFields.maxRemovals.read(row) : undefined;
  const reach =
    contactFields.noStops.read(row) ?? (policy.has('recordsNoConsent') ? 'offers' : 'list');
  const answerOf = answersOf(row, isInverted, policy);
  const consentField: ConsentField = { name, isInverted, state: 'absent' };
  const refuse = (why: string, answer?: 'no' | 'unreadable'): Consent => ({
    consentField,
    noConsent: {
      reason: `Consent Field: ${why}.`,
      isOptOut: false,
      answer,
      removes,
      stops: reach === 'list' ? undefined : reach,
      maxRemovals,
    },
  });

  const records = [...new Set([row.record, fields])].filter(isRecord);
  const failure =
    'this row holds an error from an earlier step, so its answer may be lost. Fix that step, and run the row again';
  for (const record of records) {
    const named = findFields(record, name);
    if (named.length === 0) continue;
    consentField.state = 'unanswered';
    if (holdsError(record, name)) return refuse(failure);
    if (named.length > MOST_TWINS)
      return refuse('this row has it many times. Give the path of the one to use');
    const { field, isUnsure, doubt = '' } = ownAmong(named, record, subject, answerOf);
    if (!field) return refuse(doubt);

    const answer = answerOf(field.value);
    Object.assign(consentField, { path: field.path, isUnsure });
    if (answer === undefined)
      return refuse(
        `${saying(field)}, which is neither yes nor no. If it is one, list it in Values That Mean Yes or Values That Mean No`,
        'unreadable',
      );
    if (field.isInEmptyGroup) consentField.state = 'emptyGroup';
    else if (!isBlank(unwrap(field.value))) consentField.state = 'answered';
    if (answer !== isInverted) return { consentField };
    return refuse(`${saying(field)}${isInverted ? ', and Yes Means Do Not Text is on' : ''}`, 'no');
  }

  // Some apps leave out an unticked box.
  if (records.some((record) => holdsError(record, name))) return refuse(failure);
  const lookalike = records.flatMap((record) => lookalikeOf(record, name) ?? [])[0]?.path;
  consentField.lookalike = lookalike;
  const missing = `this row has no field named "${name}"`;
  if (!isInverted) return refuse(missing, 'no');
  return lookalike
    ? refuse(`${missing}, but has "${lookalike}". Correct the name`)
    : { consentField };
}

export function readOptOut(marks: RecordField[]): NoConsent | undefined {
  const mark = marks.find(({ value }) => plainAnswer(value) !== false);
  return mark && { reason: `${saying(mark)}.`, isOptOut: true };
}
