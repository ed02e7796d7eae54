import { InputError } from '../errors';

const GUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;

export const isGuid = (id: string): boolean => GUID.test(id);

/** The service changes the case of GUIDs. Other IDs keep theirs: some CRMs tell IDs apart by it. */
export const idKey = (id: string): string => (isGuid(id) ? id.toLowerCase() : id);

/** One key for a number, whether or not the service wrote its plus sign. */
export const phoneKey = (phoneNumber: string): string => phoneNumber.replace(/\D/g, '');

/** Some servers decode %2F before they route, so dots between slashes are refused as well. */
export function pathSegment(value: string | number, field: string): string {
  const text = String(value);
  const leavesRoute = text.split(/[/\\]/).some((part) => /^\s*\.{1,2}\s*$/.test(part));
  if (leavesRoute || /^[\s/\\]*$/.test(text) || !text.isWellFormed()) {
    throw new InputError(
      field,
      `${JSON.stringify(text)} can't be part of a web address, which SentlyPlus needs. Use one with letters or digits.`,
    );
  }
  return encodeURIComponent(text);
}
