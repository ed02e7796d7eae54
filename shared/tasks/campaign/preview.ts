import type { Row } from '../../fields/define';
import { getManyForm } from '../../fields/records';
import { messageWarning, readMessage } from '../../input/message';
import { isBlank } from '../../input/values';
import type { campaignPreview } from '../../outputs/sending';
import type { Output } from '../../outputs/shape';
import { readListId } from '../lookups';
import type { Action } from '../run-rows';
import { PREVIEW_NOTE } from '../send/preview';
import { type CampaignInput, getCampaign } from './settings';
import { gapWarnings, personalTexts } from './personal-texts';
import { planSchedule, type ScheduleInput } from './schedule-plan';

export type CampaignPreview = Output<typeof campaignPreview>;

type PreviewInput = Row<typeof getManyForm> &
  ScheduleInput &
  Pick<CampaignInput, 'listId' | 'message' | 'replaceLookalikes'> & { campaignId?: unknown };

/** Of a saved campaign, or of a list and a text. */
export const previewCampaign: Action<PreviewInput, CampaignPreview> = async (context, input) => {
  const saved = isBlank(input.campaignId)
    ? undefined
    : await getCampaign(context, { campaignId: input.campaignId });
  const listId = saved?.listId ?? readListId(input.listId);
  const message = saved?.message ?? readMessage(input);
  const texts = await personalTexts(context, listId, message);
  const plan = await planSchedule(context, input, { listId, message });
  const warnings = [
    messageWarning(message),
    ...(await gapWarnings(context, listId, message)),
    ...plan.sending.warnings,
  ];
  const unicodeCharacters = [...new Set(texts.flatMap((text) => text.unicodeCharacters))];
  return {
    listId,
    recipientCount: texts.length,
    unsubscribedCount: (await context.lookups.contacts(listId)).all.length - texts.length,
    totalSegments: texts.reduce((sum, { segments }) => sum + segments, 0),
    encoding: unicodeCharacters.length > 0 ? 'UCS-2' : 'GSM-7',
    unicodeCharacters,
    scheduledAt: plan.sendAt?.toISOString() ?? null,
    reason: plan.refusal?.message ?? (await plan.sending.preview())?.message ?? null,
    warning: warnings.filter(Boolean).join(' ') || null,
    note: PREVIEW_NOTE,
    recipients: texts.slice(0, getManyForm.limit.read(input)),
  };
};
