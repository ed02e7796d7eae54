import { InputError, noPreview } from '../errors';
import type { Finding } from '../errors/findings';
import type { Row } from '../fields/define';
import { type getDoNotTextForm, removeFromDoNotTextForm as form } from '../fields/do-not-text';
import { isBlank } from '../input/values';
import { idKey, phoneKey, withPlus } from '../model/keys';
import { readListedNumber } from '../opt-outs/add';
import { type DoNotTextList, isSpentRow, listFault } from '../opt-outs/do-not-text-list';
import { type Edit, Edits } from '../opt-outs/edits';
import { type Entry, entryOf, noesOf, numbersById, UNCHECKED } from '../opt-outs/entries';
import { readNoes } from '../opt-outs/format';
import { whatTheyDid } from '../opt-outs/held-back';
import { jobsWithOptOuts } from '../opt-outs/jobs';
import { codeOf, type Hold, placeOf, textsOf, usedLink } from '../opt-outs/noes';
import { withOptOuts } from '../opt-outs/refresh';
import { placesOfId } from '../opt-outs/removal';
import type { doNotTextEntry, removedFromDoNotText } from '../outputs/contacts';
import type { Output } from '../outputs/shape';
import { labelledLists } from '../run/choices';
import { remarksOf } from '../run/ledger';
import type { Run } from '../run/run';
import type { Action } from '../run/run-rows';

const readNumber = (row: Row<typeof getDoNotTextForm>): string =>
  readListedNumber(row.phoneNumber, row.defaultCountry).number;

/**
 * A campaign's link also marks the contact, and no connector can clear that, so the mark is waived
 * with the link. A no whose list is gone has nothing else left that could lift it.
 */
async function waiver(run: Run, list: DoNotTextList, phoneNumber: string): Promise<Edit> {
  const { jobs, marks } = noesOf(list.rowsOf(phoneNumber));
  const lists = new Set((await run.lookups.lists()).map(({ listId }) => idKey(listId)));
  const linked = (await jobsWithOptOuts(run)).flatMap(({ jobId, listId }) =>
    jobs.has(jobId) && jobs.get(jobId) !== 'lifted' ? idKey(listId ?? '') : [],
  );
  return (noes) => {
    noes.wasWaived ||= usedLink(noes);
    noes.isForGood = false;
    for (const [jobId, state] of noes.jobs) if (state === 'holds') noes.jobs.set(jobId, 'waived');
    for (const key of marks.keys())
      if (linked.includes(placeOf(key).listId)) noes.marks.set(key, false);
    for (const places of [noes.marks, noes.consents])
      for (const key of places.keys()) if (!lists.has(placeOf(key).listId)) places.delete(key);
  };
}

/** A row that was typed or imported on the website may share its ID with a contact, and then stays, blank. */
async function deleteSpentRows(run: Run, list: DoNotTextList, phoneNumber: string): Promise<void> {
  for (const row of list.storedRowsOf(phoneNumber).filter(isSpentRow))
    if ((await placesOfId(run, row.customId)).length === 0) await list.delete(row);
}

/** What Remove did not lift, each with what would. */
async function whatStands(run: Run, list: DoNotTextList, phoneNumber: string): Promise<Finding[]> {
  const { consents, marks } = noesOf(list.rowsOf(phoneNumber));
  const lists = consents.size + marks.size > 0 ? await labelledLists(run) : [];
  function namesOf(keys: string[]): string | undefined {
    const ids = keys.map((key) => placeOf(key).listId);
    const found = lists.filter(({ listId }) => ids.includes(idKey(listId)));
    return found.map(({ name, label }) => name ?? label).join(', ') || undefined;
  }
  const markedIn = (holds: boolean): string | undefined =>
    namesOf([...marks.keys()].filter((key) => marks.get(key) === holds));
  const [synced, marked, waived] = [namesOf([...consents.keys()]), markedIn(true), markedIn(false)];
  const waysOut: Partial<Record<Hold['source'], string>> = {
    consent:
      synced &&
      `It ends when their yes is synced to ${synced}. If they are no longer synced there, delete their row in the Do Not Text list on the SentlyPlus website.`,
    unsubscribed:
      marked && `It ends when they are subscribed again in ${marked}, on the SentlyPlus website.`,
  };
  const entry = entryOf(list, phoneNumber);
  const findings = (entry?.holds ?? []).map((hold): Finding => {
    const wayOut =
      waysOut[hold.source] ??
      `If they have agreed to texts again, turn on ${form.liftOptOut.label}.`;
    return {
      code: codeOf(hold),
      message: `This person ${whatTheyDid(hold)}, and that still holds: they get no ${textsOf(hold.stops)}. ${wayOut}`,
    };
  });
  const message = `SentlyPlus leaves them out of campaigns to ${waived} until they are subscribed again there, on its website.`;
  return waived ? [...findings, { code: 'opted_out', message }] : findings;
}

