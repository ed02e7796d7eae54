import { InputError } from '../../errors';
import { campaignFields, campaignRef, updateCampaignForm } from '../../fields/campaigns';
import type { Row } from '../../fields/define';
import { resolveMergeTags } from '../../input/merge-tags';
import { readMessage } from '../../input/message';
import { isBlank } from '../../input/values';
import { expectListOfPeople } from '../../model/list-kinds';
import type { Campaign, CampaignWrite } from '../../resources/campaigns';
import { readListId } from '../../run/lookups';
import type { RowContext } from '../../run/run-rows';

export type CampaignInput = Partial<Row<typeof campaignFields>>;

export type CampaignRef = Row<typeof campaignRef>;

/** Reads everything but the name. What is left empty stays as in `current`. */
export async function readCampaign(
  { lookups }: RowContext,
  input: CampaignInput,
  current?: Campaign,
): Promise<Omit<CampaignWrite, 'name'>> {
  const listId = current && isBlank(input.listId) ? current.listId : readListId(input.listId);
  const columns = await lookups.columns(listId);
  expectListOfPeople(columns);
  const message = current && isBlank(input.message) ? current.message : readMessage(input);
  const switchOf = (key: 'unsubscribeLink' | 'header'): boolean =>
    updateCampaignForm[key].read(input) ?? current?.[key] ?? campaignFields[key].default;
  return {
    listId,
    message: resolveMergeTags(message, columns),
    senderId: (current && isBlank(input.sender)
      ? current
      : await lookups.approvedSender(input.sender)
    ).senderId,
    callbackUrl: campaignFields.callbackUrl.read(input),
    unsubscribeLink: switchOf('unsubscribeLink'),
    header: switchOf('header'),
  };
}

export async function readUnusedName(
  { lookups }: RowContext,
  value: unknown,
  ownId?: number,
): Promise<string> {
  const name = campaignFields.name.read({ name: value });
  const campaigns = await lookups.campaigns();
  if (
    campaigns.some(
      (other) => other.campaignId !== ownId && other.name.toLowerCase() === name.toLowerCase(),
    )
  ) {
    throw new InputError(
      campaignFields.name.label,
      `another campaign is already called "${name}". Choose a different name, or send that campaign with Schedule Job.`,
      'already_exists',
    );
  }
  return name;
}

export const claimName = (context: RowContext, name: string): void =>
  context.claim(campaignFields.name.label, `name ${name.toLowerCase()}`);

export const getCampaign = ({ client }: RowContext, input: CampaignRef): Promise<Campaign> =>
  client.campaigns.get(campaignRef.campaignId.read(input));
