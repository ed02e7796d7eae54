// Add to Do Not Text. A no is never lost over another row, or over another field of its own.

import { ApiError, faultOf, findingOf, InputError, noPreview, SentlyPlusError } from '../errors';
import type { Finding } from '../errors/findings';
import type { Row } from '../fields/define';
import { addToDoNotTextForm as form } from '../fields/do-not-text';
import { type PhoneFacts, readPhone, splitRecipients } from '../input/phone';
import { EMPTY_MAPPING, expectEvaluated, plural } from '../input/values';
import { groupBy } from '../model/batching';
import { phoneKey } from '../model/keys';
import { DO_NOT_TEXT } from '../model/list-kinds';
import { addedToDoNotText } from '../outputs/contacts';
import type { Output } from '../outputs/shape';
import { blankOf, type Book, Ledger, warn, warnOf } from '../run/ledger';
import { hasFailed, type Report } from '../run/report';
import type { Rows, Run } from '../run/run';
import type { Action } from '../run/run-rows';
import { DoNotTextList, listFault } from './do-not-text-list';
import { Edits } from './edits';
import { entryOf, noesOf } from './entries';
import { ask, hasAsked, type Stops, textsOf } from './noes';
import { listsOf, type Place, placesOfNumber, reachOfRemoval, removeContacts } from './removal';
import { waitingJobs } from './waiting-jobs';

type AddRow = Row<typeof form>;

type Added = Output<typeof addedToDoNotText>;

/** One number of a row. */
interface Request {
  phoneNumber: string;
  stops: Stops;
  note?: string;
  removes: boolean;
  result: Added;
}

const BOOK: Book<Added> = {
  blank: blankOf(addedToDoNotText, { status: 'not_done' }),
  hasPlaces: true,
  isRepeatable: true,
};

const FIELD = form.phoneNumber.label;

const LISTS_UNREAD: Finding = {
  code: 'not_checked',
  message:
    'The lists could not be searched for this person, so a campaign from the SentlyPlus website may still reach them.',
};

const STAYS_ALL: Finding = {
  code: 'do_not_text',
  message:
    'Their entry already stops all texts, and stays so. To let notices through, use Remove from Do Not Text, and add them again.',
};

const MAY_STILL_GO: Finding = {
  code: 'scheduled',
  message: 'A text that is already scheduled may still go; Cancel Job stops it.',
};

/** A number in a range that is new to our data can say no too. */
export function readListedNumber(value: unknown, defaultCountry: unknown): PhoneFacts {
  expectEvaluated([value]);
  const given = value === EMPTY_MAPPING ? '' : value;
  return readPhone(given, { defaultCountry, field: FIELD, takesUnlisted: true });
}

function readRequest(row: AddRow, value: unknown, result: Added): Request {
  const { number: phoneNumber, warning } = readListedNumber(value, row.defaultCountry);
  result.phoneNumber = phoneNumber;
  if (warning) warn(result, 'bad_number', warning);
  function orElse<T>(field: { key: keyof AddRow; read(row: AddRow): T }, usual: T, so: string): T {
    try {
      expectEvaluated([row[field.key]]);
      return field.read(row);
    } catch (error) {
      const { code, message } = findingOf(error);
      warn(result, code, `${message} ${so}`);
      return usual;
    }
  }
  return {
    phoneNumber,
    stops: orElse(form.stops, 'all', 'The entry stops all texts.'),
    note: orElse(form.note, undefined, 'The no is recorded without it.'),
    removes: orElse(form.removeFromLists, false, 'No contact was deleted.'),
    result,
  };
}

function readRequests(rows: Rows<AddRow>, ledger: Ledger<Added>): Request[] {
  return rows.flatMap((row, index) =>
    splitRecipients(row instanceof Error ? null : row.phoneNumber).flatMap((value, place) => {
      const result = ledger.open(index + 1, place);
      try {
        if (row instanceof Error) throw row;
        if (!ledger.recall(result)) return readRequest(row, value, result);
      } catch (error) {
        ledger.fail([result], error);
      }
      return [];
    }),
  );
}

async function record(run: Run, requests: Request[], ledger: Ledger<Added>): Promise<void> {
  const list = await DoNotTextList.of(run).catch(listFault);
  const edits = new Edits(run, list);
  const fresh = new Set<Request>();
  // The strongest request of a number gives its row the words.
  for (const request of requests.toSorted((a, b) => a.stops.localeCompare(b.stops))) {
    const { phoneNumber, stops, note } = request;
    if (hasAsked(edits.noesOf(phoneNumber), stops)) continue;
    fresh.add(request);
    const reason = note && `Asked for no ${textsOf(stops)}: ${note}`;
    edits.add(phoneNumber, (noes) => ask(noes, stops), { reason: reason || undefined });
  }
  // A fault may come when most are saved, so each number is judged by what the list has.
  const fault = await edits
    .save()
    .catch(listFault)
    .then(
      () => undefined,
      (error: unknown) => error,
    );
  for (const request of requests) {
    const { phoneNumber, stops, result } = request;
    const entry = entryOf(list, phoneNumber);
    if (!entry || !hasAsked(noesOf(list.storedRowsOf(phoneNumber)), stops)) {
      const problem = `SentlyPlus did not accept ${phoneNumber}. Check the number.`;
      ledger.fail([result], fault ?? new InputError(FIELD, problem, 'bad_number'), 'none');
      continue;
    }
    const why = { code: entry.code, message: entry.reason ?? entry.holds[0].reason };
    ledger.mark(result, fresh.has(request) ? 'added' : 'unchanged', why);
    if (stops === 'offers' && entry.holds[0].source === 'request' && entry.holdsAll)
      warnOf(result, [STAYS_ALL]);
    result.holdsBack = entry.holdsAll ? 'all' : 'skip_opted_out';
    result.since = entry.since;
  }
}

