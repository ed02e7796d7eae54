import { SentlyPlusError } from '../../errors';
import { awaitDeliveries } from '../delivery';
import type { Run } from '../run';
import { toWaves } from './batches';
import type { PreparedSend } from './prepare';

/** Follows the jobs of the texts that ask for it. One that provably sent nothing frees its texts. */
export async function waitForJobs(
  run: Run,
  { sendings, statuses, once }: PreparedSend,
  startCheckSeconds = 0,
): Promise<void> {
  // A job's counters are judged against all of its people, also one whom the reply left out.
  const followed = sendings.flatMap((sending) => {
    const { madeJobId: jobId, phone, result, settings } = sending.text;
    if (jobId === undefined || settings.waitSeconds + startCheckSeconds === 0) return [];
    return { sending, jobId, phoneNumber: phone.number, scheduledAt: result.scheduledAt };
  });
  if (followed.length === 0) return;
  const asked = followed.reduce(
    (most, { sending }) => Math.max(most, sending.text.settings.waitSeconds),
    0,
  );
  const outcomes = await awaitDeliveries(run, followed, {
    seconds: Math.max(asked, startCheckSeconds),
    until: asked > 0 ? 'delivery' : 'start',
  });

  const unsent = followed.flatMap(({ sending }, index) => {
    const [{ text }, outcome] = [sending, outcomes[index]];
    if (text.settings.waitSeconds > 0) Object.assign(text.result, outcome);
    if (outcome?.delivery !== 'not_sent') return [];
    statuses.takeBack(text, new SentlyPlusError(outcome.deliveryReason ?? ''));
    return sending;
  });
  for (const wave of toWaves(unsent)) await once.release(wave);
}
