import { measureText } from '../../input/text-length';
import { Claims } from '../claims/claims';
import { Memories } from '../claims/memories';
import { Failures } from '../failures';
import { type Report, toReport } from '../report';
import type { Rows, Run } from '../run';
import { toBatches, toWaves } from './batches';
import { TextClaimant } from './claimant';
import { Ledger } from './ledger';
import { readRows } from './read';
import { applySafeguards } from './safeguard';
import type { SendRow } from './types';
import type { smsPreview } from '../../outputs/sending';
import type { Output } from '../../outputs/shape';

export const PREVIEW_NOTE =
  'Nothing was sent. A header or an unsubscribe link that SentlyPlus adds makes a text longer, and can add a segment.';

export type SmsPreview = Output<typeof smsPreview>;

/** The steps of a send up to the claim, with nothing sent or recorded. */
export async function previewSend(run: Run, rows: Rows<SendRow>): Promise<Report<SmsPreview>> {
  const ledger = new Ledger({}, new Failures(run.stopOnError));
  const plan = await readRows(run, rows, ledger);
  const memories = new Memories(run, plan.texts.length);
  const allowed = await applySafeguards(run, plan, { ledger, memories, mayRecord: false });
  const claims = new Claims(run, memories);
  for (const batch of toWaves(allowed).flatMap(toBatches)) {
    for (const { result } of batch) result.status = 'ready';
    const claimants = batch.map((text) => new TextClaimant(text, run, ledger));
    await claims.preview(claimants, batch[0]?.settings.remembering ?? {});
  }
  await claims.finish();

  const texts = allowed.filter(({ result }) => result.status === 'ready');
  const totalSegments = texts.reduce((sum, { result }) => sum + (result.segments ?? 0), 0);
  const previews = plan.results.map(({ smsId, jobId, ...result }) => ({
    ...result,
    unicodeCharacters:
      result.encoding === 'UCS-2' ? measureText(result.message ?? '').unicodeCharacters : [],
    recipientCount: texts.length,
    totalSegments,
    note: PREVIEW_NOTE,
  }));
  return toReport(previews, ledger.failures);
}
