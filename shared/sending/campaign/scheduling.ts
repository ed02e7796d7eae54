import { randomUUID } from 'node:crypto';
import {
  faultOf,
  findingOf,
  MismatchError,
  SentlyPlusError,
  toError,
  UnknownOutcomeError,
} from '../../errors';
import { isBlank, plural, readName } from '../../input/values';
import { readAhead } from '../../opt-outs/entries';
import { skipsOptedOut } from '../../opt-outs/held-back';
import { listsOf, removeContacts } from '../../opt-outs/removal';
import type { scheduledJob } from '../../outputs/sending';
import type { Output } from '../../outputs/shape';
import type { Job } from '../../resources/jobs';
import { remarksOf } from '../../run/ledger';
import type { Run } from '../../run/run';
import { type Action, NO_JOB, type RowContext, Skipped, type Write } from '../../run/run-rows';
import { asEarlier } from '../safeguards/duplicates';
import { listNumbers } from '../safeguards/rule';
import type { Send } from '../send';
import { callbackOf, readReference } from '../settings';
import { type Plan, planCampaign, type ScheduleInput } from './plan';
import {
  type CampaignInput,
  claimName,
  getCampaign,
  type Made,
  NewCampaign,
  readCampaign,
  readUnusedName,
  WRONG_KEY,
} from './settings';

export type ScheduledJob = Output<typeof scheduledJob>;

/** What a campaign's action supplies: its request, and what to undo if that sent nothing. */
interface Request {
  name: string;
  campaignId?: number;
  make(): Promise<Job>;
  undo?(why: Error): Promise<never>;
}

/** The one request that sends. A failure anywhere else leaves no doubt about the campaign. */
async function schedule({ client }: Run, send: Send, campaignId: number): Promise<Job> {
  const job = await client.jobs.schedule(campaignId, send.sendAt).catch((error: unknown) => {
    send.isInDoubt = error instanceof UnknownOutcomeError;
    throw error;
  });
  send.jobId = job.jobId;
  return job;
}

function toWrite(
  context: RowContext,
  { gate, send, removals }: Plan,
  request: Request,
): Write<ScheduledJob> {
  if (send.obstacle instanceof Error) throw send.obstacle;

  const removed = [...(send.toRemove ?? [])];
  const removal = `${plural(removed.length, 'contact')} who said no to texts from ${listsOf(removals).join(', ')}: ${listNumbers(removed)}.`;
  let hasRemoved = false;
  let job: Job | undefined;

  async function removeFirst(): Promise<void> {
    if (removals.length === 0) return;
    await removeContacts(context, removals).catch((error: unknown) => {
      throw new SentlyPlusError(
        `Nothing was sent, as the step could not finish deleting ${removal} Run it again. ${faultOf(error)}`,
      );
    });
    hasRemoved = true;
  }

  async function go(): Promise<void> {
    await gate.pass([send], async (free) => {
      if (free.length === 0) return;
      job = await removeFirst()
        .then(request.make)
        .catch((error: unknown) => void send.hold(toError(error)));
    });
    // A preview keeps its places of the Daily Limit until the run's other campaigns have had their turn.
    if (!context.dryRun) await gate.close([send]);
    if (job && send.obstacle instanceof Error)
      await request.undo?.(send.obstacle).catch((error: unknown) => send.hold(toError(error)));
  }

  const row = send.duplicateOf;
  return {
    duplicateOf: row === undefined ? undefined : { row, reason: send.obstacle?.message ?? '' },
    // A row whose time has passed must not make today's row a duplicate.
    sends: send.obstacle ? undefined : asEarlier(send, send.settings.remembering.key),
    async commit() {
      if (!send.obstacle) await go();
      const { obstacle } = send;
      // An error has no output, so its words have to tell of the contacts that are gone.
      if (obstacle && hasRemoved) obstacle.message += ` The step had deleted ${removal}`;
      if (obstacle instanceof Error) throw obstacle;
      if (obstacle?.code === 'outcome_unknown') throw new UnknownOutcomeError(obstacle.message);
      const listId = send.recipient;
      if (obstacle) return new Skipped(obstacle, { jobId: send.earlier?.jobId ?? null, listId });
      if (removals.length > 0)
        send.warn('contacts_deleted', `${hasRemoved ? 'Deleted' : 'Would delete'} ${removal}`);
      const { campaignId = null, name } = request;
      const scheduledAt = send.sendAt?.toISOString() ?? null;
      return {
        ...((job ?? {
          ...NO_JOB,
          status: 'ready',
          campaignId,
          listId,
          scheduledAt,
        }) as ScheduledJob),
        campaignName: name,
        recipientCount: send.count,
        removedContacts: removed,
        skipped: false,
        ...remarksOf(send.warnings),
      };
    },
    finish: context.dryRun ? () => gate.close([]) : undefined,
  };
}

