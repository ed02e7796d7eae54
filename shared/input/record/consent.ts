import { isRecord } from '../../model/json';
import { switchMeant } from '../switch-words';
import { isBlank, onlyValue, optional, readName, readSwitch, show, toAscii } from '../values';
import { foldWord } from '../words';
import { findField, type RecordField, unwrap } from './fields';

/** The safeguards of a sync, as a form delivers them. `ContactInput` says what each does. */
export interface ConsentRow {
  consentField?: unknown;
  invertConsent?: unknown;
  removeWithoutConsent?: unknown;
  /** Where `consentField` is looked up, when that is not `fields`. */
  record?: unknown;
}

/** Why a row's person must not be added. */
export interface Objection {
  reason: string;
  /** An opt-out leaves the row's other values to be saved; a lack of consent does not. */
  kind: 'optOut' | 'consent';
  removes: boolean;
}

export interface Consent {
  objection?: Objection;
  /** Set when the record has no such field. That is a blank, unless no row of the run has it. */
  missing?: { field: string; isInverted: boolean };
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

/** Undefined when the row names no Consent Field. `path` is where the field was found. */
export function readConsent(
  row: ConsentRow,
  fields: unknown,
): (Consent & { path?: string }) | undefined {
  const name = optional(row.consentField, 'Consent Field', readName);
  if (name === undefined) return undefined;
  const isInverted = readSwitch(row.invertConsent, 'Yes Means Do Not Text');
  const mayRemove = readSwitch(row.removeWithoutConsent, 'Remove Contacts Without Consent');
  const [field] = [row.record, fields]
    .filter(isRecord)
    .flatMap((record) => findField(record, name) ?? []);
  // "Subscribed" is no answer to "Do Not Text".
  const answer = answerOf(field?.value, !isInverted);
  const missing = field ? undefined : { field: name, isInverted };
  if (answer === !isInverted) return { missing, path: field?.path };

  const seen = field ? saying(field) : `this row has no field named "${name}"`;
  const verdict = answer === undefined ? ', which is neither yes nor no' : '';
  return {
    missing,
    objection: {
      kind: 'consent',
      reason: `Consent Field: ${seen}${verdict}.`,
      removes: mayRemove && answer !== undefined,
    },
  };
}

export function readOptOut(marks: RecordField[]): Objection | undefined {
  const mark = marks.find(({ value }) => answerOf(value, false) !== false);
  return mark && { kind: 'optOut', reason: `${saying(mark)}.`, removes: false };
}
