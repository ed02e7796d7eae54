import { measureText } from '../../input/text-length';
import { Failures } from '../failures';
import { type Report, toReport } from '../report';
import type { Rows, Run } from '../run';
import { planSend } from './plan';
import type { SendRow } from './types';
import type { smsPreview } from '../../outputs/sending';
import type { Output } from '../../outputs/shape';

export const PREVIEW_NOTE =
  'Nothing was sent. A header or an unsubscribe link that SentlyPlus adds makes a text longer, and can add a segment.';

export type SmsPreview = Output<typeof smsPreview>;

/** The checks and choices of a send, with nothing sent. */
export async function previewSend(run: Run, rows: Rows<SendRow>): Promise<Report<SmsPreview>> {
  const failures = new Failures(run.stopOnError);
  const { results, texts } = await planSend({ ...run, journal: {} }, rows, failures);
  for (const { result } of texts) result.status = 'ready';
  const totalSegments = texts.reduce((sum, { result }) => sum + (result.segments ?? 0), 0);
  const previews = results.map(({ smsId, jobId, ...result }) => ({
    ...result,
    unicodeCharacters:
      result.encoding === 'UCS-2' ? measureText(result.message ?? '').unicodeCharacters : [],
    recipientCount: texts.length,
    totalSegments,
    note: PREVIEW_NOTE,
  }));
  return toReport(previews, failures);
}
