import { randomUUID } from 'node:crypto';
import { callbackWarning } from '../input/callback-url';
import { expectWithinSegments, readMaxSegments } from '../input/message';
import { readSendTime } from '../input/send-time';
import { isBlank, readSwitch } from '../input/values';
import { type CampaignSettings, expectCampaign } from '../resources/campaigns';
import { idKey } from '../model/keys';
import type { NamedJob } from '../tasks/choices';
import type { Action, RowContext } from '../tasks/run-rows';
import {
  type CampaignInput,
  claimName,
  getCampaign,
  readCampaign,
  readUnusedName,
} from './campaign';
import { personalTexts } from './campaign-preview';

interface ScheduleInput {
  sendAt?: unknown;
  maxSegments?: unknown;
  allowDuplicates?: unknown;
}

/** `skipped`: an earlier row of the run scheduled the same text, and this is that row's job. */
export type ScheduledJob = NamedJob & { skipped: boolean; warning: string | null };

async function checkSchedule(
  context: RowContext,
  input: ScheduleInput,
  { listId, message }: Pick<CampaignSettings, 'listId' | 'message'>,
): Promise<{ sendAt?: Date; duplicateKey?: string }> {
  const sendAt = readSendTime(input.sendAt, context);
  const maxSegments = readMaxSegments(input.maxSegments);
  if (maxSegments !== undefined) {
    for (const text of await personalTexts(context, listId, message)) {
      expectWithinSegments(text, maxSegments, `the text for ${text.phoneNumber}`);
    }
  }
  if (readSwitch(input.allowDuplicates, 'Allow Duplicates')) return { sendAt };
  // A step that receives 200 items runs 200 times, and must not text the whole list each time.
  return { sendAt, duplicateKey: `${idKey(listId)} ${message}` };
}

export const scheduleJob: Action<ScheduleInput & { campaignId: unknown }, ScheduledJob> = async (
  context,
  input,
) => {
  const campaign = await getCampaign(context, input);
  const { sendAt, duplicateKey } = await checkSchedule(context, input, campaign);
  return {
    duplicateKey,
    async commit() {
      const job = await context.client.jobs.schedule(campaign.campaignId, sendAt);
      return { ...job, campaignName: campaign.name, skipped: false, warning: null };
    },
  };
};

function automaticName(now: number): string {
  return `Sent ${new Date(now).toISOString().slice(0, 16).replace('T', ' ')} UTC ${randomUUID().slice(0, 6)}`;
}

/** Creates a campaign and schedules it. */
export const sendToList: Action<CampaignInput & ScheduleInput, ScheduledJob> = async (
  context,
  input,
) => {
  const { campaigns, jobs } = context.client;
  const memo: { created?: { campaignId: number; campaign: CampaignSettings } } = context.memo;
  const settings = await readCampaign(context, input);
  const { sendAt, duplicateKey } = await checkSchedule(context, input, settings);
  const name =
    memo.created?.campaign.name ??
    (isBlank(input.name) ? automaticName(context.now) : await readUnusedName(context, input.name));
  claimName(context, name, duplicateKey);
  const campaign = { ...settings, name };
  return {
    duplicateKey,
    async commit() {
      // A retry goes on with the campaign that an earlier try made.
      const created = (memo.created ??= { campaignId: await campaigns.create(campaign), campaign });
      // Read back first: with a wrong key, the text could go to the wrong people.
      expectCampaign(created.campaign, await campaigns.get(created.campaignId));
      const job = await jobs.schedule(created.campaignId, sendAt);
      return {
        ...job,
        campaignName: name,
        skipped: false,
        warning: callbackWarning(campaign.callbackUrl),
      };
    },
  };
};
