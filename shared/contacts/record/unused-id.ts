import { foldName } from '../../input/column-names';
import { standsForNoId } from '../../input/custom-id';
import { wordsOf } from '../../input/field-names';
import { isBlank } from '../../input/values';
import { fieldsIn, type RecordField, type SourceRecord, topFields } from './fields';
import { findField } from './paths';
import { unwrap } from './wrapped';

const PERSON =
  '(contact|customer|client|patient|member(ship)?|person|user|subscriber|lead|student)';
const PERSONS_ID = new RegExp(`(^| )${PERSON} ?(id|uuid|guid|number|no|ref|reference|key)$`);
const ANY_ID = /(^| )(id|uu?id|guid|vid|identifier)$|^(record|external|crm|object)id$/;
/** These IDs differ for one person from row to row, or are the same for many people. */
const OF_SOMETHING_ELSE =
  /\b(event|form|submission|response|request|webhook|session|message|order|payment|transaction|invoice|booking|product|list|campaign|owner|org|organi[sz]ation|company|store|location|tax|e?mail)\b/;

/** 2 for a name such as `customer_id`, 1 for one such as `id`, and 0 for any other. */
export function idLikeness(name: string): number {
  const words = wordsOf(name).join(' ');
  // "Contact Number" is a phone number.
  if (PERSONS_ID.test(words)) return /contact ?n/.test(words) ? 0 : 2;
  return ANY_ID.test(words) && !OF_SOMETHING_ELSE.test(words) ? 1 : 0;
}

export function holdsId({ value }: RecordField): boolean {
  const id = unwrap(value);
  return !isBlank(id) && /^(string|number)$/.test(typeof id) && !standsForNoId(String(id));
}

const PERSONS_GROUP = new RegExp(`(^|\\.)${PERSON}$`, 'i');

/** The ID of a group that is a person's: by its name, or by its field `object`, as Stripe has it. */
function personsId(group: RecordField): RecordField | undefined {
  const fields = fieldsIn(group) ?? [];
  const named = (wanted: string): RecordField | undefined =>
    fields.find(({ name }) => foldName(name) === wanted);
  const isPerson = [group.path, named('object')?.value].some(
    (name) => typeof name === 'string' && PERSONS_GROUP.test(name),
  );
  return isPerson ? named('id') : undefined;
}

/** The ID of the person around the number, such as `customer.id`, is likelier than the order's own. */
export function unusedIdIn(
  record: SourceRecord,
  likeliest?: RecordField,
  number?: RecordField,
): string | undefined {
  const isNested = number && number.path !== number.name;
  const around = isNested ? findField(record, number.path.replace(/\.[^.]*$/, '')) : undefined;
  const groups = [...(around ? [around] : []), ...(likeliest ? [] : topFields(record))];
  const inner = groups.flatMap((group) => personsId(group) ?? []).find(holdsId);
  const path = (inner ?? likeliest)?.path;
  return path === number?.path ? undefined : path;
}

export const unusedIdWarning = (path: string): string =>
  `"${path}" looks like an ID, and is not used. If it is this person's own, set Custom ID Field to it before contacts are added. Otherwise each keeps a generated ID for good, and a changed number makes a second contact.`;
