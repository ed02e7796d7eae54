import { type ContactRow, EMPTY_MAPPING, isBlank } from 'sentlyplus-core/hosted';

const NAME = 'Consent';

/** A Zap has no record to look a field up in: the user maps its value. */
export const withConsent = (row: ContactRow): ContactRow => ({
  ...row,
  consentField: isBlank(row.consentField) ? undefined : NAME,
  record: { [NAME]: row.consentField === EMPTY_MAPPING ? null : row.consentField },
});
