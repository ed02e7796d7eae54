import { onCode } from '../errors';
import { CAMPAIGN_IN_USE, NO_SUCH } from '../errors/codes';
import type { Api } from '../http/api';
import { withSafeEnd } from '../model/callback-url';
import { idKey, pathSegment } from '../model/keys';
import {
  type Schema,
  wireArray,
  wireDate,
  wireFlag,
  wireId,
  wireInteger,
  wireNothing,
  wireObject,
  wireText,
} from '../http/wire';
import { expectStored } from './echo';
import type { campaign } from '../outputs/records';
import type { Output } from '../outputs/shape';

export interface CampaignSettings {
  name: string;
  message: string;
  listId: string;
  senderId: string;
  unsubscribeLink: boolean;
  /** Whether the service may put its header before the text. */
  header: boolean;
}

export interface CampaignWrite extends CampaignSettings {
  /** It can't be read back, so a write without it may clear it. */
  callbackUrl?: string;
}

export type Campaign = Output<typeof campaign>;

const campaignReply: Schema<Campaign> = wireObject({
  id: wireInteger,
  campaignname: wireText,
  text: wireText,
  listid: wireId,
  listname: wireText,
  senderid: wireText,
  senderidvalue: wireText,
  reach: wireInteger.nullish(),
  suppressunsubscribe: wireFlag,
  supressheader: wireFlag,
  datecreated: wireDate,
  datemodified: wireDate,
}).transform((campaign) => ({
  campaignId: campaign.id,
  name: campaign.campaignname ?? '',
  message: campaign.text ?? '',
  listId: campaign.listid,
  listName: campaign.listname,
  senderId: campaign.senderid ?? '',
  senderName: campaign.senderidvalue,
  recipientCount: campaign.reach ?? null,
  unsubscribeLink: !campaign.suppressunsubscribe,
  header: !campaign.supressheader,
  createdAt: campaign.datecreated,
  updatedAt: campaign.datemodified,
}));

function settingsBody(campaign: CampaignSettings): Record<string, unknown> {
  return {
    campaignName: campaign.name,
    text: campaign.message,
    listId: idKey(campaign.listId),
    senderId: idKey(campaign.senderId),
    suppressUnsubscribe: !campaign.unsubscribeLink,
    // One "p": the service's own spelling.
    supressHeader: !campaign.header,
  };
}

export function campaignBody(campaign: CampaignWrite): Record<string, unknown> {
  return {
    ...settingsBody(campaign),
    // A direct send's key for the link. The service ignores whichever of the two it does not know.
    isUnsubscribeEnabled: campaign.unsubscribeLink,
    callbackUrl: withSafeEnd(campaign.callbackUrl),
  };
}

export function expectCampaign(sent: CampaignSettings, stored: Campaign): Campaign {
  const echo = settingsBody(stored);
  for (const [key, value] of Object.entries(settingsBody(sent)))
    expectStored(key, value, echo[key]);
  return stored;
}

const campaignPath = (campaignId: number): string =>
  `campaign/${pathSegment(campaignId, 'Campaign')}`;

const WRITE_MEANINGS = {
  [NO_SUCH.column]:
    'The text has a merge tag for a column that the list does not have. Correct the tag, or add the column.',
};

export class Campaigns {
  constructor(private readonly api: Api) {}

  async getAll(): Promise<Campaign[]> {
    return this.api
      .call({ method: 'GET', path: 'campaign', reply: wireArray(campaignReply) })
      .catch(onCode([NO_SUCH.campaign], []));
  }

  async get(campaignId: number): Promise<Campaign> {
    return this.api.call({ method: 'GET', path: campaignPath(campaignId), reply: campaignReply });
  }

  /** Gives the new campaign's ID. Nothing is sent until a job is scheduled. */
  async create(campaign: CampaignWrite): Promise<number> {
    return this.api.call({
      method: 'POST',
      path: 'campaign',
      body: () => campaignBody(campaign),
      reply: wireObject({ id: wireInteger }).transform(({ id }) => id),
      meanings: WRITE_MEANINGS,
      howToCheck: 'No text was sent. Look for the campaign in SentlyPlus before you try again.',
    });
  }

  /** Replaces every setting. */
  async update(
    campaignId: number,
    campaign: CampaignWrite,
  ): Promise<Campaign & { needsCredits: boolean }> {
    const reply = await this.api.call({
      method: 'PUT',
      path: 'campaign',
      body: () => ({ id: campaignId, ...campaignBody(campaign) }),
      reply: wireObject({ iscredittopupneeded: wireFlag, campaign: campaignReply }),
      meanings: WRITE_MEANINGS,
    });
    expectStored('id', campaignId, reply.campaign.campaignId);
    return { ...expectCampaign(campaign, reply.campaign), needsCredits: reply.iscredittopupneeded };
  }

  async delete(campaignId: number): Promise<void> {
    return this.api.call({
      method: 'DELETE',
      path: campaignPath(campaignId),
      reply: wireNothing,
      meanings: {
        [CAMPAIGN_IN_USE]:
          "This campaign is being sent, or starts within a minute, so it can't be deleted. Wait until its job ends.",
      },
    });
  }
}
