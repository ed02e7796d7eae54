import { InputError } from '../errors';
import { LIMITS } from '../limits';
import { idKey, pathSegment } from '../model/keys';
import { LOST_DIGITS } from './number-text';
import { readName, show, whyBroken } from './values';

export function readCustomId(value: unknown, field = 'Custom ID'): string {
  const id = readName(value, field);
  if (id.length > LIMITS.customIdLength) {
    throw new InputError(
      field,
      `${show(id)} is not a usable ID. Map the record's ID, of up to ${LIMITS.customIdLength} characters.`,
    );
  }
  pathSegment(id, field);
  return id;
}

/** An ID without what a sheet adds: the mark for text in '1001 and ="1001", or the decimals of 1001.0. */
export const plainId = (id: string): string =>
  id.replace(/^['’]([^'’]+)$|^="([^"]+)"$/, '$1$2').replace(/^(\d+)[.,]0{1,2}$/, '$1');

/** One key for all spellings of a Custom ID. People type their email address in any capitals. */
export const customIdKey = (customId: string): string =>
  idKey(plainId(/@.+\./.test(customId) ? customId.toLowerCase() : customId));

/** The spellings under which a list may hold this ID, the likeliest first. */
export function spellingsOf(id: string): string[] {
  const plain = plainId(id);
  return [...new Set([id, plain, ...(/^\d+$/.test(plain) ? [`'${plain}`, `${plain}.0`] : [])])];
}

const NO_ID =
  /^(?:[0.,-]*|-[19]+(?:\.0+)?|x+|n\.?a\.?|no(?:ne|id)?|nil|null|undefined|false|true|empty|blank|missing|unknown|not(?:set|available|applicable|found)|unassigned|tb[acd]|pending|new|default|guest(?:user|checkout)?0*|anon(?:ymous)?|walkin)$/;

/** What apps and people put where there is no ID, such as the 0 of a guest's order. */
export const standsForNoId = (id: string): boolean =>
  NO_ID.test(
    plainId(id)
      .toLowerCase()
      .replace(/[^\p{L}\p{N}.,-]|(?<=\p{L})-/gu, ''),
  );

/** Refuses a broken value, as the record may have an ID that was lost. */
function expectWhole(id: string, field: string, plain: string): void {
  if (/^\d([.,]\d+)?E\+\d+$/i.test(plain))
    throw new InputError(field, `${show(id)} ${LOST_DIGITS}`);
  if (whyBroken(plain) || /^(n\/a|\p{Pd}+|\{\{.*\}\})$/iu.test(plain)) {
    throw new InputError(
      field,
      `${show(id)} stands for a missing value, which many rows can share. Give the record's own ID.`,
    );
  }
}

/** A sync's Custom ID. */
export function readRowId(value: unknown, field: string): string {
  const id = readCustomId(value, field);
  expectWhole(id, field, readCustomId(plainId(id), field));
  return id;
}

/** Read like a Custom ID: a stand-in such as #N/A, which many rows share, would hold real texts back. */
export const readKey = (value: unknown, field: string): string => plainId(readRowId(value, field));

/** The name of a thing, such as the disk "/". It is only ever hashed, so the service's rules for IDs don't apply. */
export function readThingName(value: unknown, field: string): string {
  const name = readName(value, field);
  const plain = readName(plainId(name), field);
  expectWhole(name, field, plain);
  return plain;
}
