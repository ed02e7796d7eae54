import { randomUUID } from 'node:crypto';
import { MismatchError, SentlyPlusError, toError, UnknownOutcomeError } from '../../errors';
import { callbackWarning } from '../../input/callback-url';
import { messageWarning } from '../../input/message';
import { isBlank, readName } from '../../input/values';
import type { scheduledJob } from '../../outputs/sending';
import type { Output } from '../../outputs/shape';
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
import { type Made, NewCampaign, WRONG_KEY } from './new-campaign';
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

/** A campaign that was not scheduled would block its name, unless a retry is going to use it. */
async function discard(
  { client, keepsJournal }: RowContext,
  memo: Made,
  error: unknown,
): Promise<never> {
  if (!memo.created || (keepsJournal && !(error instanceof MismatchError))) throw error;
  const left = await new NewCampaign(client.campaigns, memo).remove();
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
    const { campaignId } = await new NewCampaign(campaigns, memo)
      .make(campaign)
      .catch((error: unknown) => discard(context, memo, error));
    return wrap(jobs.schedule(campaignId, plan.sendAt)).catch((error: unknown) => {
      if (error instanceof UnknownOutcomeError) throw error;
      return discard(context, memo, error);
    });
  });
};
