import { parsePhoneNumberFromString } from 'libphonenumber-js/max';
import metadata from 'libphonenumber-js/max/metadata';
import { InputError } from '../errors';

const GUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;

export const isGuid = (id: string): boolean => GUID.test(id);

/** The service changes the case of GUIDs. Other IDs keep theirs: some CRMs tell IDs apart by it. */
export const idKey = (id: string): string => (isGuid(id) ? id.toLowerCase() : id);

/** A leading 00 stands for the plus sign. */
const digitsAfterPlus = (phoneNumber: string): string => phoneNumber.replace(/^\s*00|\D/g, '');

/**
 * One key for the spellings that the service may give in place of each other: with or without the
 * plus sign, and the digit that marks a mobile in Mexico (1), Argentina (9) and Brazil (9).
 */
export function spellingKey(phoneNumber: string): string {
  const digits = digitsAfterPlus(phoneNumber);
  if (digits[0] !== '5') return digits;
  return digits
    .replace(/^521(?=\d{10}$)/, '52')
    .replace(/^54(?=\d{10}$)/, '549')
    .replace(/^55\d\d(?=[6-9]\d{7}$)/, (prefix) => `${prefix}9`);
}

/** People type +61 0491…, and the service keeps that 0. In a few countries it is part of the number. */
function withoutTrunkZero(digits: string): string {
  const length = [1, 2, 3].find(
    (end) => digits[end] === '0' && digits.slice(0, end) in metadata.country_calling_codes,
  );
  return (length && parsePhoneNumberFromString(`+${digits}`)?.number.slice(1)) || digits;
}

/** One key for all the ways in which a list may hold a person's number. */
export const phoneKey = (phoneNumber: string): string => withoutTrunkZero(spellingKey(phoneNumber));

/** A number that the service holds, which may lack its plus sign. */
export const withPlus = (phoneNumber: string): string => `+${digitsAfterPlus(phoneNumber)}`;

/** Whether a list could hold this number in a spelling that the service takes for another. */
export const hasOtherSpellings = (phoneNumber: string): boolean => /^\+5[245]/.test(phoneNumber);

/** The same for both spellings of such a number, and quicker than `spellingKey` for all others. */
export const personKey = (phoneNumber: string): string =>
  hasOtherSpellings(phoneNumber) ? spellingKey(phoneNumber) : phoneNumber;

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