async function nameLists(run: Run, { phoneNumber, result }: Request): Promise<void> {
  const places = await placesOfNumber(run, phoneNumber).catch(() => undefined);
  if (!places) return warnOf(result, [LISTS_UNREAD]);
  result.stillInLists = listsOf(places);
  const texted = listsOf(places.filter(({ contact }) => !contact.isUnsubscribed));
  const message = `This person is still in ${texted.join(', ')}, where a campaign from the SentlyPlus website would reach them. Turn on Remove From Lists to delete them there.`;
  if (texted.length > 0) warn(result, 'still_in_list', message);
}

function notRemoved({ phoneNumber }: Request, error: unknown): Error {
  const done = `${phoneNumber} is on the ${DO_NOT_TEXT} list now.`;
  if (!(error instanceof InputError))
    return new SentlyPlusError(
      `${done} Their contacts could not all be deleted: run the step again. ${faultOf(error)}`,
    );
  return Object.assign(error, { message: `${done} ${error.message}` });
}

/** Gives the contacts that are gone. */
async function leaveLists(run: Run, requests: Request[], ledger: Ledger<Added>): Promise<Place[]> {
  const reached = new Map<Request, Place[]>();
  const fail = (request: Request, error: unknown): void =>
    ledger.fail([request.result], notRemoved(request, error), 'none');
  for (const request of requests) {
    try {
      const contacts = (await placesOfNumber(run, request.phoneNumber)).map((one) => one.contact);
      reached.set(request, await reachOfRemoval(run, contacts, form.removeFromLists.label));
    } catch (error) {
      fail(request, error);
    }
  }
  const places = [...reached.values()].flat();
  const gone = new Set<Place>();
  const fault = await removeContacts(run, places, gone).catch((error: unknown) => error);
  for (const [request, own] of reached) {
    if (!own.every((place) => gone.has(place))) fail(request, fault);
    else Object.assign(request.result, { stillInLists: [], removedFromLists: listsOf(own) });
  }
  return [...gone];
}

async function nameJobs(run: Run, requests: Request[], deleted: Place[]): Promise<void> {
  const ids = new Set(deleted.map(({ contact }) => contact.customId));
  const { byNumber, isComplete } = await waitingJobs(run, ids);
  for (const { phoneNumber, result } of requests) {
    const jobIds = (result.waitingJobs = byNumber.get(phoneKey(phoneNumber)) ?? []);
    const message = `${plural(jobIds.length, 'scheduled job')} would still reach this person: ${jobIds.join(', ')}. Cancel Job stops a job, for all of its recipients.`;
    warnOf(result, [
      jobIds.length > 0 && { code: 'scheduled', message },
      !isComplete && MAY_STILL_GO,
    ]);
  }
}

/** Puts every number of every row on the list, and gives one result for each. It does not throw. */
export async function addAllToDoNotText(run: Run, rows: Rows<AddRow>): Promise<Report<Added>> {
  const ledger = new Ledger({ ...run, stopOnError: false }, BOOK);
  const requests = readRequests(rows, ledger);
  try {
    // The list takes a preview's changes without saving them, which here would pass for done.
    if (run.dryRun) throw noPreview();
    if (requests.length > 0) await record(run, requests, ledger);
  } catch (error) {
    ledger.fail(
      requests.map(({ result }) => result),
      error,
    );
  }
  const recorded = (): Request[] => requests.filter(({ result }) => !hasFailed(result));
  const deleted = await leaveLists(
    run,
    recorded().filter(({ removes }) => removes),
    ledger,
  );
  for (const request of recorded()) if (!request.removes) await nameLists(run, request);
  if (recorded().length > 0) await nameJobs(run, recorded(), deleted);
  // Without this, a retry would report the entries that the first try made as unchanged.
  for (const { result } of ledger.first ? recorded() : []) ledger.keep(result);
  return ledger.report();
}

interface Batch {
  rows: AddRow[];
  /** By row. Set once the rows are being written, and later ones need a batch of their own. */
  results?: Promise<Map<string, Added[]>>;
}

/** The same for a script that runs actions row by row. Its rows are still written together. */
export const addToDoNotText: Action<AddRow, Added> = async (run, input) => {
  // Such a script may want every row checked before the first is written.
  const [only, other] = splitRecipients(input.phoneNumber);
  if (other === undefined) readListedNumber(only, input.defaultCountry);
  const open = await run.lookups.answer('rows to add', async () => ({
    batch: { rows: [] } as Batch,
  }));
  if (open.batch.results) open.batch = { rows: [] };
  const { batch } = open;
  const row = batch.rows.push(input);
  return {
    async commit() {
      batch.results ??= addAllToDoNotText({ ...run, journal: {} }, batch.rows).then(({ results }) =>
        groupBy(results, (result) => String(result.row)),
      );
      const own = (await batch.results).get(String(row)) ?? [];
      const { status, reason, reasonCode } = own.find(hasFailed) ?? {};
      if (!status) return own;
      const Kind = status === 'rejected' ? ApiError : SentlyPlusError;
      throw new Kind(reason ?? '', { reasonCode: reasonCode ?? undefined });
    },
  };
};
