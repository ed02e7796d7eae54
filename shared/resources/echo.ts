import { MismatchError } from '../http/errors';

const comparable = (value: unknown): string =>
  String(value ?? '')
    .replaceAll('\r\n', '\n')
    .trim();

/** The service ignores keys it does not know, so a wrong key shows only in what comes back. */
export function expectStored(key: string, sent: unknown, stored: unknown): void {
  if (sent !== undefined && comparable(sent) !== comparable(stored)) throw new MismatchError(key);
}

const GUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;

export const isGuid = (id: string): boolean => GUID.test(id);

/** The service changes the case of GUIDs. Other IDs keep theirs: some CRMs tell IDs apart by it. */
export const idKey = (id: string): string => (isGuid(id) ? id.toLowerCase() : id);

/** One key for a number, whether or not the service wrote its plus sign. */
export const phoneKey = (phoneNumber: string): string => phoneNumber.replace(/\D/g, '');
