import type { Crm } from './crm';

/** The pretend CRM's table that the sync example reads. */
export const PEOPLE = 'people';

/** One of each kind: already in the list, new, without consent, and with half a number. */
export function addSamplePeople(crm: Crm): void {
  for (const [id, first_name, last_name, mobile, sms_consent] of [
    ['crm-1', 'Alex', 'Rivera', '+61491570156', 'yes'],
    ['crm-7', 'Kim', 'Okafor', '0491 570 158', 'yes'],
    ['crm-8', 'Lee', 'Tanaka', '0491 570 159', 'no'],
    ['crm-9', 'Sam', 'Novak', '0491 570', 'yes'],
  ]) {
    crm.save(PEOPLE, { id, first_name, last_name, mobile, sms_consent });
  }
}