export const scheduleJob: Action<ScheduleInput & { campaignId: unknown }, ScheduledJob> = async (
  context,
  input,
) => {
  readAhead(context, skipsOptedOut(input));
  const campaign = await getCampaign(context, input);
  const { name, campaignId } = campaign;
  const plan = await planCampaign(context, input, campaign);
  const make = (): Promise<Job> => schedule(context, plan.send, campaignId);
  return toWrite(context, plan, { name, campaignId, make });
};

function automaticName(now: number): string {
  return `Sent ${new Date(now).toISOString().slice(0, 16).replace('T', ' ')} UTC ${randomUUID().slice(0, 6)}`;
}

/** A run that is repeated finds its own name taken, and is to be skipped rather than refused. */
async function readNewName(
  context: RowContext,
  value: unknown,
  { gate, send }: Plan,
): Promise<string> {
  if (isBlank(value)) return automaticName(context.now);
  try {
    return await readUnusedName(context, value);
  } catch (error) {
    if (!send.obstacle) await gate.withoutRepeats([send]);
    if (send.obstacle) return readName(value, 'Campaign Name');
    throw error;
  }
}

/** Removes a campaign that certainly reached nobody, as its name would block the next run. */
async function discard(draft: NewCampaign, error: unknown): Promise<never> {
  const left = await draft.remove();
  if (left) {
    // With no HTTP status, so that no host takes it for a reason to run the step again.
    throw new SentlyPlusError(
      `The campaign "${left.campaign.name}" was made, but not sent. Check it, and send it with Schedule Job. ${toError(error).message}`,
      { reasonCode: findingOf(error).code },
    );
  }
  throw error instanceof MismatchError
    ? new SentlyPlusError(
        `SentlyPlus did not store "${error.key}" as sent, so the campaign was removed and nothing was sent. ${WRONG_KEY}`,
      )
    : error;
}

/** Creates a campaign and schedules it. */
export const sendToList: Action<
  CampaignInput & ScheduleInput & { reference?: unknown },
  ScheduledJob
> = async (context, input) => {
  const memo: Made = context.memo;
  readAhead(context, skipsOptedOut(input));
  const settings = await readCampaign(context, input);
  const reference = readReference(input.reference);
  const plan = await planCampaign(context, input, settings);
  const { send } = plan;
  const name = memo.created?.campaign.name ?? (await readNewName(context, input.name, plan));
  if (!send.obstacle) claimName(context, name);
  const { url, warning } = callbackOf(settings.callbackUrl, reference);
  if (warning) send.warn(warning.code, warning.message);

  const draft = new NewCampaign(context.client.campaigns, memo);
  async function make(): Promise<Job> {
    try {
      const { campaignId } = await draft.make({ ...settings, name, callbackUrl: url });
      return await schedule(context, send, campaignId);
    } catch (error) {
      const isForRetry = context.keepsJournal && !(error instanceof MismatchError);
      if (!memo.created || send.isInDoubt || isForRetry) throw error;
      return discard(draft, error);
    }
  }
  return toWrite(context, plan, { name, make, undo: (why) => discard(draft, why) });
};
