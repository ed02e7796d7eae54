import { randomUUID } from 'node:crypto';
import { faultOf, MismatchError, SentlyPlusError, toError } from '../../errors';
import { callbackWarning } from '../../input/callback-url';
import { isBlank, plural, readName } from '../../input/values';
import { readAhead } from '../../opt-outs/entries';
import { listsOf, removeContacts } from '../../opt-outs/removal';
import type { scheduledJob } from '../../outputs/sending';
import type { Output } from '../../outputs/shape';
import { type Action, NO_JOB, type RowContext, type Write } from '../../run/run-rows';
import { NO_WAY_BACK, readReference, withReference } from '../reference';
import { listNumbers } from '../safeguards/about-people';
import { likenessOf } from '../safeguards/duplicates';
import { skipsOptedOut } from '../safeguards/said-no';
import { type Made, NewCampaign, WRONG_KEY } from './new-campaign';
import { type Plan, planCampaign, type ScheduleInput } from './plan';
import {
  type CampaignInput,
  claimName,
  getCampaign,
  readCampaign,
  readUnusedName,
} from './settings';

export type ScheduledJob = Output<typeof scheduledJob>;

/** What a campaign's action supplies: its request, and what to undo if that sent nothing. */
interface Request {
  name: string;
  campaignId?: number;
  make(): Promise<void>;
  undo?(why: Error): Promise<never>;
}

function toWrite(
  context: RowContext,
  { gate, send, removals }: Plan,
  request: Request,
): Write<ScheduledJob> {
  if (send.obstacle && !send.isRepeat) throw send.obstacle;

  const removed = [...(send.toRemove ?? [])];
  const removal = `${plural(removed.length, 'contact')} who said no to texts from ${listsOf(removals).join(', ')}: ${listNumbers(removed.map((recipient) => ({ recipient })))}.`;
  let hasRemoved = false;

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
      send.obstacle = await removeFirst()
        .then(request.make)
        .then(() => undefined, toError);
    });
    // A preview keeps its places of the Daily Limit until the run's other campaigns have had their turn.
    if (!context.dryRun) await gate.close([send]);
    if (send.job && send.obstacle)
      await request
        .undo?.(send.obstacle)
        .catch((error: unknown) => (send.obstacle = toError(error)));
  }

  const row = send.duplicateOf;
  return {
    duplicateOf: row === undefined ? undefined : { row, reason: send.obstacle?.message ?? '' },
    // A row whose time has passed must not make today's row a duplicate.
    sends: send.obstacle ? undefined : likenessOf(send, send.remembering.key),
    async commit() {
      if (!send.obstacle) await go();
      // An error has no output, so its words have to tell of the contacts that are gone.
      if (send.obstacle && hasRemoved) send.obstacle.message += ` The step had deleted ${removal}`;
      if (send.obstacle) throw send.obstacle;
      if (removals.length > 0) send.warn(`${hasRemoved ? 'Deleted' : 'Would delete'} ${removal}`);
      const job = send.job ?? {
        ...NO_JOB,
        status: 'ready',
        campaignId: request.campaignId ?? null,
        listId: send.recipient,
        scheduledAt: send.sendAt?.toISOString() ?? null,
      };
      return {
        ...(job as ScheduledJob),
        campaignName: request.name,
        recipientCount: send.count,
        removedContacts: removed,
        skipped: false,
        reason: null,
        warning: send.warnings.join(' ') || null,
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
  const make = (): Promise<void> =>
    plan.send.schedule(context.client.jobs.schedule(campaignId, plan.send.sendAt));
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
  const { campaigns, jobs } = context.client;
  const memo: Made = context.memo;
  readAhead(context, skipsOptedOut(input));
  const settings = await readCampaign(context, input);
  const reference = readReference(input.reference);
  const plan = await planCampaign(context, input, settings);
  const { send } = plan;
  const name = memo.created?.campaign.name ?? (await readNewName(context, input.name, plan));
  if (!send.obstacle) claimName(context, name);
  const callbackUrl = withReference(settings.callbackUrl, reference);
  const warning = callbackUrl ? callbackWarning(settings.callbackUrl) : reference && NO_WAY_BACK;
  if (warning) send.warn(warning);

  const draft = new NewCampaign(campaigns, memo);
  async function make(): Promise<void> {
    try {
      const { campaignId } = await draft.make({ ...settings, name, callbackUrl });
      await send.schedule(jobs.schedule(campaignId, send.sendAt));
    } catch (error) {
      const isForRetry = context.keepsJournal && !(error instanceof MismatchError);
      if (!memo.created || send.outcome() || isForRetry) throw error;
      await discard(draft, error);
    }
  }
  return toWrite(context, plan, { name, make, undo: (why) => discard(draft, why) });
};
