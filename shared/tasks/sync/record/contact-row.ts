import { InputError } from '../../../errors';
import { type Column, mobileColumn } from '../../../model/column';
import { type CellValue, type Fields, isMarkName } from '../../../model/fields';
import { isRecord } from '../../../model/json';
import { findColumn, listColumnNames } from '../../../input/column-names';
import { readRowId, standsForNoId } from '../../../input/custom-id';
import { ifReadable, isBlank, optional, readName, readSwitch, show } from '../../../input/values';
import { isBlankRecord } from './blank';
import { brokenCell, readCell } from './cells';
import { type Consent, readConsent, readOptOut } from './consent';
import { isInside, type RecordField, type SourceRecord } from './fields';
import {
  bothWouldFill,
  CUSTOM_ID,
  dropInnerTies,
  expectNoTies,
  Mapper,
  type Mapping,
  type Target,
} from './mapping';
import { meaningOf, mentionsPhone } from './names';
import { listFields, whereNamedNumbersAre, whereNumbersAre, whyMisread } from './no-number';
import { chooseNumber, readNumberField, readNumberValue, type RecordNumber } from './number';
import { nameNear } from './own-name';
import { findField, type NamedField } from './paths';
import type { ContactRow } from './types';
import { unusedIdIn } from './unused-id';
import { unwrap } from './wrapped';

/** Whom a row is about by its ID, and whether they consent. */
export interface RowSummary extends Consent {
  /** As the row spells it. */
  customId?: string;
}

export interface ContactValues extends RowSummary {
  /** The row has a place for an ID, but that holds this instead: a blank, or a word such as `guest`. */
  noId?: string;
  /** The path of a field that looks like an ID, in a row that uses none. */
  unusedId?: string;
  number: RecordNumber;
  /** The field that the number came from, as the user or the record spells it. */
  phoneField?: string;
  /** What the record has in place of a number. It searches the whole record, so it is asked late. */
  whyNoNumber?: () => string | undefined;
  /** The person's first or only name, if the list has a column for it. */
  name?: string;
  /** For a row that asks for a removal and has no `name`: a first or full name that fills no column. */
  otherName?: string;
  /** Where the numbers are, in a record that has an ID and no field for the person's own number. */
  unusedNumbers?: string;
  /** Why a row with no consent would be rejected if it had consent. It is only skipped. */
  fault?: InputError;
  /** By column name, without the mobile number. Null clears. */
  cells: Fields;
  /** By column name: why its value was left out. */
  broken?: Map<string, string>;
  ignoredFields: string[];
}

interface Located extends RowSummary, Pick<ContactValues, 'noId' | 'fault'> {
  record: SourceRecord;
  mapping: Mapping;
  idPath?: string;
  phoneField?: NamedField;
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

/** A row with no consent is skipped whatever else is wrong with it, so its fault is only noted. */
function tolerate<T>(row: Pick<Located, 'noConsent' | 'fault'>, read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError) || !row.noConsent || row.noConsent.isOptOut) throw error;
    row.fault ??= error;
    return undefined;
  }
}

function whyNoNumber(
  row: ContactRow,
  { record, mapping, phoneField }: Located,
): string | undefined {
  const misread = whyMisread(record);
  if (misread) return misread;
  const where = whereNumbersAre(record, row.defaultCountry);
  const empty = phoneField ?? mapping.numbers.find(({ value }) => isBlank(value));
  if (empty) return where && `"${empty.path}" is empty. ${where}`;
  if (where) return `no field of this row is clearly the person's own number. ${where}`;
  if (mapping.numbers.length > 0 || mapping.fields.length === 0) return undefined;
  if ([...mapping.sources.keys()].some((key) => key !== CUSTOM_ID && key.type === 'phone'))
    return undefined;
  return `no field of this row is named like a phone number. ${listFields(mapping.fields)} Set Phone Number Field to the one that holds it, or check that the sheet's first row is its header.`;
}

