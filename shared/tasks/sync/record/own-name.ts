import { foldWord } from '../../../input/words';
import { brokenCell } from './cells';
import { ownFields, type RecordField, type SourceRecord, topFields } from './fields';
import { fieldsBeside, groupAround, withSuffix } from './beside';
import { meaningOf, prefixOf, suffixOf } from './names';
import { unwrap } from './wrapped';

/** The first or full name nearest to the number, whether or not it fills a column. */
export function nameNear(record: SourceRecord, number?: RecordField): string | undefined {
  const top = topFields(record);
  const beside = number ? fieldsBeside(groupAround(number.path, top)) : [];
  const suffix = suffixOf(number?.name ?? '') ?? { words: '', digits: '' };
  const marked = withSuffix(beside, prefixOf(number?.name ?? ''), suffix);
  for (const fields of [marked, beside, ownFields(top)]) {
    for (const meaning of ['firstname', 'name']) {
      const name = unwrap(fields.find((field) => meaningOf(field.name) === meaning)?.value);
      // An order's `name` is its number.
      if (typeof name === 'string' && /^\D*\p{L}\D*$/u.test(name) && !brokenCell(name)) return name;
    }
  }
  return undefined;
}

/** Whether two names, of which either may be a full one, can't be one person's. */
export function areStrangers(given: string | undefined, stored: unknown): boolean {
  if (given === undefined || typeof stored !== 'string' || !foldWord(stored)) return false;
  const holds = (whole: string, part: string): boolean =>
    foldWord(whole).includes(foldWord(part.trim().split(/\s+/)[0] ?? ''));
  return !holds(given, stored) && !holds(stored, given);
}
