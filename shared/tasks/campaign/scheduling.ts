import { randomUUID } from 'node:crypto';
import { MismatchError, SentlyPlusError, toError, UnknownOutcomeError } from '../../errors';
import { callbackWarning } from '../../input/callback-url';
import { messageWarning } from '../../input/message';
import { isBlank, readName } from '../../input/values';
import type { scheduledJob } from '../../outputs/sending';
import type { Output } from '../../outputs/shape';
import { type CampaignWrite, expectCampaign } from '../../resources/campaigns';
import type { Job } from '../../resources/jobs';
import type { Action, RowContext, Write } from '../run-rows';
import { NO_WAY_BACK, readReference, withReference } from '../send/reference';
import {
  type CampaignInput,
  claimName,
  getCampaign,
  readCampaign,
  readUnusedName,
} from './settings';
import type { Scheduling } from './campaign-sending';
import { planSchedule, type ScheduleInput, type SchedulePlan } from './schedule-plan';

export type ScheduledJob = Output<typeof scheduledJob>;

type Warning = string | false | null | undefined;

function scheduling(
  { refusal, repeat, duplicateKey, sendAt, sending }: SchedulePlan,
  { name, warnings }: { name: string; warnings: Warning[] },
  work: (wrap: Scheduling) => Promise<Job>,
): Write<ScheduledJob> {
  if (refusal) throw refusal;
  return {
    // A row whose time has passed must not make today's row a duplicate.
    duplicateKey: repeat ? undefined : duplicateKey,
    sendAt: sendAt?.getTime(),
    async commit() {
      if (repeat) throw repeat;
      const job = await sending.send(sendAt, work);
      const warning = [...warnings, ...sending.warnings].filter(Boolean).join(' ') || null;
      return { ...job, campaignName: name, skipped: false, reason: null, warning };
    },
  };
}

export const scheduleJob: Action<ScheduleInput & { campaignId: unknown }, ScheduledJob> = async (
  context,
  input,
) => {
  const campaign = await getCampaign(context, input);
  const plan = await planSchedule(context, input, campaign);
  return scheduling(plan, { name: campaign.name, warnings: [] }, (wrap) =>
    wrap(context.client.jobs.schedule(campaign.campaignId, plan.sendAt)),
  );
};

function automaticName(now: number): string {
  return `Sent ${new Date(now).toISOString().slice(0, 16).replace('T', ' ')} UTC ${randomUUID().slice(0, 6)}`;
}

/** A run that is repeated finds its own name taken, and is to be skipped rather than refused. */
function readNewName(
  context: RowContext,
  value: unknown,
  { sending }: SchedulePlan,
): Promise<string> {
  return readUnusedName(context, value).catch(async (error: unknown) => {
    if (await sending.preview()) return readName(value, 'Campaign Name');
    throw error;
  });
}

type Memo = { created?: { campaignId: number; campaign: CampaignWrite } };

/** A campaign that was not scheduled would block its name, unless a retry is going to use it. */
async function discard(
  { client, keepsJournal }: RowContext,
  memo: Memo,
  error: unknown,
): Promise<never> {
  const { created } = memo;
  if (!created || (keepsJournal && !(error instanceof MismatchError))) throw error;
  const [removal] = await Promise.allSettled([client.campaigns.delete(created.campaignId)]);
  if (removal.status === 'rejected') {
    // With no HTTP status, so that no host takes it for a reason to run the step again.
    throw new SentlyPlusError(
      `The campaign "${created.campaign.name}" was made, but not sent. Check it, and send it with Schedule Job. ${toError(error).message}`,
    );
  }
  delete memo.created;
  throw error instanceof MismatchError
    ? new SentlyPlusError(
        `SentlyPlus did not store "${error.key}" as sent, so the campaign was removed and nothing was sent. This connector may be using the wrong name for that value: please report it.`,
      )
    : error;
}

/** Creates a campaign and schedules it. */
export const sendToList: Action<
  CampaignInput & ScheduleInput & { reference?: unknown },
  ScheduledJob
> = async (context, input) => {
  const { campaigns, jobs } = context.client;
  const memo: Memo = context.memo;
  const settings = await readCampaign(context, input);
  const reference = readReference(input.reference);
  const plan = await planSchedule(context, input, settings);
  const name =
    memo.created?.campaign.name ??
    (isBlank(input.name)
      ? automaticName(context.now)
      : await readNewName(context, input.name, plan));
  claimName(context, name, plan.duplicateKey);
  const campaign = {
    ...settings,
    name,
    callbackUrl: withReference(settings.callbackUrl, reference),
  };
  const warnings = [
    messageWarning(settings.message),
    callbackWarning(settings.callbackUrl),
    reference !== undefined && !settings.callbackUrl && NO_WAY_BACK,
  ];

  return scheduling(plan, { name, warnings }, async (wrap) => {
    // A retry goes on with the campaign that an earlier try made.
    const created = (memo.created ??= { campaignId: await campaigns.create(campaign), campaign });
    try {
      // Read back first: with a wrong key, the text could go to the wrong people.
      expectCampaign(created.campaign, await campaigns.get(created.campaignId));
    } catch (error) {
      return discard(context, memo, error);
    }
    return wrap(jobs.schedule(created.campaignId, plan.sendAt)).catch((error: unknown) => {
      if (error instanceof UnknownOutcomeError) throw error;
      return discard(context, memo, error);
    });
  });
};
