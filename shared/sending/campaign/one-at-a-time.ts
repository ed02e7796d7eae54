// A host runs a step once for each row. After a sync, that is one campaign to the whole list for
// each of its people, and each may have that person's name in it.

import { waysOut } from '../../errors/ways-out';
import { scheduleFields } from '../../fields/campaigns';
import { meaningOf } from '../../input/field-names';
import { ifReadable } from '../../input/values';
import type { Column } from '../../model/column';
import type { Run } from '../../run/run';
import { isSameTime } from '../safeguards/duplicates';
import type { Send } from '../send';

const FIELD = 'Message';

const isNameOfPerson = ({ name }: Column): boolean => /^(first|last)name$/.test(meaningOf(name));

const tagOf = (column?: Column): string => `*|${column?.name ?? 'First Name'}|*`;

/** The campaigns to a list that the run's rows have so far, each with other words or another time. */
const othersOf = ({ lookups }: Run, { recipient }: Send): Promise<Send[]> =>
  lookups.answer(`campaigns to ${recipient}`, async () => []);

const isAtOnce = (a: Send, b: Send): boolean =>
  isSameTime(a.settings.sendAt?.getTime(), b.settings.sendAt?.getTime());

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
  const { policy, options, fault } = send.settings;
  const others = await othersOf(run, send);
  const isAllowed = ifReadable(() => scheduleFields.allowDuplicates.read(options));
  const isSame = (other: Send): boolean => isAtOnce(other, send) && other.message === send.message;
  if (!fault && !others.some(isSame)) others.push(send);

  const nameColumns = columns.filter(isNameOfPerson);
  const [named] = nameColumns.flatMap((column) =>
    mappedFields
      .filter((field) => meaningOf(field) === meaningOf(column.name))
      .map((field) => ({ field, column })),
  );
  const onDoubt = policy.weighing(({ code, message }) => send.warn(code, message));
  return () => {
    if (fault) return;
    if (named) {
      onDoubt({
        check: 'bad_message.mappedName',
        field: FIELD,
        message: `the field "${named.field}" is mapped into it, so everyone in the list gets that one name. For each contact's own, type ${tagOf(named.column)} in its place.${waysOut.renameField}`,
      });
    }
    if (isAllowed || !others.some((one) => isAtOnce(one, send) && !isSame(one))) return;
    onDoubt({
      check: 'bad_message.manyCampaigns',
      field: FIELD,
      message: `rows of this run have different words for one list, and each text goes to everyone in it. For each contact's own value, type a merge tag such as ${tagOf(nameColumns[0])} in place of the mapped field.${waysOut.allowEach}`,
    });
  };
}
