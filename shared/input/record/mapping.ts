import { InputError } from '../../errors';
import { type Column, mobileColumn } from '../../model/column';
import { isMarkName } from '../../model/fields';
import { findColumn, foldName } from '../column-names';
import { isBlank, onlyValue } from '../values';
import { ownFields, type RecordField, type SourceRecord, topFields } from './fields';
import { meaningOf, type NumberKind, numberKindOf } from './names';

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
  isOptOut: boolean;
}

export interface NumberField extends RecordField {
  kind: NumberKind;
  /** At the top of the record, under a name such as `phone`: it can't be anything but the number. */
  isCertain: boolean;
}

export interface Mapping {
  fields: RecordField[];
  sources: Map<Target, RecordField>;
  /** The fields that may hold the number, if none is named like its column. */
  numbers: NumberField[];
  optOuts: RecordField[];
}

export const bothWouldFill = (name: string, a: RecordField, b: RecordField): string =>
  `both "${a.path}" and "${b.path}" would fill ${name}.`;

const isPlain = ({ value }: RecordField): boolean =>
  isBlank(value) || typeof onlyValue(value) !== 'object';

/** Which field of a record feeds which column of one list. */
export class Mapper {
  private readonly mobile: Column;
  private readonly roles = new Map<string, Role>();

  constructor(private readonly columns: Column[]) {
    this.mobile = mobileColumn(columns);
  }

  /**
   * A flat record, one whose number stands at the top, fills only the columns that its keys name:
   * stored workflows depend on that. Any other is searched more widely.
   */
  map(record: SourceRecord, hasOwnNumber: boolean): Mapping {
    const top = topFields(record);
    const flat = this.assign(top, false);
    const [certain, rival] = flat.numbers.filter(({ isCertain }) => isCertain);
    const number = flat.sources.get(this.mobile) ?? (rival ? undefined : certain);
    if (hasOwnNumber || (number && isPlain(number))) return flat;
    const wide = this.assign(ownFields(top), true);
    const hasNumber = wide.numbers.length > 0 || wide.sources.has(this.mobile);
    return hasNumber || ![...flat.sources.keys()].some((key) => key !== CUSTOM_ID) ? wide : flat;
  }

  private assign(fields: RecordField[], isWide: boolean): Mapping {
    const mapping: Mapping = { fields, sources: new Map(), numbers: [], optOuts: [] };
    // A field at the top beats one inside, and a column's own name beats a synonym.
    const rank = ({ path, name }: RecordField): number =>
      (path === name ? 0 : 2) + (this.roleOf(name).target ? 0 : 1);
    const ties = new Map<Target, RecordField>();

    for (const field of fields) {
      const role = this.roleOf(field.name);
      const target = role.target ?? (isWide ? role.likely : undefined);
      if (role.isOptOut) mapping.optOuts.push(field);
      if (role.number && !target) {
        // No spread: one that adds keys costs V8 400 bytes that it keeps, for every row.
        const { path, name, value } = field;
        const isCertain = role.isUsualNumberName && path === name;
        mapping.numbers.push({ path, name, value, kind: role.number, isCertain });
      }
      if (!target) continue;
      const earlier = mapping.sources.get(target);
      const lead = earlier ? rank(earlier) - rank(field) : 1;
      if (lead > 0 || (lead === 0 && isBlank(earlier?.value))) {
        mapping.sources.set(target, field);
        ties.delete(target);
      } else if (lead === 0 && !isBlank(field.value) && field.value !== earlier?.value) {
        ties.set(target, field);
      }
    }
    for (const [target, field] of ties) {
      const both = bothWouldFill('this', mapping.sources.get(target) ?? field, field);
      const name = target === CUSTOM_ID ? 'Custom ID' : target.name;
      throw new InputError(name, `${both} Remove or rename one of them.`);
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
      isOptOut: !column && OPT_OUT_NAME.test(folded),
    };
    this.roles.set(name, role);
    return role;
  }
}
