import { measureText } from '../../input/text-length';
import type { smsPreview } from '../../outputs/sending';
import type { Output } from '../../outputs/shape';
import { type Report, toReport } from '../report';
import type { Rows, Run } from '../run';
import { textsOf, toBatches, toWaves } from './batches';
import { prepareSend } from './prepare';
import { warnOfSchedules } from './schedule-warnings';
import type { SendOptions, SendRow } from './types';

export const PREVIEW_NOTE =
  'Nothing was sent. A header or an unsubscribe link that SentlyPlus adds makes a text longer, and can add a segment.';

export type SmsPreview = Output<typeof smsPreview>;

/** The steps of a send up to the reservation, with nothing sent or recorded. */
export async function previewSend(
  run: Run,
  rows: Rows<SendRow>,
  { keyedText }: SendOptions = {},
): Promise<Report<SmsPreview>> {
  const prepared = await prepareSend(run, rows, { keyedText, isPreview: true });
  const { results, sendings, statuses, once } = prepared;
  for (const { text } of sendings) text.result.status = 'ready';
  for (const wave of toWaves(sendings))
    for (const batch of toBatches(wave, Infinity)) await once.preview(batch);
  await once.finish();
  warnOfSchedules(run, textsOf(sendings));

  const ready = results.filter(({ status }) => status === 'ready');
  const totalSegments = ready.reduce((sum, { segments }) => sum + (segments ?? 0), 0);
  const previews = results.map(
    ({ smsId, jobId, delivery, deliveryReason, optedOut, ...result }) => ({
      ...result,
      unicodeCharacters:
        result.encoding === 'UCS-2' ? measureText(result.message ?? '').unicodeCharacters : [],
      recipientCount: ready.length,
      totalSegments,
      note: PREVIEW_NOTE,
    }),
  );
  return toReport(previews, statuses.failures);
}