/** Reads the rows for one list. */
export class ContactRowReader {
  private readonly mobile: Column;
  private readonly mapper: Mapper;
  private readonly idColumn?: Column;
  /** The column that tells two people with one number or ID apart. */
  readonly nameColumn?: Column;
  /** The rows of a run mostly ignore the same fields, and then share one array. */
  private ignored: string[] = [];

  constructor(private readonly columns: Column[]) {
    this.mobile = mobileColumn(columns);
    this.mapper = new Mapper(columns);
    this.idColumn = ifReadable(() => findColumn(columns, 'Custom ID'));
    const meaning = (wanted: string): Column | undefined =>
      columns.find(({ name }) => meaningOf(name) === wanted);
    this.nameColumn = meaning('firstname') ?? meaning('name');
  }

  /** What the other rows need to know of this one. It costs far less than `read`. */
  summarise(row: ContactRow): RowSummary | undefined {
    return ifReadable(() => this.locate(row));
  }

  /** Undefined for an empty row. */
  read(row: ContactRow): ContactValues | undefined {
    const located = this.locate(row);
    if (!located) return undefined;
    const { customId, noId, consentField, record, idPath, phoneField } = located;
    const number = tolerate(located, () => this.readNumber(row, located)) ?? {};
    if (row.isBlankRecord && !customId && !number.phone) return undefined;

    const place = number.field ?? phoneField;
    const mapping = place
      ? this.mapper.around(place, located.mapping, record, phoneField !== undefined)
      : located.mapping;
    const name = this.nameColumn && unwrap(mapping.sources.get(this.nameColumn)?.value);
    const values: ContactValues = {
      customId,
      noId,
      number,
      phoneField: number.field && (phoneField?.typed ?? number.field.path),
      name: typeof name === 'string' && !brokenCell(name) ? name : undefined,
      cells: {},
      ignoredFields: [],
      noConsent: located.noConsent ?? readOptOut(mapping.optOuts),
      consentField,
      fault: located.fault,
    };
    if (!number.phone) values.whyNoNumber = () => whyNoNumber(row, located);
    if (values.noConsent?.asksRemoval && !values.name) values.otherName = nameNear(record, place);
    if (values.noConsent && !values.noConsent.isOptOut) return values;

    const misread = number.phone || customId ? undefined : whyMisread(record);
    if (misread) throw new InputError(this.mobile.name, misread);
    // Naming the number's field settles the other ties too, so that is the refusal to give.
    if (mapping.ties && number.problem) throw number.problem;
    if (phoneField) values.broken = dropInnerTies(mapping, this.mobile);
    expectNoTies(mapping);
    const hasNumberField = place ?? mapping.numbers[0] ?? mapping.sources.get(this.mobile);
    if (customId && !hasNumberField && !number.phone && row.ignoreUnknownFields)
      values.unusedNumbers = whereNamedNumbersAre(record, row.defaultCountry);
    const mayNameId = !customId && isBlank(row.customIdField) && row.ignoreUnknownFields;
    if (mayNameId) values.unusedId = unusedIdIn(record, mapping.idLike, place);
    // A number field that is merely blank in this row is still the number column's.
    const numberPath = (place ?? mapping.numbers.find(({ value }) => isBlank(value)))?.path;
    values.ignoredFields = this.ignoredIn(row, mapping, [idPath, numberPath, consentField?.path]);
    this.readCells(row, mapping, values);
    return values;
  }

  private locate(row: ContactRow): Located | undefined {
    const record = row.fields ?? {};
    if (!isRecord(record))
      throw new InputError('Fields', `expected column names with values, but got ${show(record)}.`);
    const isNobody = isBlank(row.customId) && isBlank(row.phoneNumber);
    const mayBeEmpty = row.isBlankRecord ?? row.fields !== undefined;
    if (isNobody && mayBeEmpty && isBlankRecord(record)) return undefined;

    const state: Consent & Pick<Located, 'fault'> = readConsent(row, record) ?? {};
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
    return {
      customId: isId ? id : undefined,
      noId: isId ? undefined : (id ?? (idSource && '')),
      noConsent: state.noConsent ?? readOptOut(mapping.optOuts),
      consentField: state.consentField,
      fault: state.fault,
      record,
      mapping,
      idPath: idSource?.path,
      phoneField,
    };
  }

