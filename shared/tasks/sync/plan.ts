import { randomUUID } from 'node:crypto';
import { InputError } from '../../errors';
import { plainId } from '../../input/custom-id';
import { isLandline, mayBeMobileNumber } from '../../input/phone';
import type { ContactValues } from '../../input/record/contact-row';
import { type Column, mobileColumn } from '../../model/column';
import type { CellValue } from '../../model/fields';
import { phoneKey } from '../../model/keys';
import type { Contact } from '../../resources/contacts';
import { addWarning } from '../report';
import { describe, holds, storedValue } from './draft';
import { Objections } from './objections';
import { Roster } from './roster';
import type { Draft, Entry, Survey, SyncMode, SyncResult } from './types';

/** Plays one list's rows against its contacts in memory, so that repeated rows end as one contact. */
export class SyncPlan {
  /** The contacts that some row concerns. */
  readonly drafts: Draft[] = [];
  readonly roster: Roster;
  private readonly objections: Objections;
  private readonly columns: Column[];
  private readonly mobile: string;

  constructor(
    private readonly options: { mode: SyncMode; dryRun?: boolean },
    { listId, columns, contacts }: { listId: string; columns: Column[]; contacts: Contact[] },
    survey: Survey,
  ) {
    this.columns = columns;
    this.mobile = mobileColumn(columns).name;
    this.roster = new Roster(listId, this.mobile, contacts, survey.namedIds);
    this.objections = new Objections(survey, this.roster);
  }

  /** Throws, with the plan unchanged, when the row has to be rejected. */
  apply(entry: Entry): void {
    const { values, result } = entry;
    if (this.objections.stops(entry, (contact) => this.remove(contact, result))) return;
    const phoneNumber = this.numberToSave(entry);
    const match = this.roster.match(values.customId, phoneNumber, result);
    if (match?.stored && this.options.mode === 'create') {
      throw new InputError(
        'Contact',
        `${describe(match)} is already in the list. Use Create or Update to change it.`,
      );
    }
    const draft = match ?? this.create(values);
    for (const [name, why] of values.broken ?? [])
      addWarning(result, `${name} was ${match ? 'kept as it is' : 'left empty'}: ${why}`);

    const { cells } = values;
    this.change(draft, phoneNumber ? { [this.mobile]: phoneNumber, ...cells } : cells, result);
    if (phoneNumber && phoneNumber !== draft.phoneNumber) this.roster.renumber(draft, phoneNumber);
    if (!match) result.status = 'created';
    else result.status = result.changedFields.length > 0 ? 'updated' : 'unchanged';
    result.customId = draft.customId;
    result.phoneNumber = draft.phoneNumber;
    result.isUnsubscribed = draft.stored?.isUnsubscribed ?? false;
    this.note(draft, result);
  }

  /** A contact that is known by its ID keeps its number, unless the row has one that is as good. */
  private numberToSave({ values: { customId, number }, result }: Entry): string | undefined {
    const { phone, path, problem, isSecondBest, warning } = number;
    const known = this.roster.withId(customId);
    if (warning) addWarning(result, warning);
    if (known && problem) addWarning(result, `The stored number was kept. ${problem.message}`);
    if (!phone || (known && phoneKey(known.phoneNumber) === phoneKey(phone.number)))
      return phone?.number;

    let doubt = isSecondBest && `is from "${path}"; set Phone Number Field to use that`;
    if (isLandline(phone) && (!known || mayBeMobileNumber(known.phoneNumber)))
      doubt = 'is a landline, which may not receive texts';
    if (!doubt) return phone.number;
    if (known) addWarning(result, `The stored number was kept: ${phone.number} ${doubt}.`);
    else if (isLandline(phone)) addWarning(result, `${phone.number} ${doubt}.`);
    return known ? undefined : phone.number;
  }

  private change(draft: Draft, given: Draft['cells'], result: SyncResult): void {
    const current = (name: string): CellValue | undefined =>
      Object.hasOwn(draft.cells, name) ? draft.cells[name] : storedValue(draft, name);
    const changes = Object.entries(given).filter((cell) => !holds(draft, cell, current(cell[0])));
    if (changes.length === 0) return;
    result.changedFields = changes.map(([name]) => name);
    if (this.options.dryRun)
      result.changes = changes.map(([field, to]) => ({ field, from: current(field) ?? null, to }));
    draft.cells = Object.fromEntries([...Object.entries(draft.cells), ...changes]);
  }

  private create({ customId, number, cells, broken }: ContactValues): Draft {
    const phoneNumber = number.phone?.number;
    if (this.options.mode === 'update' && (customId ?? phoneNumber)) {
      throw new InputError(
        'Contact',
        `"${customId ?? phoneNumber}" is not in the list. Check it, or use Create or Update.`,
      );
    }
    if (!phoneNumber) {
      const lead = customId
        ? `"${customId}" is not in the list yet, and a new contact needs a number`
        : 'this is empty';
      const fix = 'Map the field that holds the mobile number.';
      throw number.problem ?? number.whyNone?.() ?? new InputError(this.mobile, `${lead}. ${fix}`);
    }
    const missing = this.columns.find(
      ({ name, isRequired, defaultValue }) =>
        isRequired && defaultValue === null && name !== this.mobile && !Object.hasOwn(cells, name),
    );
    if (missing) {
      const problem = 'this column is required for a new contact. Give a value.';
      throw new InputError(missing.name, broken?.get(missing.name) ?? problem);
    }
    // An ID of our own lets us ask afterwards whether this very contact was saved.
    return this.roster.add(customId ? plainId(customId) : randomUUID(), phoneNumber);
  }

  private remove(contact: Draft, result: SyncResult): void {
    contact.isRemoved = true;
    result.status = 'removed';
    this.note(contact, result);
  }

  private note(draft: Draft, result: SyncResult): void {
    // A literal, as a first push would reserve room for 17 results with each of a list's contacts.
    if (draft.results.length > 0) draft.results.push(result);
    else this.drafts.push(Object.assign(draft, { results: [result] }));
  }
}
