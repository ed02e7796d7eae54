import { fillMergeTags, resolveMergeTags } from '../input/merge-tags';
import { readMessage } from '../input/message';
import { type Encoding, measureText, type TextMeasure } from '../input/text-length';
import { isBlank } from '../input/values';
import { readListId } from '../tasks/lookups';
import type { Run } from '../tasks/run';
import type { Action } from '../tasks/run-rows';
import { PREVIEW_NOTE } from '../tasks/send/preview';
import { type CampaignInput, getCampaign } from './campaign';
import { type Limited, readLimit } from './common';

export interface PersonalText extends TextMeasure {
  customId: string;
  phoneNumber: string;
  message: string;
}

export interface CampaignPreview {
  listId: string;
  recipientCount: number;
  /** In the list, but left out. */
  unsubscribedCount: number;
  totalSegments: number;
  /** UCS-2 when any one text needs it. */
  encoding: Encoding;
  unicodeCharacters: string[];
  note: string;
  /** Up to the limit; the counts cover the whole list. */
  recipients: PersonalText[];
}

/** The text that each subscribed contact would get. */
export async function personalTexts(
  { lookups }: Run,
  listId: string,
  template: string,
): Promise<PersonalText[]> {
  const columns = await lookups.columns(listId);
  const resolved = resolveMergeTags(template, columns);
  const subscribed = (await lookups.contacts(listId)).all.filter(
    ({ isUnsubscribed }) => !isUnsubscribed,
  );
  return subscribed.map(({ customId, phoneNumber, fields }) => {
    const message = fillMergeTags(resolved, columns, fields);
    return { customId, phoneNumber, message, ...measureText(message) };
  });
}

type PreviewInput = Limited &
  Pick<CampaignInput, 'listId' | 'message' | 'replaceLookalikes'> & { campaignId?: unknown };

/** Of a saved campaign, or of a list and a text. */
export const previewCampaign: Action<PreviewInput, CampaignPreview> = async (context, input) => {
  const saved = isBlank(input.campaignId)
    ? undefined
    : await getCampaign(context, { campaignId: input.campaignId });
  const listId = saved?.listId ?? readListId(input.listId);
  const texts = await personalTexts(context, listId, saved?.message ?? readMessage(input));
  const unicodeCharacters = [...new Set(texts.flatMap((text) => text.unicodeCharacters))];
  return {
    listId,
    recipientCount: texts.length,
    unsubscribedCount: (await context.lookups.contacts(listId)).all.length - texts.length,
    totalSegments: texts.reduce((sum, { segments }) => sum + segments, 0),
    encoding: unicodeCharacters.length > 0 ? 'UCS-2' : 'GSM-7',
    unicodeCharacters,
    note: PREVIEW_NOTE,
    recipients: texts.slice(0, readLimit(input)),
  };
};