/** The numbers that a no was carried to, or came from. Each has an entry of its own. */
function otherNumbers(list: DoNotTextList, phoneNumber: string): string[] {
  const { ids } = noesOf(list.rowsOf(phoneNumber));
  const byId = ids.size > 0 ? numbersById(list) : undefined;
  return [...new Set([...ids.keys()].flatMap((id) => byId?.get(id) ?? []))].filter(
    (number) => phoneKey(number) !== phoneKey(phoneNumber) && entryOf(list, number),
  );
}

export const removeFromDoNotText: Action<
  Row<typeof form>,
  Output<typeof removedFromDoNotText>
> = async (run, input) => {
  // The list takes a preview's changes without saving them, which here would pass for done.
  if (run.dryRun) throw noPreview();
  const phoneNumber = readNumber(input);
  const liftsOptOut = form.liftOptOut.read(input);
  return {
    async commit() {
      const list = await withOptOuts(run, [phoneNumber]).catch(listFault);
      if (list.rowsOf(phoneNumber).some((row) => !readNoes(row))) {
        throw new InputError(
          form.phoneNumber.label,
          'this entry was edited, or written by a newer version of the connector. Update the connector, or remove the entry on the SentlyPlus website.',
        );
      }
      const [before, others] = [entryOf(list, phoneNumber), otherNumbers(list, phoneNumber)];
      const edits = new Edits(run, list);
      edits.add(phoneNumber, (noes) => (noes.asked = undefined));
      if (liftsOptOut) edits.add(phoneNumber, await waiver(run, list, phoneNumber));
      await edits.save().catch(listFault);
      await deleteSpentRows(run, list, phoneNumber).catch(listFault);

      const entry = entryOf(list, phoneNumber);
      const message = `A sync has given this person another number too, which is still on the list: ${others.join(', ')}. If they use it, remove that one as well.`;
      return {
        status: (before?.holds.length ?? 0) > (entry?.holds.length ?? 0) ? 'removed' : 'unchanged',
        phoneNumber,
        isStillOptedOut: entry !== undefined,
        ...remarksOf([
          ...(await whatStands(run, list, phoneNumber)),
          entry?.isUnchecked && UNCHECKED,
          others.length > 0 && { code: 'do_not_text', message },
        ]),
      };
    },
  };
};

const toOutput = (phoneNumber: string, entry?: Entry): Output<typeof doNotTextEntry> => ({
  found: entry !== undefined,
  phoneNumber,
  holdsBack: entry ? (entry.holdsAll ? 'all' : 'skip_opted_out') : null,
  sources: [...new Set(entry?.holds.map(({ source }) => source))],
  since: entry?.since ?? null,
  ...remarksOf([entry?.isUnchecked && UNCHECKED]),
  reason: entry?.reason ?? null,
  reasonCode: entry?.code ?? null,
});

/** One number's entry, or with no number, everyone's. No match is an answer too. */
export const getDoNotText: Action<
  Row<typeof getDoNotTextForm>,
  Output<typeof doNotTextEntry>
> = async (run, input) => {
  const asked = isBlank(input.phoneNumber) ? undefined : readNumber(input);
  const list = await withOptOuts(run, asked ? [asked] : []).catch(listFault);
  if (asked) return toOutput(asked, entryOf(list, asked));
  const numbers = new Map(list.rows.map(({ phoneNumber }) => [phoneKey(phoneNumber), phoneNumber]));
  return [...numbers.values()]
    .map((number) => toOutput(withPlus(number), entryOf(list, number)))
    .filter(({ found }) => found);
};
