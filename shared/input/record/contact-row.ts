import { InputError } from '../../errors';
import { type Column, mobileColumn } from '../../model/column';
import { type CellValue, type Fields, isMarkName } from '../../model/fields';
import { isRecord } from '../../model/json';
import { findColumn, listColumnNames } from '../column-names';
import { readRowId } from '../custom-id';
import { ifReadable, isBlank, optional, readName, readSwitch, show } from '../values';
import { isBlankRecord } from './blank';
import { brokenCell, readCell } from './cells';
import { type Consent, readConsent, readOptOut } from './consent';
import { findField, type RecordField, type SourceRecord, unwrap } from './fields';
import { CUSTOM_ID, Mapper, type Mapping, type Target } from './mapping';
import { chooseNumber, readNumberField } from './number';
import type { ContactRow } from './types';

export interface ContactValues extends Consent {
  /** As the row spells it. */
  customId?: string;
  number: ReturnType<typeof chooseNumber>;
  /** By column name, without the mobile number. Null clears. */
  cells: Fields;
  /** By column name: why its value was left out. */
  broken?: Map<string, string>;
  ignoredFields: string[];
}

export interface Glance extends Consent {
  customId?: string;
  /** Whether the row names a Consent Field, and has it. */
  hasConsentField: boolean;
}

interface Located extends Glance {
  mapping: Mapping;
  used: (string | undefined)[];
  phoneField?: RecordField;
}

function namedField(record: SourceRecord, given: unknown, label: string): RecordField | undefined {
  const name = optional(given, label, readName);
  const field = name === undefined ? undefined : findField(record, name);
  if (field || name === undefined) return field;
  throw new InputError(
    label,
    `this row has no field named ${show(name)}. Enter the field's name or path, not its value.`,
  );
}

/** Reads the rows for one list. */
export class ContactRowReader {
  private readonly mobile: Column;
  private readonly mapper: Mapper;
  private readonly idColumn?: Column;
  /** The rows of a run mostly ignore the same fields, and then share one array. */
  private ignored: string[] = [];

  constructor(private readonly columns: Column[]) {
    this.mobile = mobileColumn(columns);
    this.mapper = new Mapper(columns);
    this.idColumn = ifReadable(() => findColumn(columns, 'Custom ID'));
  }

  /** What other rows have to know of this one, at a fraction of the cost of reading it. */
  glance(row: ContactRow): Glance | undefined {
    return ifReadable(() => this.locate(row));
  }

  /** Undefined for an empty row. */
  read(row: ContactRow): ContactValues | undefined {
    const located = this.locate(row);
    if (!located) return undefined;
    const { customId, objection, missing, mapping, used, phoneField } = located;
    const readNumber = (): ContactValues['number'] => this.readNumber(row, mapping, phoneField);
    const isLeftOut = objection?.kind === 'consent';
    const number = isLeftOut ? (ifReadable(readNumber) ?? {}) : readNumber();
    if (row.isBlankRecord && !customId && !number.phone) return undefined;

    const values: ContactValues = {
      customId,
      number,
      cells: {},
      ignoredFields: [],
      objection,
      missing,
    };
    if (isLeftOut) return values;
    values.ignoredFields = this.ignoredIn(row, mapping, [...used, number.path]);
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

    const consent = readConsent(row, record);
    // A row that is left out anyway need not be sound: it is enough to know who it is, if it tells.
    const attempt = consent?.objection ? ifReadable : <T>(read: () => T): T => read();
    const idField = attempt(() => namedField(record, row.customIdField, 'Custom ID Field'));
    const phoneField = attempt(() => namedField(record, row.phoneField, 'Phone Number Field'));
    const isFlat = !isBlank(row.phoneNumber) || (phoneField && isAtTop(phoneField, record));
    const mapping = this.mapper.map(record, isFlat ?? false);
    const idSource = isBlank(row.customIdField) ? mapping.sources.get(CUSTOM_ID) : idField;
    const id = isBlank(row.customId) ? unwrap(idSource?.value) : row.customId;
    return {
      customId: attempt(() => optional(id, 'Custom ID', readRowId)),
      objection: consent?.objection ?? readOptOut(mapping.optOuts),
      missing: consent?.missing,
      hasConsentField: consent !== undefined && !consent.missing,
      mapping,
      used: [idSource?.path, phoneField?.path, consent?.path],
      phoneField,
    };
  }

  private readNumber(
    row: ContactRow,
    mapping: Mapping,
    named?: RecordField,
  ): ContactValues['number'] {
    const options = { defaultCountry: row.defaultCountry, field: this.mobile.name };
    if (!isBlank(row.phoneNumber)) return readNumberField({ value: row.phoneNumber }, options);
    if (!isBlank(row.phoneField)) return readNumberField(named ?? {}, options);
    return chooseNumber(mapping, mapping.sources.get(this.mobile), options);
  }

  /** `used` has the paths of the fields that gave the ID, the number and the consent. */
  private ignoredIn(row: ContactRow, mapping: Mapping, used: (string | undefined)[]): string[] {
    const { fields, sources, numbers, optOuts } = mapping;
    const taken = new Set([...used, ...optOuts.map(({ path }) => path)]);
    const overruledBy = (target: Target): unknown =>
      target === CUSTOM_ID ? row.customIdField : target === this.mobile && row.phoneField;
    for (const [target, { path }] of sources) if (!overruledBy(target)) taken.add(path);
    const ignored = fields.filter(({ path, name }) => !taken.has(path) && !isMarkName(name));

    const unknown = ignored.find(({ path }) => !numbers.some((number) => number.path === path));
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
