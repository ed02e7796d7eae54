import { randomUUID } from 'node:crypto';
import {
  faultOf,
  findingOf,
  InputError,
  MismatchError,
  SentlyPlusError,
  toError,
  UnknownOutcomeError,
} from '../../errors';
import type { Finding } from '../../errors/findings';
import { mergeTagsIn } from '../../input/merge-tags';
import { isBlank } from '../../input/values';
import { noteOptOuts, readAheadFor } from '../../opt-outs/held-back';
import { removeContacts } from '../../opt-outs/removal';
import type { scheduledJob } from '../../outputs/sending';
import type { Output } from '../../outputs/shape';
import type { CampaignWrite } from '../../resources/campaigns';
import type { Job } from '../../resources/jobs';
import { remarksOf } from '../../run/ledger';
import { readListId } from '../../run/lookups';
import type { Run } from '../../run/run';
import { type Action, Held, NO_JOB, type RowContext, type Write } from '../../run/run-rows';
import { asEarlier } from '../safeguards/duplicates';
import { heldUntil, type Send } from '../send';
import { callbackOf, readReference } from '../settings';
import {
  asCampaign,
  describeRemoval,
  type Plan,
  planCampaign,
  type ScheduleInput,
  textsOf,
} from './plan';
import {
  type CampaignInput,
  claimName,
  getCampaign,
  type Made,
  makeCampaign,
  readCampaign,
  readUnusedName,
  removeCampaign,
  wordsReader,
  WRONG_KEY,
} from './settings';

export type ScheduledJob = Output<typeof scheduledJob>;

/** More would not fit into a Zap's output, if each is long. */
const TEXTS_SHOWN = 1_000;

/** With no merge tag, everyone gets the same text, and a large list need not be read. */
async function textsToShow(context: RowContext, plan: Plan): Promise<ScheduledJob['recipients']> {
  const { message, recipient } = plan.send;
  if (mergeTagsIn(message).length === 0 || !context.lookups.hasRead(recipient)) return [];
  return (await textsOf(context, plan)).slice(0, TEXTS_SHOWN);
}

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

function toWrite(context: RowContext, plan: Plan, request: Request): Write<ScheduledJob> {
  const { gate, send, removals } = plan;
  if (send.obstacle instanceof Error) throw send.obstacle;

  const removal = describeRemoval(plan);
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
    check: plan.check,
    heldUntil: () => heldUntil(send, context.now),
    duplicateOf: row === undefined ? undefined : { row, reason: send.obstacle?.message ?? '' },
    // A row that an earlier run sent still has its duplicates, unless its time has passed.
    sends: send.fault || (send.obstacle && !send.earlier) ? undefined : asEarlier(send),
    async commit() {
      // The check may have given it more keys.
      if (send.settings.remembering.otherKeys) await gate.withoutRepeats([send]);
      if (!send.obstacle) await go();
      const { obstacle } = send;
      // An error has no output, so its words have to tell of the contacts that are gone.
      if (obstacle && hasRemoved) obstacle.message += ` The step had deleted ${removal}`;
      if (obstacle instanceof Error) throw obstacle;
      const listId = send.recipient;
      if (obstacle) return new Held(obstacle, { jobId: send.earlier?.jobId ?? null, listId });
      if (hasRemoved) send.warn('contacts_deleted', `Deleted ${removal}`);
      const uncopied = await noteOptOuts(context, [send.settings.options]);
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
        removedContacts: [...(send.toRemove ?? [])],
        skipped: false,
        recipients: context.dryRun ? await textsToShow(context, plan) : [],
        ...remarksOf([...send.settings.warnings, uncopied]),
      };
    },
    async finish() {
      // Also after a campaign that did not go.
      await (context.dryRun ? gate.close([]) : noteOptOuts(context, [send.settings.options]));
    },
  };
}

export const scheduleJob: Action<ScheduleInput & { campaignId: unknown }, ScheduledJob> = async (
  run,
  given,
) => {
  const { context, input } = asCampaign(run, given, 'savedCampaign');
  readAheadFor(context, input);
  const { name, campaignId, listId, message, unsubscribeLink, senderId } = await getCampaign(
    context,
    input,
  );
  const row = { ...input, unsubscribeLink, replaceLookalikes: false };
  const plan = await planCampaign(context, row, {
    listId,
    readWords: () => message,
    sender: senderId,
  });
  const make = (): Promise<Job> => schedule(context, plan.send, campaignId);
  return toWrite(context, plan, { name, campaignId, make });
};

function automaticName(now: number): string {
  return `Sent ${new Date(now).toISOString().slice(0, 16).replace('T', ' ')} UTC ${randomUUID().slice(0, 6)}`;
}

async function readNew(
  context: RowContext,
  input: CampaignInput & { reference?: unknown },
): Promise<{ campaign: CampaignWrite; warning?: Finding }> {
  const { created }: Made = context.memo;
  const settings = await readCampaign(context, input);
  const { url, warning } = callbackOf(settings.callbackUrl, readReference(input.reference));
  const name =
    created?.campaign.name ??
    (isBlank(input.name) ? automaticName(context.now) : await readUnusedName(context, input.name));
  return { campaign: { ...settings, name, callbackUrl: url }, warning };
}

/** Removes a campaign that certainly reached nobody, as its name would block the next run. */
async function discard({ client, memo }: RowContext, error: unknown): Promise<never> {
  const left = await removeCampaign(client.campaigns, memo);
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
> = async (run, given) => {
  const { context, input } = asCampaign(run, given, 'campaign');
  const memo: Made = context.memo;
  readAheadFor(context, input);
  const listId = readListId(input.listId);
  let fault: Error | undefined;
  // A run that is repeated finds its own name taken, and is to be skipped rather than refused.
  const { campaign, warning } = await readNew(context, input).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    fault = error;
    return { campaign: undefined, warning: undefined };
  });
  const plan = await planCampaign(context, input, {
    listId,
    readWords: wordsReader(input),
    sender: campaign?.senderId,
    fault,
  });
  const { send } = plan;
  const name = campaign?.name ?? '';
  if (!send.obstacle) claimName(context, name);
  if (warning) send.warn(warning.code, warning.message);

  const { campaigns } = context.client;
  async function make(): Promise<Job> {
    try {
      const { campaignId } = await makeCampaign(campaigns, campaign as CampaignWrite, memo);
      return await schedule(context, send, campaignId);
    } catch (error) {
      const isForRetry = context.keepsJournal && !(error instanceof MismatchError);
      if (!memo.created || send.isInDoubt || isForRetry) throw error;
      return discard(context, error);
    }
  }
  return toWrite(context, plan, { name, make, undo: (why) => discard(context, why) });
};
