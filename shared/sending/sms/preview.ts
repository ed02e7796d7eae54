import { measureText } from '../../input/text-length';
import type { smsPreview } from '../../outputs/sending';
import type { Output } from '../../outputs/shape';
import { readOnly } from '../../resources';
import type { Report } from '../../run/report';
import type { Rows, Run } from '../../run/run';
import { sendBulk } from './send-bulk';
import type { SendOptions, SendRow } from './settings';

export const PREVIEW_NOTE =
  'Nothing was sent. A header or an unsubscribe link that SentlyPlus adds makes a text longer, and can add a segment.';

export type SmsPreview = Output<typeof smsPreview>;

/** A send with Preview Only that goes on past a bad row, and adds what the texts would cost. */
export async function previewSend(
  run: Run,
  rows: Rows<SendRow>,
  options?: SendOptions,
): Promise<Report<SmsPreview>> {
  const preview = { ...run, client: readOnly(run.client), dryRun: true, stopOnError: false };
  const { results, problem } = await sendBulk(preview, rows, options);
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
  return problem ? { results: previews, problem } : { results: previews };
}
