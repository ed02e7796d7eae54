import { InputError } from '../../errors';
import { contactFields } from '../../fields/contacts';
import { foldName } from '../../input/column-names';
import { switchMeant } from '../../input/switch-words';
import {
  isBlank,
  onlyValue,
  optional,
  quoteAll,
  readName,
  readSwitch,
  show,
  toAscii,
} from '../../input/values';
import { foldWord } from '../../input/words';
import { isRecord } from '../../model/json';
import { ownFields, type RecordField, type SourceRecord, topFields } from './fields';
import { findField, findFields, lookalikeOf, type NamedField } from './paths';
import { ownerOf, type Subject } from './whose';
import { unwrap } from './wrapped';

/** The safeguards of a sync, as a form delivers them. `ContactInput` says what each does. */
export interface ConsentRow {
  consentField?: unknown;
  invertConsent?: unknown;
  yesValues?: unknown;
  noValues?: unknown;
  removeWithoutConsent?: unknown;
  maxRemovals?: unknown;
  /** Where `consentField` is looked up, when that is not `fields`. */
  record?: unknown;
}

/** Why a row's person must not be added. */
export interface NoConsent {
  reason: string;
  /** After an opt-out, the row's other values are still saved. After a no or a blank they are not. */
  isOptOut: boolean;
  /** Removal is on, and the row gives a clear no or a blank. */
  asksRemoval: boolean;
  /** Removal is on, and the row's answer is neither yes nor no. */
  mayAskRemoval?: boolean;
  maxRemovals?: number;
}

/** What one row shows of the Consent Field. Together, the rows show whether its name is right. */
export interface ConsentField {
  name: string;
  isInverted: boolean;
  /** `emptyGroup`: the path leads into a group that is null. `answered`: a clear yes or no. */
  state: 'absent' | 'emptyGroup' | 'unanswered' | 'answered';
  path?: string;
  /** It was found unasked in a group such as `contact`, which may be anyone's. */
  isUnsure?: boolean;
  /** For an absent field: the path of one that may be it, under a slightly different name. */
  lookalike?: string;
}

export interface Consent {
  noConsent?: NoConsent;
  consentField?: ConsentField;
}

const YES = /^(subscribed|opt(ed)?in|granted|given|consent(ed|given)|i?(agreed?|accept(ed)?))$/;
const NO = /^(unsubscribed|no[nt]subscribed|opt(ed)?out|denied|declined|withdrawn|revoked)$/;

/** What a value says. Undefined when it is neither yes nor no; a blank is a no. */
type AnswerReader = (given: unknown) => boolean | undefined;

/** Commas part the builder's words, so an answer that holds one is listed without it, or in its parts. */
function isListed(text: string, words?: string[]): boolean {
  if (!words) return false;
  const parts = text.split(/[,;]/).map(foldName);
  return words.includes(parts.join('')) || parts.every((part) => words.includes(part));
}

/** The builder's own words for yes, or for no, take the place of the usual ones. */
function answerReader(takesStatus: boolean, yes?: string[], no?: string[]): AnswerReader {
  return (given) => {
    const value = onlyValue(unwrap(given));
    if (isBlank(value)) return false;
    if (typeof value === 'object') return undefined;
    const text = String(value);
    if (isListed(text, yes)) return true;
    if (isListed(text, no)) return false;
    const word = foldWord(text);
    const isStatus = takesStatus && (YES.test(word) || NO.test(word));
    const usual = isStatus ? YES.test(word) : switchMeant(toAscii(text));
    return (usual ? yes : no) ? undefined : usual;
  };
}

const plainAnswer = answerReader(false);

/** "No, I don't mind" among the words for yes would make a plain "No" a yes. A code such as 1 may mean either. */
function expectNoOpposite(words: string[] | undefined, means: boolean, label: string): void {
  const word = words?.find((one) => /^\p{L}{2,}$/u.test(one) && switchMeant(one) === !means);
  if (!word) return;
  throw new InputError(
    label,
    `"${word}" means the opposite. A comma starts the next value, so write an answer that holds one without it.`,
  );
}

function answersOf(row: ConsentRow, isInverted: boolean): AnswerReader {
  const { yesValues, noValues } = contactFields;
  const [yes, no] = [yesValues.read(row), noValues.read(row)];
  const both = yes?.find((word) => no?.includes(word));
  if (both)
    throw new InputError(noValues.label, `"${both}" is in ${yesValues.label} too. Remove one.`);
  expectNoOpposite(yes, true, yesValues.label);
  expectNoOpposite(no, false, noValues.label);
  // "Subscribed" is no answer to "Do Not Text".
  return answerReader(!isInverted, yes, no);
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

/** The subject's own field of this name. One at the top may be repeated inside, if the two agree. */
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
      doubt: `"${fields[0]?.path}" is in a group with another number or name, so it is someone else's answer`,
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
  row: ConsentRow,
  fields: SourceRecord,
  subject: () => Subject,
): Consent | undefined {
  const name = optional(row.consentField, 'Consent Field', readName);
  if (name === undefined) return undefined;
  const isInverted = readSwitch(row.invertConsent, 'Yes Means Do Not Text');
  const mayRemove = readSwitch(row.removeWithoutConsent, 'Remove Contacts Without Consent');
  const maxRemovals = mayRemove ? contactFields.maxRemovals.read(row) : undefined;
  const answerOf = answersOf(row, isInverted);
  const consentField: ConsentField = { name, isInverted, state: 'absent' };
  const refuse = (why: string, answer?: 'no' | 'unreadable'): Consent => ({
    consentField,
    noConsent: {
      reason: `Consent Field: ${why}.`,
      isOptOut: false,
      asksRemoval: mayRemove && answer === 'no',
      mayAskRemoval: mayRemove && answer === 'unreadable',
      maxRemovals,
    },
  });

  const records = [...new Set([row.record, fields])].filter(isRecord);
  const failure = 'this row holds an error from an earlier step, so its answer may be lost';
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
    return answer === isInverted ? refuse(saying(field), 'no') : { consentField };
  }

  // Some apps leave out an unticked box.
  if (records.some((record) => holdsError(record, name))) return refuse(failure);
  const lookalike = records.flatMap((record) => lookalikeOf(record, name) ?? [])[0]?.path;
  consentField.lookalike = lookalike;
  const missing = `this row has no field named "${name}"`;
  if (!isInverted) return refuse(missing, 'no');
  return lookalike ? refuse(`${missing}, but has "${lookalike}"`) : { consentField };
}

export function readOptOut(marks: RecordField[]): NoConsent | undefined {
  const mark = marks.find(({ value }) => plainAnswer(value) !== false);
  return mark && { reason: `${saying(mark)}.`, isOptOut: true, asksRemoval: false };
}
