import { onCode } from '../../errors';
import { NO_SUCH } from '../../errors/codes';
import { readSerialId } from '../../input/values';
import type { Run } from '../run';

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

/** Clears a campaign's callback URL, whoever set it. A campaign that is gone is no error. */
export async function detachCallback(run: Run, campaignId: unknown): Promise<void> {
  await attachCallback(run, campaignId, '').catch(onCode([NO_SUCH.campaign], undefined));
}
