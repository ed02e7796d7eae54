import { onCode } from '../../errors';
import { NO_SUCH } from '../../errors/codes';
import type { ContactValues } from '../../input/record/contact-row';
import { hasOtherSpellings } from '../../model/keys';
import type { Contact } from '../../resources/contacts';
import type { Run } from '../run';

/**
 * The contacts that a lone row could be about. `isHopeful` spares the scan for its number, where a
 * write that the service refuses would show that the number is taken.
 */
export async function contactsOfRow(
  { lookups, dryRun }: Run,
  listId: string,
  { customId, objection, number }: ContactValues,
  isHopeful: boolean,
): Promise<Contact[]> {
  const phoneNumber = number.phone?.number;
  const byId =
    customId === undefined
      ? []
      : await lookups
          .contactByAnySpelling(listId, customId)
          .then((found) => [found], onCode([NO_SUCH.contact], []));
  if (phoneNumber === undefined || byId[0]?.phoneNumber === phoneNumber) return byId;
  if (isHopeful && !dryRun && !objection && !hasOtherSpellings(phoneNumber)) return byId;
  const byPhone = await lookups.contactByPhone(listId, phoneNumber);
  return !byPhone || byPhone.customId === byId[0]?.customId ? byId : [...byId, byPhone];
}
