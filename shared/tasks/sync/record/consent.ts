import { isRecord } from '../../../model/json';
import { switchMeant } from '../../../input/switch-words';
import {
  isBlank,
  onlyValue,
  optional,
  readName,
  readSwitch,
  show,
  toAscii,
} from '../../../input/values';
import { foldWord } from '../../../input/words';
import type { RecordField } from './fields';
import { findField, lookalikeOf } from './paths';
import { unwrap } from './wrapped';

/** The safeguards of a sync, as a form delivers them. `ContactInput` says what each does. */
export interface ConsentRow {
  consentField?: unknown;
  invertConsent?: unknown;
  removeWithoutConsent?: unknown;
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
}

/** What one row shows of the Consent Field. Together, the rows show whether its name is right. */
export interface ConsentField {
  name: string;
  isInverted: boolean;
  /** `emptyGroup`: the path leads into a group that is null. `answered`: a clear yes or no. */
  state: 'absent' | 'emptyGroup' | 'unanswered' | 'answered';
  path?: string;
  /** For an absent field: the path of one that may be it, under a slightly different name. */
  lookalike?: string;
}

export interface Consent {
  noConsent?: NoConsent;
  consentField?: ConsentField;
}

const YES = /^(subscribed|opt(ed)?in|granted|given|consent(ed|given)|i?(agreed?|accept(ed)?))$/;
const NO = /^(unsubscribed|no[nt]subscribed|opt(ed)?out|denied|declined|withdrawn|revoked)$/;

/** Undefined when the value is neither. */
function answerOf(given: unknown, takesStatus: boolean): boolean | undefined {
  const value = onlyValue(unwrap(given));
  if (isBlank(value)) return false;
  if (typeof value === 'object') return undefined;
  const word = foldWord(String(value));
  if (takesStatus && (YES.test(word) || NO.test(word))) return YES.test(word);
  return switchMeant(toAscii(String(value)));
}

const saying = ({ path, value }: RecordField): string => {
  const plain = unwrap(value);
  return `"${path}" is ${isBlank(plain) ? 'empty' : show(plain)}`;
};

/** Undefined when the row names no Consent Field. */
export function readConsent(row: ConsentRow, fields: unknown): Consent | undefined {
  const name = optional(row.consentField, 'Consent Field', readName);
  if (name === undefined) return undefined;
  const isInverted = readSwitch(row.invertConsent, 'Yes Means Do Not Text');
  const mayRemove = readSwitch(row.removeWithoutConsent, 'Remove Contacts Without Consent');
  const records = [...new Set([row.record, fields])].filter(isRecord);
  const [field] = records.flatMap((record) => findField(record, name) ?? []);
  // "Subscribed" is no answer to "Do Not Text".
  const answer = answerOf(field?.value, !isInverted);

  const consentField: ConsentField = { name, isInverted, state: 'answered', path: field?.path };
  if (!field) consentField.state = 'absent';
  else if (field.isInEmptyGroup) consentField.state = 'emptyGroup';
  else if (answer === undefined || isBlank(unwrap(field.value))) consentField.state = 'unanswered';
  if (answer === !isInverted) return { consentField };

  if (!field)
    consentField.lookalike = records.flatMap((record) => lookalikeOf(record, name) ?? [])[0]?.path;
  const seen = field ? saying(field) : `this row has no field named "${name}"`;
  const verdict = answer === undefined ? ', which is neither yes nor no' : '';
  // A step that failed and carried on gives an `error` in place of the person's fields.
  const hasFailed = !field && records.some(({ error }) => Boolean(error));
  const reason = `Consent Field: ${seen}${verdict}${hasFailed ? ', and holds an error from an earlier step' : ''}.`;
  return {
    consentField,
    noConsent: {
      reason,
      isOptOut: false,
      asksRemoval: mayRemove && answer !== undefined && !hasFailed,
    },
  };
}

export function readOptOut(marks: RecordField[]): NoConsent | undefined {
  const mark = marks.find(({ value }) => answerOf(value, false) !== false);
  return mark && { reason: `${saying(mark)}.`, isOptOut: true, asksRemoval: false };
}
