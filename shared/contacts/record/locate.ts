import { InputError } from '../../errors';
import { contactFields } from '../../fields/contacts';
import { filledCheck, pick } from '../../fields/define';
import { readRowId, standsForNoId } from '../../input/custom-id';
import { isBlank, optional, readName, show } from '../../input/values';
import type { Column } from '../../model/column';
import { isRecord } from '../../model/json';
import { phoneKey } from '../../model/keys';
import type { Policy } from '../../run/policy';
import { chooseNumber } from './choose-number';
import { type Consent, readConsent, readOptOut } from './consent';
import { isInside, type RecordField, type SourceRecord } from './fields';
import { CUSTOM_ID, expectNoTies, type Mapper, type Mapping } from './mapping';
import { whereNumbersAre, whyMisread } from './no-number';
import { readNumberField, readNumberValue, type RecordNumber } from './number';
import { findField, type NamedField } from './paths';
import { type ContactRow, expectOnePersonsSize, isBlankRecord } from './row';
import { mayBeAnothersNumber, ownerOf, type Subject } from './whose';
import { unwrap } from './wrapped';

/** Whom a row is about by its ID, and whether they consent. */
export interface RowSummary extends Consent {
  /** As the row spells it. */
  customId?: string;
}

export interface Located extends RowSummary {
  /** What the row's ID field holds in place of an ID: '' for a blank, or a word such as `guest`. */
  noId?: string;
  /** The row's first fault. It rejects a row with consent, while a row without consent is just skipped. */
  fault?: InputError;
  record: SourceRecord;
  mapping: Mapping;
  idField?: RecordField;
  phoneField?: NamedField;
  /** Set once it was read. */
  number?: RecordNumber;
}

function namedField(
  record: SourceRecord,
  given: unknown,
  label: string,
  hint?: () => string | undefined,
): NamedField | undefined {
  const name = optional(given, label, readName);
  const field = name === undefined ? undefined : findField(record, name);
  if (field || name === undefined) return field;
  const misread = whyMisread(record);
  const fix = misread ? `, and ${misread}` : `. ${hint?.() ?? NAME_NOT_VALUE}`;
  throw new InputError(label, `this row has no field named ${show(name)}${fix}`);
}

const NAME_NOT_VALUE = "Enter the field's name or path, not its value.";

const expectFilled = filledCheck(
  pick(contactFields, 'consentField', 'yesValues', 'noValues', 'noStops', 'maxRemovals'),
);

/** A row with no consent is skipped whatever else is wrong with it, so its first fault is only noted. */
function tolerate<T>(row: Pick<Located, 'fault'>, read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    row.fault ??= error;
    return undefined;
  }
}

export function expectSound({ fault, noConsent }: Located): void {
  if (fault && (!noConsent || noConsent.isOptOut)) throw fault;
}

/** Finds whom a row is about: their ID, their number and their consent. */
export class Locator {
  /** `storedNumber` gives the number that the list has for a Custom ID. */
  constructor(
    private readonly mapper: Mapper,
    private readonly mobile: Column,
    private readonly policy: Policy,
    private readonly storedNumber: (customId?: string) => string | undefined,
  ) {}

