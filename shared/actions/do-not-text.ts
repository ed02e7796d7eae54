import { faultOf, InputError, noPreview, SentlyPlusError } from '../errors';
import type { Finding } from '../errors/findings';
import type { Row } from '../fields/define';
import { addToDoNotTextForm, doNotTextRef, type getDoNotTextForm } from '../fields/do-not-text';
import { normalizePhone } from '../input/phone';
import { EMPTY_MAPPING, isBlank } from '../input/values';
import { phoneKey, withPlus } from '../model/keys';
import { type Change, DoNotTextList, type Row as ListRow } from '../opt-outs/do-not-text-list';
import { type Entry, entryOf, listFault, UNCHECKED, withLinks } from '../opt-outs/entries';
import {
  ALL_TEXTS,
  hasOptedOut,
  holdsAllTexts,
  ID_PREFIX,
  readRecord,
  showSince,
  SOME_TEXTS,
} from '../opt-outs/format';
import {
  listsOf,
  placesOfId,
  placesOfNumber,
  reachOfRemoval,
  removeContacts,
} from '../opt-outs/removal';
import type { addedToDoNotText, doNotTextEntry, removedFromDoNotText } from '../outputs/contacts';
import type { Output } from '../outputs/shape';
import { remarksOf } from '../run/ledger';
import type { Remarks } from '../run/report';
import type { Run } from '../run/run';
import type { Action } from '../run/run-rows';

type Added = Output<typeof addedToDoNotText>;

const FIELD = doNotTextRef.phoneNumber.label;

const MAY_STILL_GO: Finding = {
  code: 'scheduled',
  message: 'A text that is already scheduled may still go; Cancel Job stops it.',
};

const LISTS_UNREAD: Finding = {
  code: 'not_checked',
  message:
    'The lists could not be searched for this person, so a campaign from the SentlyPlus website may still reach them.',
};

const LINK_HOLDS: Finding = {
  code: 'opted_out',
  message:
    'This person used an unsubscribe link, and that still holds: they get no offers. It ends when their contact is subscribed again. If they have none, delete their row in the Do Not Text list on the SentlyPlus website.',
};

function readNumber({ phoneNumber, defaultCountry }: Row<typeof getDoNotTextForm>): string {
  const value = phoneNumber === EMPTY_MAPPING ? '' : phoneNumber;
  return normalizePhone(value, { defaultCountry, field: FIELD });
}

/** The list takes a preview's changes without saving them, which here would pass for done. */
function expectNoPreview({ dryRun }: Run): void {
  if (dryRun) throw noPreview();
}

const whyHeld = (entry?: Entry): Pick<Remarks, 'reason' | 'reasonCode'> => ({
  reason: entry?.reason ?? null,
  reasonCode: entry ? (entry.holdsAll ? 'do_not_text' : 'opted_out') : null,
});

type InLists = Pick<Added, 'stillInLists' | 'removedFromLists'> & { warning?: Finding };

async function nameLists(run: Run, phoneNumber: string): Promise<InLists> {
  const places = await placesOfNumber(run, phoneNumber).catch(() => undefined);
  if (!places) return { stillInLists: null, removedFromLists: [], warning: LISTS_UNREAD };
  const texted = listsOf(places.filter(({ contact }) => !contact.isUnsubscribed));
  const message = `This person is still in ${texted.join(', ')}, where a campaign from the SentlyPlus website would reach them. Turn on Remove From Lists to delete them there.`;
  const warning = texted.length > 0 ? ({ code: 'still_in_list', message } as const) : undefined;
  return { stillInLists: listsOf(places), removedFromLists: [], warning };
}

async function leaveLists(run: Run, phoneNumber: string): Promise<InLists> {
  const { label } = addToDoNotTextForm.removeFromLists;
  try {
    const contacts = (await placesOfNumber(run, phoneNumber)).map(({ contact }) => contact);
    const places = await reachOfRemoval(run, contacts, label);
    await removeContacts(run, places);
    return { stillInLists: [], removedFromLists: listsOf(places) };
  } catch (error) {
    const done = `${phoneNumber} is on the Do Not Text list now.`;
    if (error instanceof InputError)
      throw Object.assign(error, { message: `${done} ${error.message}` });
    throw new SentlyPlusError(
      `${done} Their contacts could not all be deleted: run the step again. ${faultOf(error)}`,
    );
  }
}

