import { InputError } from '../errors';
import { callbackWarning } from '../input/callback-url';
import { isBlank } from '../input/values';
import { idKey } from '../model/keys';
import { mayHoldBack } from '../opt-outs/held-back';
import type { Campaign } from '../resources/campaigns';
import { remarksOf } from '../run/ledger';
import type { Remarks } from '../run/report';
import type { Run } from '../run/run';
import type { Action } from '../run/run-rows';
import {
  type CampaignInput,
  type CampaignRef,
  claimName,
  getCampaign,
  readCampaign,
  readUnusedName,
  saveCampaign,
} from '../sending/campaign/settings';
import { type Deleted, type Limited, readBack, readLimit } from './common';

export const getCampaigns: Action<Limited, Campaign> = async ({ lookups }, input) =>
  (await lookups.campaigns())
    .toSorted((a, b) => b.campaignId - a.campaignId)
    .slice(0, readLimit(input));

export const createCampaign: Action<CampaignInput, Campaign & Remarks> = async (context, input) => {
  const campaign = {
    ...(await readCampaign(context, input)),
    name: await readUnusedName(context, input.name),
  };
  claimName(context, campaign.name);
  const { campaigns } = context.client;
  return {
    async commit() {
      const stored = await saveCampaign(campaigns, campaign);
      return { ...stored, ...remarksOf([callbackWarning(campaign.callbackUrl)]) };
    },
  };
};

/** A job texts whatever list its campaign has when it goes, and no safeguard has seen the new one. */
async function expectNoWaitingJob(run: Run, { campaignId }: Campaign): Promise<void> {
  if (!run.policy.has('guardsWaitingJobs') && !(await mayHoldBack(run, { skipsOptedOut: false })))
    return;
  const job = (await run.client.jobs.getAll()).find(
    (one) => one.campaignId === campaignId && one.status === 'pending',
  );
  if (!job) return;
  throw new InputError(
    'List',
    `job ${job.jobId} is waiting to send this campaign, and would text the new list unchecked. Cancel that job, change the list, and schedule it again.`,
  );
}

export const updateCampaign: Action<
  CampaignInput & CampaignRef,
  Campaign & Remarks & { needsCredits: boolean }
> = async (context, input) => {
  const { campaignId, replaceLookalikes, ...changes } = input;
  if (Object.values(changes).every(isBlank))
    throw new InputError('Campaign', 'nothing would change. Fill in at least one field to update.');
  const current = await getCampaign(context, input);
  // Each row was checked against the campaign as it is now, so a second one would undo the first.
  context.claim('Campaign', `id ${current.campaignId}`);
  const name = isBlank(input.name)
    ? current.name
    : await readUnusedName(context, input.name, current.campaignId);
  claimName(context, name);
  const campaign = { ...(await readCampaign(context, input, current)), name };
  if (idKey(campaign.listId) !== idKey(current.listId)) await expectNoWaitingJob(context, current);
  const { campaigns } = context.client;
  return {
    async commit() {
      const { needsCredits } = await campaigns.update(current.campaignId, campaign);
      // The reply to an update lacks the list's name, the sender's name and the reach.
      const stored = await readBack('the change', () => campaigns.get(current.campaignId));
      return { ...stored, needsCredits, ...remarksOf([callbackWarning(campaign.callbackUrl)]) };
    },
  };
};

export const deleteCampaign: Action<CampaignRef, Deleted<{ campaignId: number }>> = async (
  context,
  input,
) => {
  const { campaignId } = await getCampaign(context, input);
  context.claim('Campaign', `id ${campaignId}`);
  return {
    async commit() {
      await context.client.campaigns.delete(campaignId);
      return { campaignId, deleted: true };
    },
  };
};