  /** Undefined for an empty row. */
  locate(row: ContactRow): Located | undefined {
    const record = row.fields ?? {};
    if (!isRecord(record))
      throw new InputError('Fields', `expected column names with values, but got ${show(record)}.`);
    if (this.policy.refuses('bad_value.emptySafeguard')) expectFilled(row);
    expectOnePersonsSize(record);
    if (isRecord(row.record) && row.record !== record && !isBlank(row.consentField))
      expectOnePersonsSize(row.record);
    const isNobody = isBlank(row.customId) && isBlank(row.phoneNumber);
    const mayBeEmpty = row.isBlankRecord ?? row.fields !== undefined;
    if (isNobody && mayBeEmpty && isBlankRecord(record)) return undefined;

    const state: Pick<Located, 'fault'> = {};
    const idField = tolerate(state, () => namedField(record, row.customIdField, 'Custom ID Field'));
    const phoneField = tolerate(state, () =>
      namedField(record, row.phoneField, 'Phone Number Field', () =>
        whereNumbersAre(record, row.defaultCountry),
      ),
    );
    const isFlat = !isBlank(row.phoneNumber) || (phoneField && isAtTop(phoneField, record));
    const mapping = this.mapper.map(record, isFlat ?? false);
    const idSource = isBlank(row.customIdField) ? mapping.sources.get(CUSTOM_ID) : idField;
    const given = isBlank(row.customId) ? unwrap(idSource?.value) : row.customId;
    const id = tolerate(state, () => {
      if (mapping.ties?.has(CUSTOM_ID)) expectNoTies(mapping);
      return optional(given, 'Custom ID', readRowId);
    });
    const isId = id !== undefined && !standsForNoId(id);
    const located: Located = {
      customId: isId ? id : undefined,
      noId: isId ? undefined : (id ?? (idSource && '')),
      noConsent: undefined,
      consentField: undefined,
      fault: state.fault,
      record,
      mapping,
      idField: idSource,
      phoneField,
      number: undefined,
    };
    const subject = (): Subject => {
      const { phone, field } = this.numberOf(row, located);
      const number = phone?.number ?? this.storedNumber(located.customId);
      return {
        number,
        numberPath: phone && (field?.path ?? this.mobile.name),
        idPath: idSource?.path,
      };
    };
    const consent = readConsent(row, record, subject, this.policy);
    located.noConsent = consent?.noConsent ?? readOptOut(mapping.optOuts);
    located.consentField = consent?.consentField;
    expectSound(located);
    return located;
  }

  numberOf(row: ContactRow, located: Located): RecordNumber {
    return (located.number ??=
      tolerate(located, () => this.fittingId(this.readNumber(row, located), located)) ?? {});
  }

  /**
   * Checks that the row's ID and number are one person's. With a known ID at the top and a new number
   * in `contact.mobile`, the number may be a relative's, so it must not replace the stored one.
   */
  private fittingId(number: RecordNumber, { customId, idField, record }: Located): RecordNumber {
    const { phone, field, group } = number;
    if (!phone || !customId) return number;
    const subject = { number: phone.number, numberPath: field?.path };
    if (idField?.person && ownerOf(idField, record, () => subject) === 'other') {
      throw new InputError(
        'Custom ID',
        `"${idField.path}" is in a group with another number or name. If it is this person's, set Custom ID Field to that path.`,
      );
    }
    const stored = group && this.storedNumber(customId);
    if (!stored) return number;
    if (isInside(idField?.path ?? '', group)) return number;
    if (phoneKey(stored) === phoneKey(phone.number)) return { ...number, group: undefined };
    return { problem: new InputError(this.mobile.name, mayBeAnothersNumber(field), 'bad_number') };
  }

  private readNumber(row: ContactRow, { record, mapping, phoneField }: Located): RecordNumber {
    const options = {
      defaultCountry: row.defaultCountry,
      field: this.mobile.name,
      beside: mapping,
    };
    if (!isBlank(row.phoneNumber)) return readNumberValue(row.phoneNumber, options);
    if (isBlank(row.phoneField)) return chooseNumber(mapping, this.mobile, options);
    if (!phoneField) return {};
    const dialCodes = isAtTop(phoneField, record)
      ? mapping.dialCodes
      : this.mapper.dialCodesAround(phoneField, record);
    return readNumberField(phoneField, {
      ...options,
      beside: { dialCodes, numbers: mapping.numbers },
    });
  }
}

const isAtTop = ({ path, value }: RecordField, record: SourceRecord): boolean =>
  Object.hasOwn(record, path) && (typeof value !== 'object' || value === null);
