import { InputError } from '../../errors';
import { findColumn, foldName } from '../../input/column-names';
import { isNameColumn, meaningOf } from '../../input/field-names';
import { isBlank, onlyValue } from '../../input/values';
import { type Column, isMarkName, mobileColumn } from '../../model/column';
import { fieldsBeside, groupAround, withPrefix, withSuffix } from './beside';
import { saysFalse } from './cells';
import { isInside, ownFields, type RecordField, type SourceRecord, topFields } from './fields';
import { type NumberKind, numberKindOf, prefixOf, type Suffix, suffixOf } from './names';
import { digitsOf, mayBeDialCode, TELLING_DIGITS } from './number';
import { holdsId, idLikeness } from './unused-id';
import { unwrap } from './wrapped';

export const CUSTOM_ID = Symbol('Custom ID');
export type Target = Column | typeof CUSTOM_ID;

const USUAL_NUMBER_NAME = /^(mobile|cell|phone|(mobile|cell)phone)(number|no)?$/;
const OPT_OUT_NAME = /^(is)?(sms)?(unsubscribed|optedout)$/;

/** What a field's name says. */
interface Role {
  target?: Target;
  /** The column that it means, though it is spelt otherwise. */
  likely?: Column;
  number?: NumberKind;
  isUsualNumberName: boolean;
  isNameOrNumber: boolean;
  isOptOut: boolean;
  mayBeDialCode: boolean;
  idLikeness: number;
  /** For a number's field: what the fields beside it may start with. */
  prefix: string;
  suffix?: Suffix;
}

export interface NumberField extends RecordField {
  kind: NumberKind;
  /** At the top of the record, under a name such as `phone`: it can't be anything but the number. */
  isCertain: boolean;
}

export interface Mapping {
  fields: RecordField[];
  sources: Map<Target, RecordField>;
  /** For a column that two fields would fill with different values: the second of those fields. */
  ties?: Map<Target, RecordField>;
  /** The fields that may hold the number, besides the source of its column. */
  numbers: NumberField[];
  optOuts: RecordField[];
  dialCodes?: RecordField[];
  /** The field that looks most like the person's ID. */
  idLike?: RecordField;
}

export const bothWouldFill = (name: string, a: RecordField, b: RecordField): string =>
  `both "${a.path}" and "${b.path}" would fill ${name}.`;

export function expectNoTies({ sources, ties }: Mapping): void {
  for (const [target, field] of ties ?? []) {
    const both = bothWouldFill('this', sources.get(target) ?? field, field);
    const name = target === CUSTOM_ID ? 'Custom ID' : target.name;
    throw new InputError(name, `${both} Remove or rename one of them.`);
  }
}

/**
 * For a row that names its number's field. A user can't rename inner fields, so a column that two
 * of them claim is left alone. Gives why, by column.
 */
export function dropInnerTies(
  { sources, ties }: Mapping,
  mobile: Column,
): Map<string, string> | undefined {
  if (!ties) return undefined;
  ties.delete(mobile);
  const dropped = new Map<string, string>();
  for (const [target, field] of ties) {
    if (target === CUSTOM_ID || field.path === field.name) continue;
    dropped.set(target.name, bothWouldFill('it', sources.get(target) ?? field, field));
    sources.delete(target);
    ties.delete(target);
  }
  return dropped;
}

const isPlain = ({ value }: RecordField): boolean =>
  isBlank(value) || typeof onlyValue(value) !== 'object';

/** Which field of a record feeds which column of one list. */
export class Mapper {
  private readonly mobile: Column;
  private readonly roles = new Map<string, Role>();

  /** `takesSynonyms`: in a flat record too, `given_name` fills First Name. */
  constructor(
    private readonly columns: Column[],
    private readonly takesSynonyms: boolean,
  ) {
    this.mobile = mobileColumn(columns);
  }

  /**
   * A record whose number stands at the top fills columns from its top keys alone, which
   * saved workflows depend on. In any other, the groups that wrap its fields are read too.
   */
  map(record: SourceRecord, hasOwnNumber: boolean): Mapping {
    const top = topFields(record);
    const flat = this.assign(top, this.takesSynonyms);
    const [certain, rival] = flat.numbers.filter(({ isCertain }) => isCertain);
    const number = flat.sources.get(this.mobile) ?? (rival ? undefined : certain);
    if (hasOwnNumber || (number && isPlain(number))) return flat;
    const wide = this.assign(ownFields(top), true);
    const hasNumber = wide.numbers.length > 0 || wide.sources.has(this.mobile);
    const namesColumn = top.some(({ name }) => typeof this.roleOf(name).target === 'object');
    return hasNumber || !namesColumn ? wide : flat;
  }

  /** Once the number's place is known, the fields beside it fill the columns. */
  around(number: RecordField, mapping: Mapping, record: SourceRecord, isNamed: boolean): Mapping {
    const { prefix } = this.roleOf(number.name);
    const suffix = isNamed ? this.roleOf(number.name).suffix : undefined;
    // In a mere wrapper, such as `properties`, the number stands beside all of the record's fields.
    const isWrapped =
      number.path === number.name ||
      mapping.fields.some(({ path, person }) => path === number.path && !person);
    const fillsFromGroup = !isWrapped || (isNamed && mapping.ties !== undefined);
    if (!prefix && !suffix && !fillsFromGroup && !mapping.numbers.some(({ person }) => person))
      return mapping;
    const top = topFields(record);
    const group = groupAround(number.path, top);
    const beside = fieldsBeside(group);
    const result = this.withoutOthers(mapping, number);
    if (fillsFromGroup && group !== top) this.fill(result, beside, true);
    if (suffix) this.fill(result, withSuffix(beside, prefix, suffix), false);
    if (prefix) this.fill(result, withPrefix(beside, prefix), false);
    return result;
  }

