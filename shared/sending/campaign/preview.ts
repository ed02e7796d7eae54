import { toError } from '../../errors';
import type { Row } from '../../fields/define';
import { getManyForm } from '../../fields/records';
import { isBlank } from '../../input/values';
import type { campaignPreview } from '../../outputs/sending';
import type { Output } from '../../outputs/shape';
import { readOnly } from '../../resources';
import { remarksOf } from '../../run/ledger';
import { readListId } from '../../run/lookups';
import type { Action } from '../../run/run-rows';
import { PREVIEW_NOTE } from '../sms/preview';
import { asCampaign, planCampaign, type ScheduleInput, textsOf } from './plan';
import { type CampaignInput, getCampaign, wordsReader } from './settings';

export type CampaignPreview = Output<typeof campaignPreview>;

type PreviewInput = Row<typeof getManyForm> &
  ScheduleInput &
  Pick<CampaignInput, 'listId' | 'message' | 'replaceLookalikes'> & { campaignId?: unknown };

/** Of a saved campaign, or of a list and a text. */
export const previewCampaign: Action<PreviewInput, CampaignPreview> = async (run, given) => {
  const { context, input } = asCampaign(run, given, 'savedCampaign');
  const saved = isBlank(input.campaignId)
    ? undefined
    : await getCampaign(context, { campaignId: input.campaignId });
  const listId = saved?.listId ?? readListId(input.listId);
  const readWords = wordsReader(input, saved?.message);
  const preview = { ...context, client: readOnly(context.client), dryRun: true };
  const row = { ...input, unsubscribeLink: saved?.unsubscribeLink };
  const plan = await planCampaign(preview, row, { listId, readWords, sender: saved?.senderId });
  const { gate, send, check } = plan;
  // A safeguard's refusal is part of the preview, but a row that can't be read has none.
  if (send.settings.fault && send.obstacle instanceof Error) throw send.obstacle;
  try {
    check();
  } catch (error) {
    send.hold(toError(error));
  }
  if (!send.obstacle) await gate.pass([send], async () => undefined);
  await gate.close([]);
  const texts = await textsOf(context, plan);
  const unicodeCharacters = [...new Set(texts.flatMap((text) => text.unicodeCharacters))];
  return {
    listId,
    recipientCount: texts.length,
    unsubscribedCount: (await context.lookups.contacts(listId)).all.length - texts.length,
    totalSegments: texts.reduce((sum, { segments }) => sum + segments, 0),
    encoding: unicodeCharacters.length > 0 ? 'UCS-2' : 'GSM-7',
    unicodeCharacters,
    scheduledAt: send.sendAt?.toISOString() ?? null,
    ...remarksOf(send.settings.warnings, send.obstacle),
    note: PREVIEW_NOTE,
    recipients: texts.slice(0, getManyForm.limit.read(input)),
  };
};
