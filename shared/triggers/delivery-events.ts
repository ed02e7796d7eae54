import { CallbackError, isNotFound, onCode, toError } from '../errors';
import { NO_SUCH } from '../errors/codes';
import type { Row } from '../fields/define';
import { deliveryReportForm } from '../fields/triggers';
import { isGuid, spellingKey } from '../model/keys';
import { DEFAULT_DELIVERY_STATUSES } from '../model/statuses';
import type { deliveryEvent } from '../outputs/events';
import type { Output } from '../outputs/shape';
import type { Contact } from '../resources/contacts';
import type { Run } from '../run/run';
import { type Callback, deliveryEventId, toCallback } from './callback';
import { caseMatters, DeliveryLookups, hasMixedCase } from './delivery-lookups';
import { watchFailedMessages } from './failed-message-events';

/**
 * Whether a callback whose job was not found is provably false. A direct send's job may be hidden
 * by the service, or cleared at the end of the month, and its reports are real all the same.
 */
async function isProvablyFalse(
  { client, lookups }: Run,
  { jobId, smsId }: Callback,
): Promise<boolean> {
  // The service gives each recipient of a direct send a GUID.
  if (!isGuid(smsId)) return true;
  const jobs = await client.jobs.getAll();
  if (jobs.some((job) => job.jobId === jobId)) return false;
  // An older direct send that is still listed shows that this one is neither hidden nor cleared.
  for (const job of jobs) {
    if (job.jobId > jobId || !(await lookups.isDirectSend(job))) continue;
    // The job of a deleted campaign can pass for a direct send, whose own campaign exists.
    return client.campaigns.get(job.campaignId).then(() => true, onCode([NO_SUCH.campaign], false));
  }
  return false;
}

export type DeliveryOptions = Row<typeof deliveryReportForm>;

export type DeliveryEvent = Output<typeof deliveryEvent>;

type Connect = () => Run | Promise<Run>;
type Events = [DeliveryEvent, ...DeliveryEvent[]];

export interface DeliveryHost {
  lookups?: DeliveryLookups;
  /**
   * Without Include Recipient, the exact Custom ID is still looked up until this resolves.
   * If it is not given, there is no such look-up.
   */
  giveUp?(): Promise<unknown>;
}

export function passesFilter({ status }: Callback, options: DeliveryOptions): boolean {
  const chosen = deliveryReportForm.statuses.read(options);
  return (chosen.length > 0 ? chosen : DEFAULT_DELIVERY_STATUSES).includes(status);
}

const asReported = ({ rawSmsId, reference = null, ...report }: Callback): DeliveryEvent => ({
  ...report,
  reference,
  receivedAt: new Date().toISOString(),
  jobVerified: false,
  campaignId: null,
  customId: null,
  exactCustomId: hasMixedCase(rawSmsId) || !/\p{L}/u.test(rawSmsId) ? rawSmsId : null,
  phoneNumber: null,
  fields: {},
  lookupProblem: null,
});

const withProblem = (event: DeliveryEvent, problem: string): DeliveryEvent => ({
  ...event,
  lookupProblem: `The ${event.jobVerified ? 'recipient' : 'job'} could not be looked up. ${problem}`,
});

/** Names the recipient. `eventId` changes only if several contacts have IDs that differ in case alone. */
function attribute(
  event: DeliveryEvent,
  id: string,
  matches: Contact[],
  includeRecipient: boolean,
): Events {
  const unnamed = (problem: string): DeliveryEvent =>
    includeRecipient ? withProblem(event, problem) : event;
  if (matches.length === 0) return [unnamed("The job's list has no contact with this Custom ID.")];

  const isAsSpelt = ({ customId }: Contact): boolean => customId === id && id !== id.toUpperCase();
  const contact = matches.length === 1 ? matches[0] : matches.find(isAsSpelt);
  if (!contact) {
    const ids = matches.map(({ customId }) => `"${customId}"`).join(' or ');
    const first = unnamed(`SentlyPlus's report does not say whether it means ${ids}.`);
    const others = matches.slice(1).map((_, index) => `${event.eventId}-${index + 2}`);
    return [first, ...others.map((eventId) => ({ ...first, eventId }))];
  }
  const { customId, phoneNumber, fields } = contact;
  return [
    {
      ...event,
      ...(matches.length > 1 && { eventId: deliveryEventId(event.jobId, customId, event.status) }),
      ...(includeRecipient && { customId, phoneNumber, fields }),
      exactCustomId: customId,
    },
  ];
}

/**
 * The event of a callback; or, where it fits several contacts, one for each, so that a host which
 * drops repeats can let that many through. Throws only for a callback that is provably false: a
 * look-up that fails never costs the event.
 */
export async function possibleEvents(
  connect: Connect,
  callback: Callback,
  options: DeliveryOptions,
  { lookups = new DeliveryLookups(), giveUp }: DeliveryHost = {},
): Promise<Events> {
  const { jobId, rawSmsId } = callback;
  const includeRecipient = deliveryReportForm.includeRecipient.read(options);
  const verifyJob = deliveryReportForm.verifyJob.read(options);
  let event = asReported(callback);
  let connecting: Run | Promise<Run> | undefined;
  const run = async (): Promise<Run> => (connecting ??= connect());

  async function withRecipient(): Promise<Events> {
    const job = await lookups.job(await run(), jobId);
    const matches = await lookups.recipients(await run(), job, rawSmsId);
    return attribute(event, rawSmsId, matches, includeRecipient);
  }

  try {
    if (includeRecipient || verifyJob) {
      const { campaignId } = await lookups.job(await run(), jobId);
      event = { ...event, jobVerified: true, campaignId };
    }
    if (includeRecipient) return await withRecipient();
  } catch (error) {
    const isFalse =
      verifyJob &&
      isNotFound(error, 'job') &&
      (await isProvablyFalse(await run(), callback).catch(() => false));
    if (isFalse) throw new CallbackError('jobid', 'this account has no such job.');
    return [withProblem(event, toError(error).message)];
  }

  if (!giveUp || !caseMatters(rawSmsId)) return [event];
  const asItIs = (): Events => [event];
  return Promise.race([withRecipient().catch(asItIs), giveUp().then(asItIs)]);
}

/** Throws only for a callback that is provably false. A look-up that fails never costs the event. */
export const toDeliveryEvent = async (
  connect: Connect,
  callback: Callback,
  options: DeliveryOptions,
): Promise<DeliveryEvent> => (await possibleEvents(connect, callback, options))[0];

/** Callbacks can't be fetched. A failed text is the only report that can be rebuilt truthfully. */
export async function recentDeliveryEvents(
  run: Run,
  input: DeliveryOptions & { campaignId?: unknown },
): Promise<DeliveryEvent[]> {
  const [failed] = await watchFailedMessages({ campaignId: input.campaignId }).recent(run, true);
  const listId = failed && (await run.client.jobs.get(failed.jobId)).listId;
  if (!failed || !listId) return [];
  const contact = (await run.lookups.contacts(listId)).byPhone.get(spellingKey(failed.phoneNumber));
  if (!contact) return [];
  const callback = toCallback(failed.jobId, contact.customId, 'failed');
  const event = await toDeliveryEvent(() => run, callback, input);
  return [{ ...event, exactCustomId: contact.customId }];
}
