import { InputError, MismatchError, ReplyError, toError, UnknownOutcomeError } from '../../errors';
import type { OnDoubt } from '../../errors/findings';
import { campaignFields, campaignRef, updateCampaignForm } from '../../fields/campaigns';
import type { Row } from '../../fields/define';
import { resolveMergeTags } from '../../input/merge-tags';
import { readMessage } from '../../input/message';
import { isBlank } from '../../input/values';
import type { Column } from '../../model/column';
import { expectListOfPeople } from '../../model/list-kinds';
import type { Resources } from '../../resources';
import { type Campaign, type CampaignWrite, expectCampaign } from '../../resources/campaigns';
import { readListId } from '../../run/lookups';
import type { RowContext } from '../../run/run-rows';

export type CampaignInput = Partial<Row<typeof campaignFields>>;

export type CampaignRef = Row<typeof campaignRef>;

export type WordsReader = (columns: Column[], onDoubt: OnDoubt) => string;

/** The saved words if there are any, or else the row's, with their tags matched to the list's columns. */
export function wordsReader(input: CampaignInput, saved?: string): WordsReader {
  return (columns, onDoubt) =>
    resolveMergeTags(saved ?? readMessage(input, onDoubt), columns, onDoubt);
}

/** Reads everything but the name. What is left empty stays as in `current`. */
export async function readCampaign(
  { lookups, policy }: RowContext,
  input: CampaignInput,
  current?: Campaign,
): Promise<Omit<CampaignWrite, 'name'>> {
  const listId = current && isBlank(input.listId) ? current.listId : readListId(input.listId);
  const columns = await lookups.columns(listId);
  expectListOfPeople(columns);
  const readWords = wordsReader(input, isBlank(input.message) ? current?.message : undefined);
  const switchOf = (key: 'unsubscribeLink' | 'header'): boolean =>
    updateCampaignForm[key].read(input) ?? current?.[key] ?? campaignFields[key].default;
  return {
    listId,
    message: readWords(columns, policy.weighing()),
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

/** Kept in the journal, so that a retry goes on with the campaign that an earlier try made. */
export type Made = { created?: { campaignId: number; campaign: CampaignWrite } };

type Campaigns = Resources['campaigns'];

/** Reads it back, too: with a wrong key, the text could go to the wrong people. */
export async function makeCampaign(
  campaigns: Campaigns,
  campaign: CampaignWrite,
  made: Made,
): Promise<Campaign> {
  const created = (made.created ??= { campaignId: await campaigns.create(campaign), campaign });
  return expectCampaign(created.campaign, await campaigns.get(created.campaignId));
}

/** For one that this step made, as its name would block the next try. Gives it if it is still there. */
export async function removeCampaign(campaigns: Campaigns, made: Made): Promise<Made['created']> {
  if (!made.created) return undefined;
  const [removal] = await Promise.allSettled([campaigns.delete(made.created.campaignId)]);
  if (removal.status === 'fulfilled') delete made.created;
  return made.created;
}

export const WRONG_KEY =
  'This connector may be using the wrong name for that value: please report it.';

/** Makes a campaign to keep. One that fails its check is removed. */
export async function saveCampaign(
  campaigns: Campaigns,
  campaign: CampaignWrite,
): Promise<Campaign> {
  const made: Made = {};
  try {
    return await makeCampaign(campaigns, campaign, made);
  } catch (error) {
    if (!made.created) throw error;
    const problem =
      error instanceof MismatchError
        ? `SentlyPlus did not store "${error.key}" as sent. ${WRONG_KEY}`
        : `It could not be read back. ${toError(error).message}`;
    const left = await removeCampaign(campaigns, made);
    if (!left)
      throw new ReplyError(`The new campaign failed its check, and was removed. ${problem}`);
    throw new UnknownOutcomeError(
      `Campaign ${left.campaignId} failed its check and could not be removed. Delete it in SentlyPlus before you try again. ${problem}`,
    );
  }
}
