import { getDeliveries } from '../../delivery/get-deliveries';
import type { DeliveryOutcome } from '../../delivery/judge';
import type { Run } from '../../run/run';
import type { Gate } from '../gate';
import type { Text } from './read';

const NO_JOB: DeliveryOutcome = {
  delivery: 'unknown',
  deliveryReason:
    "An earlier try of this execution sent the text, and this step's memory does not know its job. Look for it in SentlyPlus.",
  optedOut: null,
};

/**
 * A run that was cut off while it waited for delivery passed nothing on. So its retry gives the
 * outcomes of the texts that it skips for that try. Other repeats had theirs in their own run.
 */
export async function reportEarlierTries(run: Run, gate: Gate, texts: Text[]): Promise<void> {
  if (!run.execution?.isRetry || run.dryRun) return;
  const skipped = texts.filter(
    ({ result, settings }) => result.status === 'skipped' && settings.waitSeconds > 0,
  );
  const jobs = await gate.jobsOfEarlierTries(skipped);
  const known = [...jobs].flatMap(([text, jobId]) => (jobId === undefined ? [] : { text, jobId }));
  for (const text of jobs.keys()) text.report(NO_JOB);

  const { results } = await getDeliveries(
    { ...run, stopOnError: false },
    known.map(({ text, jobId }) => ({
      jobId,
      phoneNumber: text.recipient,
      waitSeconds: text.settings.waitSeconds,
    })),
  );
  for (const [index, { delivery, deliveryReason, optedOut, reason }] of results.entries()) {
    known[index]?.text.report({
      delivery: delivery ?? 'unknown',
      deliveryReason: deliveryReason ?? `The delivery could not be checked. ${reason}`,
      optedOut,
    });
  }
}
