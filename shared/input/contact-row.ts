import { InputError } from '../errors';
import { isRecord } from '../model/json';
import { pathSegment } from '../model/keys';
import { LIMITS } from '../limits';
import { type Column, mobileColumn } from '../model/column';
import { type CellValue, type Fields, isMarkName } from '../model/fields';
import { findColumn, foldName, listColumnNames } from './column-names';
import { normalizePhone } from './phone';
import { isBlank, isErrorText, optional, readName, readNumber, readSwitch, show } from './values';

export interface ContactRow {
  listId: unknown;
  /** By column name, loosely spelt. May also hold the Custom ID. */
  fields?: unknown;
  customId?: unknown;
  phoneNumber?: unknown;
  defaultCountry?: unknown;
  /** The keys of `fields` that hold the Custom ID and the mobile number, if they are named otherwise. */
  customIdField?: unknown;
  phoneField?: unknown;
  /** A CRM record has many fields with no column: report them instead of refusing the row. */
  ignoreUnknownFields?: unknown;
  /** Let an empty value erase what is stored. */
  clearBlanks?: unknown;
}

export interface ContactValues {
  customId?: string;
  phoneNumber?: string;
  /** By column name, without the mobile number. Null clears. */
  cells: Fields;
  ignoredFields: string[];
}

const CUSTOM_ID = Symbol('Custom ID');
type Target = Column | typeof CUSTOM_ID;

const MOBILE_ALIAS = /^(mobile|cell|phone|(mobile|cell)phone)(number|no)?$/;

export function readCustomId(value: unknown, field = 'Custom ID'): string {
  const id = readName(value, field);
  if (id.length > LIMITS.customIdLength) {
    throw new InputError(
      field,
      `${show(id)} is not a usable ID. Map the record's ID, of up to ${LIMITS.customIdLength} characters.`,
    );
  }
  pathSegment(id, field);
  return id;
}

/** Rows with one ID end as one contact, so a stand-in that many rows share would merge people. */
function readRowId(value: unknown, field: string): string {
  const id = readCustomId(value, field);
  if (/^\d([.,]\d+)?E\+\d+$/i.test(id)) {
    throw new InputError(
      field,
      `${show(id)} has lost digits: the sheet turned it into a rounded number. Format the column as text and enter it again.`,
    );
  }
  if (isErrorText(id) || /^(n\/a|\p{Pd}+)$/iu.test(id)) {
    throw new InputError(
      field,
      `${show(id)} stands for a missing value. Give the record's ID, or leave it empty to match by number.`,
    );
  }
  return id;
}

export function readCell(
  value: unknown,
  column: Pick<Column, 'name' | 'type'>,
  defaultCountry?: unknown,
): CellValue {
  if (column.type === 'number') return readNumber(value, column.name);
  if (column.type === 'phone') return normalizePhone(value, { defaultCountry, field: column.name });
  if (typeof value === 'boolean') return String(value);
  // Dates and luxon DateTimes both give ISO 8601 here.
  const toJson = isRecord(value) ? value.toJSON : undefined;
  return readName(typeof toJson === 'function' ? toJson.call(value) : value, column.name);
}

/** Which column, if any, each key feeds. */
function matchKeys(
  keys: string[],
  columns: Column[],
  idField?: string,
  phoneField?: string,
): Map<Target, string> {
  const mobile = mobileColumn(columns);
  const sources = new Map<Target, string>();
  const assign = (target: Target, key: string): void => {
    const earlier = sources.get(target);
    if (earlier !== undefined) {
      const name = target === CUSTOM_ID ? 'Custom ID' : target.name;
      throw new InputError(
        name,
        `both "${earlier}" and "${key}" would fill this. Remove or rename one of them.`,
      );
    }
    sources.set(target, key);
  };

  const spare: string[] = [];
  for (const key of keys) {
    const folded = foldName(key);
    if (folded === foldName(idField ?? 'Custom ID')) assign(CUSTOM_ID, key);
    if (phoneField && folded === foldName(phoneField)) assign(mobile, key);
    const column = findColumn(columns, key);
    if (!column) spare.push(key);
    else if (column !== mobile || !phoneField) assign(column, key);
  }
  if (!phoneField && !sources.has(mobile)) {
    for (const key of spare) if (MOBILE_ALIAS.test(foldName(key))) assign(mobile, key);
  }
  for (const [target, field, label] of [
    [CUSTOM_ID, idField, 'Custom ID Field'],
    [mobile, phoneField, 'Phone Number Field'],
  ] as const) {
    if (field && !sources.has(target)) {
      throw new InputError(
        label,
        `this row has no field named ${show(field)}. Enter the field's name, not its value.`,
      );
    }
  }
  return sources;
}

/** Reads rows for one list. The rows of a run mostly share their keys, so matches are kept. */
export function contactRowReader(columns: Column[]): (row: ContactRow) => ContactValues {
  const mobile = mobileColumn(columns);
  const matches = new Map<string, { sources: Map<Target, string>; ignoredFields: string[] }>();

  return (row) => {
    const fields = row.fields ?? {};
    if (!isRecord(fields))
      throw new InputError('Fields', `expected column names with values, but got ${show(fields)}.`);
    // Opt-out marks are the service's to set; leaving them out is what keeps an opt-out in place.
    const keys = Object.keys(fields).filter((key) => !isMarkName(key));
    const idField = optional(row.customIdField, 'Custom ID Field', readName);
    const phoneField = optional(row.phoneField, 'Phone Number Field', readName);

    const shape = JSON.stringify([keys, idField, phoneField]);
    let match = matches.get(shape);
    if (!match) {
      const sources = matchKeys(keys, columns, idField, phoneField);
      const used = new Set(sources.values());
      match = { sources, ignoredFields: keys.filter((key) => !used.has(key)) };
      matches.set(shape, match);
    }
    const { sources, ignoredFields } = match;
    if (
      ignoredFields[0] !== undefined &&
      !readSwitch(row.ignoreUnknownFields, 'Ignore Unknown Fields')
    ) {
      throw new InputError(
        ignoredFields[0],
        `the list has no such column. ${listColumnNames(columns)}`,
      );
    }

    const valueFor = (target: Target): unknown => {
      const key = sources.get(target);
      return key === undefined ? undefined : fields[key];
    };
    const clearBlanks = readSwitch(row.clearBlanks, 'Clear Fields Left Blank');
    const cells = new Map<string, CellValue>();
    for (const column of columns) {
      const value = column === mobile ? undefined : valueFor(column);
      if (!isBlank(value)) cells.set(column.name, readCell(value, column, row.defaultCountry));
      else if (clearBlanks && value !== undefined) {
        if (column.isRequired)
          throw new InputError(
            column.name,
            "this column is required and can't be cleared. Give a value.",
          );
        cells.set(column.name, null);
      }
    }
    const phone = isBlank(row.phoneNumber) ? valueFor(mobile) : row.phoneNumber;
    return {
      customId: optional(
        isBlank(row.customId) ? valueFor(CUSTOM_ID) : row.customId,
        'Custom ID',
        readRowId,
      ),
      phoneNumber: optional(phone, mobile.name, (value, field) =>
        normalizePhone(value, { defaultCountry: row.defaultCountry, field }),
      ),
      cells: Object.fromEntries(cells),
      ignoredFields,
    };
  };
}
