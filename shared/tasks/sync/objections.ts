import { InputError } from '../../errors';
import { phoneKey } from '../../model/keys';
import { addWarning } from '../report';
import { personKey, type Roster } from './roster';
import type { Draft, Entry, Survey } from './types';

const STILL_REACHED = 'This person is in the list, so campaigns will still reach them.';

/** The rows of one list that object to someone. A no holds for all of a person's rows, in any order. */
export class Objections {
  private readonly byId = new Map<string, Entry>();
  private readonly byPhone = new Map<string, Entry>();
  private readonly knowsField: boolean;

  constructor(
    { objecting, hasConsentField }: Survey,
    private readonly roster: Roster,
  ) {
    this.knowsField = hasConsentField;
    for (const entry of objecting) {
      const { customId, number } = entry.values;
      if (customId) this.byId.set(personKey(customId), entry);
      if (number.phone) this.byPhone.set(phoneKey(number.phone.number), entry);
    }
  }

  /** Settles a row that must not be saved, and tells whether it is one. */
  stops(entry: Entry, remove: (contact: Draft) => void): boolean {
    const { values, result } = entry;
    if (values.missing?.isInverted && !this.knowsField) {
      throw new InputError(
        'Consent Field',
        `no row has a field named "${values.missing.field}". Check the name. If your app leaves out an unticked box, use a field that is always there.`,
      );
    }
    const source = values.objection ? entry : this.against(entry);
    const objection = source?.values.objection;
    if (!source || !objection) return false;

    const contact = this.contactOf(entry);
    const isOptedOut = contact?.stored?.isUnsubscribed ?? false;
    if (contact && objection.kind === 'optOut') {
      const fix = 'Unsubscribe them on the SentlyPlus website, or delete the contact.';
      const problem = `${objection.reason} SentlyPlus lets no connector set that mark.`;
      if (!isOptedOut) addWarning(result, `${problem} ${STILL_REACHED} ${fix}`);
      return false;
    }
    const lead = source === entry ? '' : `Row ${source.result.row} has the same ID or number. `;
    result.status = 'skipped';
    result.reason = `${lead}${objection.reason}${contact ? '' : ' This person was not added.'}`;
    if (!contact) return true;

    const { customId, phoneNumber } = contact;
    Object.assign(result, { customId, phoneNumber, isUnsubscribed: isOptedOut });
    if (isOptedOut) result.reason += ' They opted out, and stay in the list as the record of that.';
    else if (this.contactOf(source) !== contact) addWarning(result, STILL_REACHED);
    else if (objection.removes && (!source.values.missing || this.knowsField)) remove(contact);
    else addWarning(result, `${STILL_REACHED} ${this.wayOut(source)}`);
    return true;
  }

  private wayOut({ values }: Entry): string {
    return values.objection?.removes === false && !values.missing
      ? 'To delete them, give a clear no and turn on Remove Contacts Without Consent.'
      : 'Check the name in Consent Field.';
  }

  private against({ values: { customId, number } }: Entry): Entry | undefined {
    if (this.byId.size + this.byPhone.size === 0) return undefined;
    const byId = customId === undefined ? undefined : this.byId.get(personKey(customId));
    return byId ?? (number.phone && this.byPhone.get(phoneKey(number.phone.number)));
  }

  /** Two people can share a number, and the one who has the contact is not this row's to remove. */
  private contactOf({ values: { customId, number } }: Entry): Draft | undefined {
    const byPhone = this.roster.withNumber(number.phone?.number);
    const isOther = customId !== undefined && byPhone && this.roster.isSomeoneElse(byPhone);
    const contact = this.roster.withId(customId) ?? (isOther ? undefined : byPhone);
    return contact?.stored ? contact : undefined;
  }
}