  /**
   * Leaves out each group such as `contact` that has a different number, as it is another person.
   * `anchor` is the field that gave the row's number, or else its ID.
   */
  withoutOthers(mapping: Mapping, anchor?: RecordField): Mapping {
    const lastDigits = (field?: RecordField): string =>
      field ? digitsOf(unwrap(field.value)).slice(-TELLING_DIGITS) : '';
    const ownDigits = lastDigits(anchor);
    const others = new Set(
      [...mapping.numbers, mapping.sources.get(this.mobile)].flatMap((field) => {
        if (!field?.person || isInside(anchor?.path ?? '', field.person)) return [];
        const digits = lastDigits(field);
        return digits.length === TELLING_DIGITS && digits !== ownDigits ? field.person : [];
      }),
    );
    if (others.size === 0) return mapping;
    const own = mapping.fields.filter(({ person }) => !person || !others.has(person));
    return Object.assign(this.assign(own, true), { fields: mapping.fields });
  }

  /** Gives these fields to the columns that have no value yet. With `namesWin`, they also replace a person's name. */
  private fill(mapping: Mapping, fields: RecordField[], namesWin: boolean): void {
    const near = this.assign(fields, true);
    for (const [target, field] of near.sources) {
      if (target === CUSTOM_ID || target === this.mobile) continue;
      const earlier = mapping.sources.get(target);
      const isOpen = !earlier || isBlank(earlier.value) || mapping.ties?.has(target);
      const wins = namesWin && isNameColumn(target.name) && !isBlank(field.value);
      if (!(isOpen || wins) || near.ties?.has(target)) continue;
      mapping.sources.set(target, field);
      mapping.ties?.delete(target);
    }
    mapping.optOuts.push(...near.optOuts);
    if (near.idLike && this.isLikelierId(near.idLike, mapping)) {
      const { path } = near.idLike;
      mapping.idLike = fields.find((field) => field.path === path);
    }
  }

  /** The fields in the group around a number that may give its country. */
  dialCodesAround(number: RecordField, record: SourceRecord): RecordField[] {
    const group = groupAround(number.path, topFields(record));
    return group.filter(({ name }) => this.roleOf(name).mayBeDialCode);
  }

  private isLikelierId(field: RecordField, { idLike }: Mapping): boolean {
    const toBeat = idLike ? this.roleOf(idLike.name).idLikeness : 0;
    return this.roleOf(field.name).idLikeness > toBeat && holdsId(field);
  }

  private assign(fields: RecordField[], takesSynonyms: boolean): Mapping {
    const mapping: Mapping = { fields, sources: new Map(), numbers: [], optOuts: [] };
    // A field at the top beats one inside, and a column's own name beats a synonym.
    const rank = ({ path, name }: RecordField): number =>
      (path === name ? 0 : 2) + (this.roleOf(name).target ? 0 : 1);
    const noteNumber = ({ path, name, value, person }: RecordField): void => {
      const { number: kind = 'mobile', isUsualNumberName } = this.roleOf(name);
      const isCertain = isUsualNumberName && path === name;
      // Written out, as a spread here makes V8 keep 400 more bytes for every row.
      mapping.numbers.push({ path, name, value, person, kind, isCertain });
    };

    for (const given of fields) {
      const role = this.roleOf(given.name);
      const isEmpty = role.isNameOrNumber && saysFalse(unwrap(given.value));
      const field = isEmpty ? { ...given, value: null } : given;
      const target = role.target ?? (takesSynonyms ? role.likely : undefined);
      if (role.isOptOut) mapping.optOuts.push(field);
      if (role.mayBeDialCode) (mapping.dialCodes ??= []).push(field);
      if (role.idLikeness > 0 && this.isLikelierId(field, mapping)) mapping.idLike = field;
      if (role.number && !target) noteNumber(field);
      if (!target) continue;
      const earlier = mapping.sources.get(target);
      const lead = earlier ? rank(earlier) - rank(field) : 1;
      const wins = lead > 0 || (lead === 0 && isBlank(earlier?.value));
      if (wins) {
        mapping.sources.set(target, field);
        mapping.ties?.delete(target);
      } else if (lead === 0 && !isBlank(field.value) && field.value !== earlier?.value) {
        (mapping.ties ??= new Map()).set(target, field);
      }
      const loser = wins ? earlier : field;
      if (loser && target === this.mobile && loser.path !== loser.name) noteNumber(loser);
    }
    return mapping;
  }

  private roleOf(name: string): Role {
    const known = this.roles.get(name);
    if (known) return known;
    const [folded, meaning] = [foldName(name), meaningOf(name)];
    // Opt-out marks are the service's to set; never writing one is what keeps an opt-out in place.
    const column = isMarkName(name) ? undefined : findColumn(this.columns, name);
    const number = numberKindOf(name);
    const [likely, rival] = this.columns.filter((other) => meaningOf(other.name) === meaning);
    const role: Role = {
      target: folded === 'customid' ? CUSTOM_ID : column,
      likely: meaning && !number && !rival ? likely : undefined,
      number,
      isUsualNumberName: USUAL_NUMBER_NAME.test(folded),
      isNameOrNumber: number !== undefined || column?.type === 'phone' || meaning.endsWith('name'),
      isOptOut: !column && OPT_OUT_NAME.test(folded),
      mayBeDialCode: mayBeDialCode(name),
      idLikeness: idLikeness(name),
      prefix: prefixOf(name),
      suffix: suffixOf(name),
    };
    this.roles.set(name, role);
    return role;
  }
}
