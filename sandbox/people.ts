import type { Crm, CrmRecord } from './crm';

/** The pretend CRM's table that the sync example reads. */
export const PEOPLE = 'people';

/** A button beside a person on the sandbox's page. */
export interface ConsentClick {
  action: 'setConsent';
  person: unknown;
  consent: 'yes' | 'no';
}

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

export const isConsentClick = (click: { action?: string }): click is ConsentClick =>
  click.action === 'setConsent';

/** False when the person is gone. */
export function setConsent(crm: Crm, { person, consent }: ConsentClick): boolean {
  const record = crm.find(PEOPLE, person);
  if (record) record.sms_consent = consent;
  return record !== undefined;
}

export const consentButtons = ({
  id,
  sms_consent,
}: CrmRecord): (ConsentClick & { label: string })[] => [
  sms_consent === 'yes'
    ? { label: 'Withdraw consent', action: 'setConsent', person: id, consent: 'no' }
    : { label: 'Give consent', action: 'setConsent', person: id, consent: 'yes' },
];
