// A host runs a step once for each row. After a sync, that is one campaign to the whole list for
// each of its people, and each may have that person's name in it.

import type { OnDoubt } from '../../errors/findings';
import { waysOut } from '../../errors/ways-out';
import { scheduleFields } from '../../fields/campaigns';
import { meaningOf } from '../../input/field-names';
import { ifReadable } from '../../input/values';
import type { Column } from '../../model/column';
import type { Run } from '../../run/run';
import { isSameTime } from '../safeguards/duplicates';
import type { Send } from '../send';

const FIELD = 'Message';

/** Enough to know the same rows in another order, and few enough for a memory list's row. */
const MOST_KEYS = 10;

/** What one or more rows of a run send to a list. */
interface Campaign {
  first: Send;
  keys: Set<string>;
}

const campaignsTo = ({ lookups }: Run, listId: string): Promise<Campaign[]> =>
  lookups.answer(`campaigns to ${listId}`, async () => []);

const isAtOnce = (a: Send, b: Send): boolean =>
  isSameTime(a.settings.sendAt?.getTime(), b.settings.sendAt?.getTime());

const isNameOfPerson = ({ name }: Column): boolean => /^(first|last)name$/.test(meaningOf(name));

const tagOf = (column?: Column): string => `*|${column?.name ?? 'First Name'}|*`;

/** A field that is named like a column was probably meant to give each contact's own value. */
function doubtMappedFields(columns: Column[], mapped: readonly string[], onDoubt: OnDoubt): void {
  for (const column of columns) {
    const meaning = meaningOf(column.name);
    const isIt = (field: string): boolean => meaning !== '' && meaningOf(field) === meaning;
    const mayBeIt = (field: string): boolean =>
      meaning === 'firstname' && meaningOf(field) === 'name';
    const field = mapped.find(isIt) ?? mapped.find(mayBeIt);
    if (field === undefined) continue;
    const message = `the field "${field}" is mapped into it, so everyone in the list gets that one value. For each contact's own, type ${tagOf(column)} in its place.`;
    onDoubt(
      isIt(field) && isNameOfPerson(column)
        ? { check: 'bad_message.mappedName', field: FIELD, message: message + waysOut.renameField }
        : { check: 'bad_message.mappedColumn', field: FIELD, message },
    );
  }
}

/**
 * Notes a campaign of this run, and gives the check to call once all are noted. `mappedFields` are
 * the names of the input's fields that its words are made from.
 */
export async function oneAtATime(
  run: Run,
  send: Send,
  columns: Column[],
  mappedFields: readonly string[] = [],
): Promise<() => void> {
  const { policy, options, remembering, fault } = send.settings;
  if (fault) return () => undefined;
  const all = await campaignsTo(run, send.recipient);
  const known = all.find(({ first }) => isAtOnce(first, send) && first.message === send.message);
  const own = known ?? { first: send, keys: new Set<string>() };
  if (!known) all.push(own);
  if (remembering.key) own.keys.add(remembering.key);

  const onDoubt = policy.weighing(({ code, message }) => send.warn(code, message));
  return () => {
    doubtMappedFields(columns, mappedFields, onDoubt);
    if (ifReadable(() => scheduleFields.allowDuplicates.read(options))) return;
    if (all.some((other) => other !== own && isAtOnce(other.first, send))) {
      onDoubt({
        check: 'bad_message.manyCampaigns',
        field: FIELD,
        message: `rows of this run have different words for one list, and each text goes to everyone in it. For each contact's own value, type a merge tag such as ${tagOf(columns.find(isNameOfPerson))} in place of the mapped field.${waysOut.allowEach}`,
      });
    }
    // With no window behind it, the first row's key alone would let a sorted sheet send it again.
    if (own.keys.size > 1 && policy.has('keyOutranksWindow')) {
      const keys = [...own.keys].sort().slice(0, MOST_KEYS);
      remembering.otherKeys = keys
        .filter((key) => key !== remembering.key)
        .map((key) => ({ key, holdsBack: true }));
    }
  };
}
