import { randomUUID } from 'node:crypto';
import { InputError } from '../../errors';
import type { ContactValues } from '../../input/contact-row';
import { type Column, mobileColumn } from '../../model/column';
import type { Contact } from '../../resources/contacts';
import { idKey, isGuid, phoneKey } from '../../model/keys';
import type { CellValue } from '../../model/fields';
import type { Draft, SyncMode, SyncResult } from './types';

const NO_CELLS = Object.freeze({});

const sameValue = (a: CellValue | undefined, b: CellValue | undefined): boolean =>
  String(a ?? '').trim() === String(b ?? '').trim();

const storedValue = ({ stored, mobileColumn }: Draft, name: string): CellValue | undefined => {
  if (name === mobileColumn) return stored && `+${phoneKey(stored.phoneNumber)}`;
  return stored && Object.hasOwn(stored.fields, name) ? stored.fields[name] : undefined;
};

/** What has to be written for this contact. */
export const changesOf = (draft: Draft): [string, CellValue][] =>
  Object.entries(draft.cells).filter(
    ([name, value]) => !sameValue(value, storedValue(draft, name)),
  );

const describe = ({ customId, phoneNumber }: Draft): string => `"${customId}" (${phoneNumber})`;

/** Plays rows against a list's contacts in memory, so that repeated rows end as one contact. */
export class SyncPlan {
  /** The contacts that some row concerns. */
  readonly drafts: Draft[] = [];
  private readonly byId = new Map<string, Draft>();
  private readonly byPhone = new Map<string, Draft>();
  private readonly mobile: string;

  constructor(
    private readonly mode: SyncMode,
    private readonly listId: string,
    private readonly columns: Column[],
    contacts: Contact[],
    /** The Custom IDs that rows of this run name. */
    private readonly namedIds: Set<string>,
  ) {
    this.mobile = mobileColumn(columns).name;
    for (const stored of contacts) this.index(stored.customId, stored.phoneNumber, stored);
  }

  /** Throws, with the plan unchanged, when the row has to be rejected. */
  apply(values: ContactValues, result: SyncResult): void {
    const match = this.match(values, result);
    if (match?.stored && this.mode === 'create') {
      throw new InputError(
        'Contact',
        `${describe(match)} is already in the list. Use Create or Update to change it.`,
      );
    }
    const draft = match ?? this.create(values);
    const { phoneNumber, cells } = values;
    const current = (name: string): CellValue | undefined =>
      Object.hasOwn(draft.cells, name) ? draft.cells[name] : storedValue(draft, name);
    const given = Object.entries(phoneNumber ? { [this.mobile]: phoneNumber, ...cells } : cells);
    const changes = given.filter(([name, value]) => !sameValue(value, current(name)));
    if (changes.length > 0) {
      result.changedFields = changes.map(([name]) => name);
      draft.cells = Object.fromEntries([...Object.entries(draft.cells), ...changes]);
    }
    if (phoneNumber && phoneNumber !== draft.phoneNumber) this.renumber(draft, phoneNumber);

    if (!match) result.status = 'created';
    else result.status = result.changedFields.length > 0 ? 'updated' : 'unchanged';
    result.customId = draft.customId;
    result.phoneNumber = draft.phoneNumber;
    result.isUnsubscribed = draft.stored?.isUnsubscribed ?? false;
    // A literal, as a first push would reserve room for 17 results with each of a list's contacts.
    if (draft.results.length > 0) draft.results.push(result);
    else this.drafts.push(Object.assign(draft, { results: [result] }));
  }

  private match({ customId, phoneNumber }: ContactValues, result: SyncResult): Draft | undefined {
    const byId = customId === undefined ? undefined : this.byId.get(idKey(customId));
    const byPhone = phoneNumber === undefined ? undefined : this.byPhone.get(phoneKey(phoneNumber));
    if (!byPhone || byPhone === byId || customId === undefined) return byId ?? byPhone;
    if (byId) {
      throw new InputError(
        'Custom ID',
        `the ID belongs to contact ${describe(byId)}, but ${phoneNumber} belongs to contact ${describe(byPhone)}. Correct the row, or delete one of the two.`,
      );
    }
    // A generated ID says nothing about who this is; an ID from the CRM says it is someone else.
    if (!isGuid(byPhone.customId) || this.namedIds.has(idKey(byPhone.customId))) {
      throw new InputError(
        this.mobile,
        `this row is "${customId}", but its number belongs to contact ${describe(byPhone)}. A list holds a number once: correct the row, or delete that contact.`,
      );
    }
    if (byPhone.stored) {
      result.warning = `Matched by phone number. SentlyPlus can't change a Custom ID, so this contact keeps "${byPhone.customId}".`;
    } else {
      byPhone.customId = customId;
      for (const earlier of byPhone.results) earlier.customId = customId;
    }
    // From here on the contact answers to this ID, and no other ID may claim it.
    this.byId.set(idKey(customId), byPhone);
    this.namedIds.add(idKey(byPhone.customId));
    return byPhone;
  }

  private create({ customId, phoneNumber, cells }: ContactValues): Draft {
    if (this.mode === 'update' && (customId ?? phoneNumber)) {
      throw new InputError(
        'Contact',
        `"${customId ?? phoneNumber}" is not in the list. Check it, or use Create or Update.`,
      );
    }
    if (!phoneNumber) {
      const lead = customId
        ? `"${customId}" is not in the list yet, and a new contact needs a number`
        : 'this is empty';
      throw new InputError(this.mobile, `${lead}. Map the field that holds the mobile number.`);
    }
    const missing = this.columns.find(
      ({ name, isRequired, defaultValue }) =>
        isRequired && defaultValue === null && name !== this.mobile && !Object.hasOwn(cells, name),
    );
    if (missing)
      throw new InputError(
        missing.name,
        'this column is required for a new contact. Give a value.',
      );
    // An ID of our own lets us ask afterwards whether this very contact was saved.
    return this.index(customId ?? randomUUID(), phoneNumber);
  }

  private index(customId: string, phoneNumber: string, stored?: Contact): Draft {
    const { listId, mobile } = this;
    const draft: Draft = {
      listId,
      customId,
      stored,
      phoneNumber,
      mobileColumn: mobile,
      cells: NO_CELLS,
      results: [],
    };
    this.byId.set(idKey(customId), draft);
    this.byPhone.set(phoneKey(phoneNumber), draft);
    return draft;
  }

  private renumber(draft: Draft, phoneNumber: string): void {
    // An unsubscribed number stays taken, or a later row could add it again as subscribed.
    if (!draft.stored?.isUnsubscribed) this.byPhone.delete(phoneKey(draft.phoneNumber));
    this.byPhone.set(phoneKey(phoneNumber), draft);
    draft.phoneNumber = phoneNumber;
  }
}
