import { InputError } from '../../errors';
import { findColumn, listColumnNames } from '../../input/column-names';
import { ifReadable, isBlank, readSwitch } from '../../input/values';
import { type Column, isMarkName, mobileColumn } from '../../model/column';
import type { CellValue, Fields } from '../../outputs/shape';
import type { Policy } from '../../run/policy';
import { brokenCell, readCell } from './cells';
import { readOptOut } from './consent';
import { isInside, type RecordField } from './fields';
import { expectSound, type Located, Locator, type RowSummary } from './locate';
import {
  CUSTOM_ID,
  dropInnerTies,
  expectNoTies,
  Mapper,
  type Mapping,
  type Target,
} from './mapping';
import { mentionsPhone } from './names';
import { listFields, whereNamedNumbersAre, whereNumbersAre, whyMisread } from './no-number';
import type { RecordNumber } from './number';
import { nameIn, nameNear, type PersonName } from './person-name';
import type { ContactRow } from './row';
import { unusedIdIn } from './unused-id';
import { consentDoubt } from './whose';
import { unwrap } from './wrapped';

export interface ContactValues extends RowSummary, Pick<Located, 'noId' | 'fault'> {
  /** The path of a field that looks like an ID, in a row that uses none. */
  unusedId?: string;
  number: RecordNumber;
  /** The field that the number came from, as the user or the record spells it. */
  phoneField?: string;
  /** What the record has in place of a number. It searches the whole record, so it is asked late. */
  whyNoNumber?: () => string | undefined;
  /** The person's name, whether or not it fills a column. Few rows need it, so it is asked late. */
  name: () => PersonName;
  /** Why the consent and the number may be two people's, and what would settle it. */
  consentDoubt?: string;
  /** Where the numbers are, in a record that has an ID and no field for the person's own number. */
  unusedNumbers?: string;
  /** By column name, without the mobile number. Null clears. */
  cells: Fields;
  /** By column name: why its value was left out. */
  broken?: Map<string, string>;
  ignoredFields: string[];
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
  private readonly locator: Locator;
  private readonly idColumn?: Column;
  /** The rows of a run mostly ignore the same fields, and then share one array. */
  private ignored: string[] = [];

  constructor(
    private readonly columns: Column[],
    policy: Policy,
    storedNumber: (customId?: string) => string | undefined,
  ) {
    this.mobile = mobileColumn(columns);
    this.mapper = new Mapper(columns, policy.has('takesSynonyms'));
    this.locator = new Locator(this.mapper, this.mobile, policy, storedNumber);
    this.idColumn = ifReadable(() => findColumn(columns, 'Custom ID'));
  }

  /** What the other rows need to know of this one. It costs far less than `read`. */
  summarise(row: ContactRow): RowSummary | undefined {
    return this.locator.locate(row);
  }

  /** Undefined for an empty row. */
  read(row: ContactRow): ContactValues | undefined {
    const located = this.locator.locate(row);
    if (!located) return undefined;
    const { customId, noId, consentField, record, idField, phoneField } = located;
    const number = this.locator.numberOf(row, located);
    expectSound(located);
    if (row.isBlankRecord && !customId && !number.phone) return undefined;

    const place = number.field ?? (phoneField?.person ? undefined : phoneField);
    const mapping = place
      ? this.mapper.around(place, located.mapping, record, phoneField !== undefined)
      : this.mapper.withoutOthers(located.mapping, idField);
    const values: ContactValues = {
      customId,
      noId,
      number,
      phoneField: number.field && (phoneField?.typed ?? number.field.path),
      name: () => ({ ...nameNear(record, place), ...nameInColumns(mapping) }),
      consentDoubt: consentDoubt(consentField, number),
      cells: {},
      ignoredFields: [],
      noConsent: located.noConsent ?? readOptOut(mapping.optOuts),
      consentField,
      fault: located.fault,
    };
    if (!number.phone) values.whyNoNumber = () => whyNoNumber(row, located);
    if (values.noConsent && !values.noConsent.isOptOut) return values;

    const misread = number.phone || customId ? undefined : whyMisread(record);
    if (misread) throw new InputError(this.mobile.name, misread, 'bad_number');
    // Naming the number's field settles the other ties too, so that is the refusal to give.
    if (mapping.ties && number.problem) throw number.problem;
    if (phoneField) values.broken = dropInnerTies(mapping, this.mobile);
    expectNoTies(mapping);
    const hasNumberField = place ?? mapping.numbers[0] ?? mapping.sources.get(this.mobile);
    if (customId && !hasNumberField && !number.phone && !number.problem && row.ignoreUnknownFields)
      values.unusedNumbers = whereNamedNumbersAre(record, row.defaultCountry);
    const mayNameId = !customId && isBlank(row.customIdField) && row.ignoreUnknownFields;
    if (mayNameId) values.unusedId = unusedIdIn(record, mapping.idLike, place);
    // A number field that is merely blank in this row is still the number column's.
    const numberPath = (place ?? mapping.numbers.find(({ value }) => isBlank(value)))?.path;
    values.ignoredFields = this.ignoredIn(row, mapping, [
      idField?.path,
      numberPath,
      consentField?.path,
    ]);
    this.readCells(row, mapping, values);
    return values;
  }

  /** `used` has the paths of the fields that gave the ID, the number and the consent. */
  private ignoredIn(row: ContactRow, mapping: Mapping, used: (string | undefined)[]): string[] {
    const { fields, sources, numbers, optOuts } = mapping;
    const taken = new Set([...used, ...optOuts.map(({ path }) => path)]);
    const overruledBy = (target: Target): unknown =>
      target === CUSTOM_ID ? row.customIdField : target === this.mobile && row.phoneField;
    for (const [target, { path }] of sources) if (!overruledBy(target)) taken.add(path);
    const inner = [...used, ...[...sources.values()].map(({ path }) => path)];
    const isPartlyUsed = ({ path, value }: RecordField): boolean =>
      typeof value === 'object' && inner.some((one) => one && isInside(one, path));
    const ignored = fields.filter(
      (field) => !taken.has(field.path) && !isMarkName(field.name) && !isPartlyUsed(field),
    );

    const dialCodes = (mapping.dialCodes ?? []).filter(({ name }) => mentionsPhone(name));
    const aboutNumber = new Set([...numbers, ...dialCodes].map(({ path }) => path));
    const unknown = ignored.find(({ path }) => !aboutNumber.has(path));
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

const nameInColumns = ({ sources }: Mapping): PersonName =>
  nameIn(
    [...sources].flatMap(([target, { value }]) =>
      target === CUSTOM_ID ? [] : { name: target.name, value },
    ),
  );
