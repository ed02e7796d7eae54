import { SentlyPlusError } from '../../errors';
import { awaitDeliveries } from '../delivery';
import type { Run } from '../run';
import type { Send } from './types';

/** Long enough to see most jobs pass the credit check, and short enough for a Zap. */
const CREDIT_CHECK_SECONDS = 10;

const secondsFor = ({ settings, sendAt }: Send): number =>
  Math.max(settings.waitSeconds, settings.checksCredits && !sendAt ? CREDIT_CHECK_SECONDS : 0);

/** Follows the jobs of the sends that ask for it. Gives those whose job provably sent nothing. */
export async function followJobs<S extends Send>(run: Run, sends: S[]): Promise<S[]> {
  // A job's counters are judged against all of its people, also one whom the reply left out.
  const followed = sends.flatMap((send) => {
    const { madeJobId: jobId, recipient, sendAt } = send;
    if (jobId === undefined || secondsFor(send) === 0) return [];
    return { send, jobId, phoneNumber: recipient, scheduledAt: sendAt?.toISOString() };
  });
  if (followed.length === 0) return [];
  const outcomes = await awaitDeliveries(run, followed, {
    seconds: followed.reduce((most, { send }) => Math.max(most, secondsFor(send)), 0),
    until: followed.some(({ send }) => send.settings.waitSeconds > 0) ? 'delivery' : 'start',
  });

  return followed.flatMap(({ send }, index) => {
    const outcome = outcomes[index];
    if (outcome && send.settings.waitSeconds > 0) send.report?.(outcome);
    if (outcome?.delivery !== 'not_sent') return [];
    send.takeBack(new SentlyPlusError(outcome.deliveryReason));
    return send;
  });
}
