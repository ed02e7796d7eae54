import type { Row } from '../../fields/define';
import { getManyForm } from '../../fields/records';
import { readMessage } from '../../input/message';
import { isBlank } from '../../input/values';
import { withPlus } from '../../model/keys';
import type { campaignPreview } from '../../outputs/sending';
import type { Output } from '../../outputs/shape';
import { readOnly } from '../../resources';
import { remarksOf } from '../../run/ledger';
import { readListId } from '../../run/lookups';
import type { Action } from '../../run/run-rows';
import { gapWarnings, personalTexts } from '../audience';
import { PREVIEW_NOTE } from '../sms/preview';
import { planCampaign, type ScheduleInput } from './plan';
import { type CampaignInput, getCampaign } from './settings';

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
  const everyone = await personalTexts(context, listId, message);
  const preview = { ...context, client: readOnly(context.client), dryRun: true };
  const { gate, send } = await planCampaign(preview, input, { listId, message });
  if (send.obstacle && send.obstacle === send.settings.timeFault) throw send.obstacle;
  if (!send.obstacle) await gate.pass([send], async () => undefined);
  await gate.close([]);
  const texts = everyone.filter(({ phoneNumber }) => !send.toRemove?.has(withPlus(phoneNumber)));
  const warnings = [...(send.warnings ?? []), ...(await gapWarnings(context, listId, message))];
  const unicodeCharacters = [...new Set(texts.flatMap((text) => text.unicodeCharacters))];
  return {
    listId,
    recipientCount: texts.length,
    unsubscribedCount: (await context.lookups.contacts(listId)).all.length - texts.length,
    totalSegments: texts.reduce((sum, { segments }) => sum + segments, 0),
    encoding: unicodeCharacters.length > 0 ? 'UCS-2' : 'GSM-7',
    unicodeCharacters,
    scheduledAt: send.sendAt?.toISOString() ?? null,
    ...remarksOf(warnings, send.obstacle),
    note: PREVIEW_NOTE,
    recipients: texts.slice(0, getManyForm.limit.read(input)),
  };
};
