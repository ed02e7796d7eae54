import { NO_SUCH } from '../../errors/codes';
import { hasCode, CallbackError, onCode, toError } from '../../errors';
import { readChoices, readSerialId, readSwitch } from '../../input/values';
import type { Contact } from '../../resources/contacts';
import type { Job } from '../../resources/jobs';
import type { Fields } from '../../model/fields';
import type { Run } from '../run';
import { type Callback, DELIVERY_STATUSES, type DeliveryStatus } from './callback';

export interface DeliveryOptions {
  /** Empty means delivered and failed. */
  statuses?: unknown;
  includeRecipient?: unknown;
  verifyJob?: unknown;
}

export interface DeliveryEvent extends Omit<Callback, 'rawSmsId'> {
  receivedAt: string;
  /** True once the job was found in this account. */
  jobVerified: boolean;
  campaignId: number | null;
  customId: string | null;
  phoneNumber: string | null;
  fields: Fields;
  /** Why a look-up that was asked for gave nothing. */
  lookupProblem: string | null;
}

export const DEFAULT_DELIVERY_STATUSES: DeliveryStatus[] = ['delivered', 'failed'];

export function passesFilter({ status }: Callback, options: DeliveryOptions): boolean {
  const chosen = readChoices(options.statuses, 'Statuses', DELIVERY_STATUSES);
  return (chosen.length > 0 ? chosen : DEFAULT_DELIVERY_STATUSES).includes(status);
}

async function recipientOf(
  { client, lookups }: Run,
  { listId }: Job,
  { rawSmsId, smsId }: Callback,
): Promise<Contact> {
  const list = listId ?? '';
  const columns = await lookups.columns(list);
  return client.contacts.get(list, rawSmsId, columns).catch((error: unknown) => {
    if (!hasCode(error, NO_SUCH.contact) || smsId === rawSmsId) throw error;
    return client.contacts.get(list, smsId, columns);
  });
}

/** Throws only for a job that the account provably lacks. A look-up that fails never costs the event. */
export async function toDeliveryEvent(
  connect: () => Run | Promise<Run>,
  callback: Callback,
  options: DeliveryOptions,
): Promise<DeliveryEvent> {
  const { rawSmsId, ...report } = callback;
  const event: DeliveryEvent = {
    ...report,
    receivedAt: new Date().toISOString(),
    jobVerified: false,
    campaignId: null,
    customId: null,
    phoneNumber: null,
    fields: {},
    lookupProblem: null,
  };
  const includeRecipient = readSwitch(options.includeRecipient, 'Include Recipient');
  const verifyJob = readSwitch(options.verifyJob, 'Verify Job');
  if (!includeRecipient && !verifyJob) return event;

  try {
    const run = await connect();
    const job = await run.client.jobs.get(callback.jobId);
    Object.assign(event, { jobVerified: true, campaignId: job.campaignId });
    if (!includeRecipient) return event;
    const { customId, phoneNumber, fields } = await recipientOf(run, job, callback);
    return { ...event, customId, phoneNumber, fields };
  } catch (error) {
    if (verifyJob && hasCode(error, NO_SUCH.job))
      throw new CallbackError('jobid', 'this account has no such job.');
    const what = event.jobVerified ? 'recipient' : 'job';
    return {
      ...event,
      lookupProblem: `The ${what} could not be looked up. ${toError(error).message}`,
    };
  }
}

/** Replaces a campaign's callback URL, and keeps its other settings. */
export async function attachCallback(
  { client }: Run,
  campaign: unknown,
  callbackUrl: string,
): Promise<number> {
  const current = await client.campaigns.get(readSerialId(campaign, 'Campaign'));
  await client.campaigns.update(current.campaignId, { ...current, callbackUrl });
  return current.campaignId;
}

/** A campaign that is gone needs no detaching. */
export async function detachCallback(run: Run, campaignId: unknown): Promise<void> {
  await attachCallback(run, campaignId, '').catch(onCode([NO_SUCH.campaign], undefined));
}