  private readNumber(row: ContactRow, { record, mapping, phoneField }: Located): RecordNumber {
    const options = {
      defaultCountry: row.defaultCountry,
      field: this.mobile.name,
      beside: mapping,
    };
    if (!isBlank(row.phoneNumber)) return readNumberValue(row.phoneNumber, options);
    if (isBlank(row.phoneField)) {
      const tie = mapping.ties?.get(this.mobile);
      const own = mapping.sources.get(this.mobile);
      if (!own || !tie) return chooseNumber(mapping, own, options);
      const both = bothWouldFill('this', own, tie);
      throw new InputError(options.field, `${both} Set Phone Number Field to the one to use.`);
    }
    if (!phoneField) return {};
    const dialCodes = isAtTop(phoneField, record)
      ? mapping.dialCodes
      : this.mapper.dialCodesAround(phoneField, record);
    return readNumberField(phoneField, {
      ...options,
      beside: { dialCodes, numbers: mapping.numbers },
    });
  }

  /** `used` has the paths of the fields that gave the ID, the number and the consent. */
  private ignoredIn(row: ContactRow, mapping: Mapping, used: (string | undefined)[]): string[] {
    const { fields, sources, numbers, optOuts } = mapping;
    const taken = new Set([...used, ...optOuts.map(({ path }) => path)]);
    const overruledBy = (target: Target): unknown =>
      target === CUSTOM_ID ? row.customIdField : target === this.mobile && row.phoneField;
    for (const [target, { path }] of sources) if (!overruledBy(target)) taken.add(path);
    const isPartlyUsed = ({ path, value }: RecordField): boolean =>
      typeof value === 'object' && [...taken].some((inner) => inner && isInside(inner, path));
    const ignored = fields.filter(
      (field) => !taken.has(field.path) && !isMarkName(field.name) && !isPartlyUsed(field),
    );

    const aboutNumber = [
      ...numbers,
      ...(mapping.dialCodes ?? []).filter(({ name }) => mentionsPhone(name)),
    ];
    const unknown = ignored.find(({ path }) => !aboutNumber.some((field) => field.path === path));
    if (unknown && !readSwitch(row.ignoreUnknownFields, 'Ignore Unknown Fields')) {
      throw new InputError(
        unknown.path,
        `the list has no such column. ${listColumnNames(this.columns)}`,
      );
    }
    const isSame =
      ignored.length === this.ignored.length &&
      ignored.every(({ path }, index) => path === this.ignored[index]);
    return isSame ? this.ignored : (this.ignored = ignored.map(({ path }) => path));
  }

  private readCells(row: ContactRow, { sources }: Mapping, values: ContactValues): void {
    const clearBlanks = readSwitch(row.clearBlanks, 'Clear Fields Left Blank');
    const cells = new Map<string, CellValue>();
    for (const column of this.columns) {
      const source = sources.get(column === this.idColumn ? CUSTOM_ID : column);
      if (!source || column === this.mobile) continue;
      const value = column.type === 'phone' ? source.value : unwrap(source.value);
      const broken = brokenCell(value);
      if (broken) (values.broken ??= new Map()).set(column.name, broken);
      else if (!isBlank(value)) cells.set(column.name, readCell(value, column, row.defaultCountry));
      else if (clearBlanks && value !== undefined) {
        if (column.isRequired)
          throw new InputError(
            column.name,
            "this column is required and can't be cleared. Give a value.",
          );
        cells.set(column.name, null);
      }
    }
    values.cells = Object.fromEntries(cells);
  }
}

const isAtTop = ({ path, value }: RecordField, record: SourceRecord): boolean =>
  Object.hasOwn(record, path) && (typeof value !== 'object' || value === null);
