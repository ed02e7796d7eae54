import { type ContactRow, EMPTY_MAPPING, isBlank } from 'sentlyplus-core/hosted';
import type { Values } from '../common/input';

const NAME = 'Consent';

/** A Zap has no record to look a field up in: the user maps its value. */
export const consentOf = (values: Values, mapped: unknown): Partial<ContactRow> => ({
  consentField: isBlank(mapped) ? undefined : NAME,
  record: { [NAME]: mapped === EMPTY_MAPPING ? null : mapped },
  invertConsent: values.invertConsent,
  removeWithoutConsent: values.removeWithoutConsent,
});
