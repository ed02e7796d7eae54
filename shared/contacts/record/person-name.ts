import { meaningOf } from '../../input/field-names';
import { foldWord } from '../../input/words';
import { fieldsBeside, groupAround, withSuffix } from './beside';
import { brokenCell, saysFalse } from './cells';
import { ownFields, type RecordField, type SourceRecord, topFields } from './fields';
import { numberKindOf, prefixOf, suffixOf } from './names';
import { unwrap } from './wrapped';

/** As much of a person's name as a record or a list has. */
export interface PersonName {
  first?: string;
  last?: string;
  full?: string;
}

const PARTS = new Map<string, keyof PersonName>([
  ['firstname', 'first'],
  ['lastname', 'last'],
  ['name', 'full'],
]);

/** The name among these fields or cells. */
export function nameIn(fields: Pick<RecordField, 'name' | 'value'>[]): PersonName {
  const found: PersonName = {};
  for (const { name, value } of fields) {
    const part = PARTS.get(meaningOf(name));
    const text = part && unwrap(value);
    if (!part || typeof text !== 'string' || !foldWord(text) || saysFalse(text)) continue;
    // An order's `name` is its number.
    if (!brokenCell(text) && !(part === 'full' && /\d/.test(text))) found[part] ??= text;
  }
  return found;
}

export const isKnown = (name: PersonName): boolean => Object.keys(name).length > 0;

/** The name nearest to the number, whether or not it fills a column. */
export function nameNear(record: SourceRecord, number?: RecordField): PersonName {
  const top = topFields(record);
  const beside = number ? fieldsBeside(groupAround(number.path, top)) : [];
  const suffix = suffixOf(number?.name ?? '') ?? { words: '', digits: '' };
  const marked = withSuffix(beside, prefixOf(number?.name ?? ''), suffix);
  const all = ownFields(top);
  const others = new Set(all.map(({ name, person }) => person && numberKindOf(name) && person));
  const rest = all.filter(({ person }) => !person || !others.has(person));
  return [marked, beside, rest].map(nameIn).find(isKnown) ?? {};
}

function wordsIn({ first, last, full }: PersonName): string[] {
  const parts = first && last ? [first, last] : [full, first, last];
  return parts
    .join(' ')
    .split(/[\s,]+/)
    .map(foldWord)
    .filter(Boolean);
}

/** Whether two names are not the same. "Alex" is not "Alexandra", but a part that one lacks may be anything. */
export function namesDiffer(a: PersonName, b: PersonName): boolean {
  const differ = (one?: string, other?: string): boolean =>
    one !== undefined && other !== undefined && foldWord(one) !== foldWord(other);
  if (differ(a.first, b.first) || differ(a.last, b.last)) return true;
  if (!a.full && !b.full) return false;

  // A full name may have the surname first, and in some scripts it has no spaces.
  const [one, other] = [wordsIn(a), wordsIn(b)];
  const [few, many] = one.length <= other.length ? [one, other] : [other, one];
  if ([many.join(''), many.toReversed().join('')].includes(few.join(''))) return false;
  const isPart =
    few.length < 2 || [a, b].some(({ first, last, full }) => !full && !(first && last));
  const words = new Set(many);
  return !few.every((word) => words.has(word)) || (!isPart && few.length < many.length);
}
