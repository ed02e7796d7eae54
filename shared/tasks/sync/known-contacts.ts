import { onCode } from '../../errors';
import { NO_SUCH } from '../../errors/codes';
import type { ContactValues } from './record/contact-row';
import { hasOtherSpellings } from '../../model/keys';
import type { Contact } from '../../resources/contacts';
import type { Run } from '../run';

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
