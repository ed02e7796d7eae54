import { InputError, onCode, StoppedError } from '../errors';
import { NO_SUCH } from '../errors/codes';
import type { Finding } from '../errors/findings';
import type { Input, Row } from '../fields/define';
import { deliveryFields } from '../fields/delivery';
import { normalizePhone } from '../input/phone';
import { ifReadable } from '../input/values';
import { PromiseCache } from '../model/cache';
import { idKey } from '../model/keys';
import { checkedDelivery } from '../outputs/sending';
import type { Output } from '../outputs/shape';
import type { Api } from '../resources';
import { type Campaign, Campaigns } from '../resources/campaigns';
import { contactPages } from '../resources/contact-pages';
import type { Job } from '../resources/jobs';
import { Lists } from '../resources/lists';
import { blankOf, Ledger } from '../run/ledger';
import type { Report } from '../run/report';
import type { Rows, Run } from '../run/run';
import {
  type Audience,
  type DeliveryOutcome,
  LEFT_OUT,
  type Recipient,
  scheduledFor,
} from './judge';
import { type JobText, type Sighting, Tracker } from './tracker';
import { endOfWait, keepLooking } from './wait';

const NOBODY_KNOWN: Audience = { people: [], knownFrom: 'nowhere' };

async function readList(api: Api, listId: string): Promise<Audience> {
  const { columns, contactCount } = await new Lists(api).get(listId);
  const people: Recipient[] = [];
  for await (const page of contactPages(api, listId, { columns })) {
    for (const { phoneNumber, isUnsubscribed } of page)
      people.push({ phoneNumber, isUnsubscribed });
    // This saves the request that would only confirm the end.
    if (people.length === contactCount) break;
  }
  return { people, knownFrom: 'list' };
}

/** Finds who each job was for. Jobs share what was read, and a read that failed is tried again. */
function audienceReader(): (job: Job, api: Api) => Promise<Audience> {
  const lists = new PromiseCache<string, Audience>('forget');
  const campaigns = new PromiseCache<'all', Campaign[]>('forget');
  return async ({ campaignId, listId }, api) => {
    const all = await campaigns.get('all', () => new Campaigns(api).getAll());
    if (!listId) return NOBODY_KNOWN;
    const campaign = all.find((one) => one.campaignId === campaignId);
    // A job keeps the list that it was scheduled with, though it may go to the campaign's new one.
    if (campaign && idKey(campaign.listId) !== idKey(listId))
      return { ...NOBODY_KNOWN, hasMoved: true };
    // A deleted list can't be read, and a direct send's may be hidden.
    return lists.get(listId, () =>
      readList(api, listId).catch(onCode([NO_SUCH.list], NOBODY_KNOWN)),
    );
  };
}

export type DeliveryRow = Row<typeof deliveryFields>;
export type DeliveryInput = Input<typeof deliveryFields>;
export type DeliveryResult = Output<typeof checkedDelivery>;

const NO_TEXT: Finding = {
  code: 'empty',
  message: 'This row has no job, so there is no text to ask about.',
};

interface Question extends JobText {
  result: DeliveryResult;
  /** When this row stops waiting, in epoch milliseconds. */
  end: number;
}

/** Nothing for a row that has no job. */
function readQuestion(run: Run, row: DeliveryRow, result: DeliveryResult): Question | undefined {
  const readNumber = (): string =>
    normalizePhone(row.phoneNumber, {
      defaultCountry: row.defaultCountry,
      field: deliveryFields.phoneNumber.label,
    });
  result.phoneNumber = ifReadable(readNumber) ?? null;
  const jobId = deliveryFields.jobId.read(row);
  if (jobId === undefined) return undefined;
  result.jobId = jobId;
  const end = endOfWait(run.client.api.runtime, deliveryFields.waitSeconds.read(row));
  return { result, jobId, phoneNumber: result.phoneNumber ?? readNumber(), end };
}

/** When a job that has not begun is due, in epoch milliseconds. */
const dueAt = ({ job }: Sighting): number =>
  (job?.status === 'pending' && Date.parse(job.scheduledAt ?? '')) || 0;

function isOpen({ jobId, phoneNumber, end }: Question, tracker: Tracker): boolean {
  const seen = tracker.sightings.get(jobId);
  if (!seen) return true;
  return seen.verdicts(phoneNumber)?.delivery === 'pending' && dueAt(seen) < end;
}

function answer(run: Run, { jobId, phoneNumber }: Question, tracker: Tracker): DeliveryOutcome {
  const seen = tracker.sightings.get(jobId);
  if (!seen) throw tracker.faults.get(jobId) ?? new StoppedError('The run was cancelled.');
  const verdict = seen.verdicts(phoneNumber);
  if (!verdict) {
    throw new InputError(
      deliveryFields.phoneNumber.label,
      `${phoneNumber} is not in the list of job ${jobId}. Map the job and the number from the same send.`,
      'not_found',
    );
  }
  const isScheduled = verdict.delivery === 'pending' && dueAt(seen) > run.client.api.runtime.now();
  if (!isScheduled) return verdict;
  if (verdict.optedOut) return LEFT_OUT;
  return { ...scheduledFor(dueAt(seen), run.timeZone), optedOut: verdict.optedOut };
}

/** What became of each row's text. A text that failed is a result, not a problem. It does not throw. */
export async function getDeliveries(
  run: Run,
  rows: Rows<DeliveryRow>,
): Promise<Report<DeliveryResult>> {
  const { api } = run.client;
  const ledger = new Ledger(run, { blank: blankOf(checkedDelivery, { status: 'not_done' }) });
  const questions: Question[] = [];
  for (const [index, row] of rows.entries()) {
    const result = ledger.open(index + 1);
    try {
      if (row instanceof Error) throw row;
      const question = readQuestion(run, row, result);
      if (question) questions.push(question);
      else ledger.mark(result, 'skipped', NO_TEXT);
    } catch (error) {
      ledger.fail([result], error);
    }
  }

  const tracker = new Tracker(run.concurrency, audienceReader());
  await tracker.look(api, questions);

  // A step that is about to fail does not wait first.
  const willFail =
    run.stopOnError &&
    (ledger.first !== undefined || questions.some((question) => !tracker.verdictOn(question)));
  if (!willFail) {
    const end = questions.reduce((latest, question) => Math.max(latest, question.end), 0);
    await keepLooking(api, tracker, end, (now) =>
      questions.filter((question) => question.end > now && isOpen(question, tracker)),
    );
  }

  for (const question of questions) {
    try {
      Object.assign(question.result, answer(run, question, tracker));
      ledger.mark(question.result, 'checked');
    } catch (error) {
      ledger.fail([question.result], error);
    }
  }
  return ledger.report();
}
