import { InputError, onCode } from '../errors';
import { NO_SUCH } from '../errors/codes';
import { customIdKey, plainId } from '../input/custom-id';
import { hasOtherSpellings, idKey, isGuid, phoneKey, spellingKey } from '../model/keys';
import type { Contact } from '../resources/contacts';
import { warn } from '../run/ledger';
import type { Run } from '../run/run';
import { describe, type Draft, type SyncResult } from './draft';
import type { ContactValues } from './record/contact-row';
import { nameIn, namesDiffer } from './record/person-name';

const NO_CELLS = Object.freeze({});

/** Who is in a list, by Custom ID and by number, as the rows so far leave it. */
export class ContactBook {
  /** The IDs that look generated, but that rows name. */
  readonly namedIds = new Set<string>();
  private readonly byId = new Map<string, Draft>();
  private readonly byPhone = new Map<string, Draft>();

  constructor(
    readonly listId: string,
    private readonly mobileColumn: string,
    contacts: Contact[],
  ) {
    for (const stored of contacts) this.add(stored.customId, stored.phoneNumber, stored);
  }

  /** A list may hold both 1001 and '1001. Each spelling then finds its own. */
  withId(customId?: string): Draft | undefined {
    if (customId === undefined) return undefined;
    return this.byId.get(idKey(customId)) ?? this.byId.get(customIdKey(customId));
  }

  withNumber(phoneNumber?: string): Draft | undefined {
    return phoneNumber === undefined ? undefined : this.byPhone.get(phoneKey(phoneNumber));
  }

  /** Whoever the rows give the stored number of this list's contact to. */
  takerOf(contact: Draft): Draft | undefined {
    const holder = this.withNumber(contact.stored?.phoneNumber);
    return contact.listId === this.listId && holder !== contact ? holder : undefined;
  }

  hasOtherName({ stored }: Draft, row: ContactValues): boolean {
    const cells = Object.entries(stored?.fields ?? {}).map(([name, value]) => ({ name, value }));
    return namesDiffer(row.name(), nameIn(cells));
  }

  /** A generated ID says nothing about who this is; an ID from the CRM says it is someone else. */
  isSomeoneElse({ customId }: Draft): boolean {
    return !isGuid(customId) || this.namedIds.has(idKey(customId));
  }

  /** Two people can share a number, and the one who has the contact is not this row's to remove. */
  contactOf({ customId, number }: ContactValues): Draft | undefined {
    const byPhone = this.withNumber(number.phone?.number);
    const isOther = customId !== undefined && byPhone && this.isSomeoneElse(byPhone);
    const contact = this.withId(customId) ?? (isOther ? undefined : byPhone);
    return contact?.stored ? contact : undefined;
  }

  /** The contact that a row is about. Throws when its ID and its number name different people. */
  match(
    customId: string | undefined,
    phoneNumber: string | undefined,
    result: SyncResult,
  ): Draft | undefined {
    const [byId, byPhone] = [this.withId(customId), this.withNumber(phoneNumber)];
    if (!byPhone || byPhone === byId || customId === undefined) return byId ?? byPhone;
    if (byId) {
      throw new InputError(
        'Custom ID',
        `the ID belongs to contact ${describe(byId)}, but ${phoneNumber} belongs to contact ${describe(byPhone)}. Correct the row, or delete one of the two.`,
        'already_exists',
      );
    }
    if (this.isSomeoneElse(byPhone)) {
      throw new InputError(
        this.mobileColumn,
        `this row is "${customId}", but its number belongs to contact ${describe(byPhone)}. A list holds a number once: correct the row, or delete that contact.`,
        'already_exists',
      );
    }
    if (byPhone.stored) {
      warn(
        result,
        'value_kept',
        `Matched by phone number. SentlyPlus can't change a Custom ID, so this contact keeps "${byPhone.customId}".`,
      );
    } else {
      byPhone.customId = plainId(customId);
      for (const earlier of byPhone.results) earlier.customId = byPhone.customId;
    }
    // Later rows find the contact by this ID, and a row with another ID is someone else.
    this.byId.set(customIdKey(customId), byPhone);
    this.namedIds.add(idKey(byPhone.customId));
    return byPhone;
  }

  add(customId: string, phoneNumber: string, stored?: Contact): Draft {
    const { listId, mobileColumn } = this;
    const draft: Draft = {
      listId,
      customId,
      stored,
      phoneNumber,
      mobileColumn,
      cells: NO_CELLS,
      results: [],
    };
    this.byId.set(idKey(customId), draft);
    if (!this.byId.has(customIdKey(customId))) this.byId.set(customIdKey(customId), draft);
    // A list may hold a number twice, once with a stray 0. The other contact then has it.
    const key = phoneKey(phoneNumber);
    if (!this.byPhone.has(key) || key === spellingKey(phoneNumber)) this.byPhone.set(key, draft);
    return draft;
  }

  renumber(draft: Draft, phoneNumber: string): void {
    // An unsubscribed number stays taken, or a later row could add it again as subscribed.
    if (!draft.stored?.isUnsubscribed && this.withNumber(draft.phoneNumber) === draft)
      this.byPhone.delete(phoneKey(draft.phoneNumber));
    this.byPhone.set(phoneKey(phoneNumber), draft);
    draft.phoneNumber = phoneNumber;
  }
}

/**
 * The contacts that a lone row could be about. With `avoidsScan` the list is not searched for the
 * row's number: if a contact has it, the service refuses the write, and the caller tries again.
 */
export async function contactsOfRow(
  { lookups, dryRun }: Run,
  listId: string,
  { customId, noConsent, number }: ContactValues,
  avoidsScan: boolean,
): Promise<Contact[]> {
  const phoneNumber = number.phone?.number;
  const byId =
    customId === undefined
      ? []
      : await lookups
          .contactByAnySpelling(listId, customId)
          .then((found) => [found], onCode([NO_SUCH.contact], []));
  if (phoneNumber === undefined || byId[0]?.phoneNumber === phoneNumber) return byId;
  if (avoidsScan && !dryRun && !noConsent && !hasOtherSpellings(phoneNumber)) return byId;
  const byPhone = await lookups.contactByPhone(listId, phoneNumber);
  return !byPhone || byPhone.customId === byId[0]?.customId ? byId : [...byId, byPhone];
}