export const addToDoNotText: Action<Row<typeof addToDoNotTextForm>, Added> = async (run, input) => {
  expectNoPreview(run);
  const phoneNumber = readNumber(input);
  const note = addToDoNotTextForm.note.read(input);
  const removes = addToDoNotTextForm.removeFromLists.read(input);
  const reason = note ? `Asked for no texts: ${note}` : 'Asked for no texts';
  const holdAll: Change = (row) =>
    row && holdsAllTexts(row) ? undefined : { texts: ALL_TEXTS, since: showSince(run.now), reason };
  return {
    async commit() {
      const list = await DoNotTextList.of(run).catch(listFault);
      const wasThere = entryOf(list, phoneNumber)?.holdsAll;
      const refused = await list.change(new Map([[phoneNumber, holdAll]])).catch(listFault);
      const entry = entryOf(list, phoneNumber);
      if (refused.size > 0 || list.rowsOf(phoneNumber).every(({ stored }) => !stored))
        throw new InputError(
          FIELD,
          `SentlyPlus did not accept ${phoneNumber}. Check the number.`,
          'bad_number',
        );
      const { warning, ...inLists } = await (removes ? leaveLists : nameLists)(run, phoneNumber);
      return {
        status: wasThere ? 'unchanged' : 'added',
        phoneNumber,
        since: entry?.since ?? null,
        ...remarksOf([warning, MAY_STILL_GO]),
        ...whyHeld(entry),
        ...inLists,
      };
    },
  };
};

/** A row that was imported on the website may share its ID with a contact, who would be deleted too. */
async function expectOwnId(run: Run, { stored }: ListRow): Promise<void> {
  if (!stored || stored.customId.startsWith(ID_PREFIX)) return;
  const lists = listsOf(await placesOfId(run, stored.customId));
  if (lists.length === 0) return;
  throw new InputError(
    FIELD,
    `this entry has the ID of a contact in ${lists.join(', ')}, and SentlyPlus deletes an ID from every list. Remove the entry on the SentlyPlus website.`,
    'shared_id',
  );
}

const isLinked = ({ record }: ListRow): boolean => {
  const links = readRecord(record);
  return links !== undefined && hasOptedOut(links);
};

export const removeFromDoNotText: Action<
  Row<typeof doNotTextRef>,
  Output<typeof removedFromDoNotText>
> = async (run, input) => {
  expectNoPreview(run);
  const phoneNumber = readNumber(input);
  const keepLink: Change = (row) =>
    row?.texts === SOME_TEXTS
      ? undefined
      : { texts: SOME_TEXTS, reason: 'Used an unsubscribe link' };
  return {
    async commit() {
      const list = await withLinks(run, [phoneNumber]).catch(listFault);
      const rows = list.rowsOf(phoneNumber).filter(holdsAllTexts);
      if (rows.some(({ record }) => !readRecord(record))) {
        throw new InputError(
          FIELD,
          'this entry was edited, or written by a newer version of the connector. Update the connector, or remove the entry on the SentlyPlus website.',
        );
      }
      for (const row of rows.filter((one) => !isLinked(one))) await expectOwnId(run, row);
      for (const row of rows)
        await (isLinked(row) ? list.update(row, keepLink) : list.delete(row)).catch(listFault);
      const entry = entryOf(list, phoneNumber);
      return {
        status: rows.length > 0 ? 'removed' : 'unchanged',
        phoneNumber,
        isStillOptedOut: entry !== undefined,
        ...remarksOf([entry && LINK_HOLDS, entry?.isUnchecked && UNCHECKED]),
      };
    },
  };
};

const toOutput = (phoneNumber: string, entry?: Entry): Output<typeof doNotTextEntry> => ({
  found: entry !== undefined,
  phoneNumber,
  holdsBack: entry ? (entry.holdsAll ? 'all' : 'skip_opted_out') : null,
  since: entry?.since ?? null,
  ...remarksOf([entry?.isUnchecked && UNCHECKED]),
  ...whyHeld(entry),
});

/** One number's entry, or with no number, everyone's. No match is an answer too. */
export const getDoNotText: Action<
  Row<typeof getDoNotTextForm>,
  Output<typeof doNotTextEntry>
> = async (run, input) => {
  const asked = isBlank(input.phoneNumber) ? undefined : readNumber(input);
  const list = await withLinks(run, asked ? [asked] : []).catch(listFault);
  if (asked) return toOutput(asked, entryOf(list, asked));
  const numbers = new Map(list.rows.map(({ phoneNumber }) => [phoneKey(phoneNumber), phoneNumber]));
  return [...numbers.values()]
    .map((number) => toOutput(withPlus(number), entryOf(list, number)))
    .filter(({ found }) => found);
};
