import { hasStarted } from '../delivery/judge';
import { followTexts } from '../delivery/wait';
import { SentlyPlusError } from '../errors';
import type { Memories } from '../memory/memories';
import { type Job, whyNothingWasSent } from '../resources/jobs';
import type { Run } from '../run/run';
import type { EarlierSend } from '../run/run-rows';
import { noteFreed } from './failed-jobs';
import { RULES } from './safeguards';
import type { RuleContext } from './safeguards/rule';
import { isFree, Send, toWaves } from './send';
import { SendOnce } from './send-once';

/** Long enough to see most jobs pass the credit check, and short enough for a Zap. */
const CREDIT_CHECK_SECONDS = 10;

const secondsFor = ({ settings, sendAt }: Send): number =>
  Math.max(settings.waitSeconds, settings.checksCredits && !sendAt ? CREDIT_CHECK_SECONDS : 0);

function warnOfJob(send: Send, job?: Job): void {
  if (!send.settings.checksCredits || send.sendAt || send.obstacle) return;
  if (job?.status === 'failed')
    send.warn(
      'outcome_unknown',
      `Job ${job.jobId} failed (${job.failureReason}), and may not have sent this. Look at it in SentlyPlus.`,
    );
  else if (!job || !hasStarted(job))
    send.warn(
      'credits_unchecked',
      `Check Credits: job ${send.jobId} ${job ? 'had not started when the step stopped waiting' : 'could not be read in time'}, so it is not known whether the credits were enough. Look at that job in SentlyPlus.`,
    );
}

/** Follows the jobs of the sends that ask for it. Gives those whose job provably sent nothing. */
async function followJobs(run: Run, sends: Send[]): Promise<Send[]> {
  // A job's counters are judged against all of its people, also one whom the reply left out.
  const followed = sends.flatMap((send) => {
    const { jobId, recipient, sendAt } = send;
    if (jobId === undefined || secondsFor(send) === 0) return [];
    return { send, jobId, phoneNumber: recipient, scheduledAt: sendAt?.toISOString() };
  });
  if (followed.length === 0) return [];
  const seen = await followTexts(run, followed, {
    seconds: followed.reduce((most, { send }) => Math.max(most, secondsFor(send)), 0),
    until: followed.some(({ send }) => send.settings.waitSeconds > 0) ? 'delivery' : 'start',
  });

  return followed.flatMap(({ send }, index) => {
    const { outcome, job } = seen[index] ?? {};
    if (outcome && send.settings.waitSeconds > 0) send.report?.(outcome);
    const why = job && whyNothingWasSent(job);
    if (!why) warnOfJob(send, job);
    if (!why) return [];
    send.hold(new SentlyPlusError(why.message, { reasonCode: why.code }));
    return send;
  });
}

/**
 * Every text, reminder and campaign passes here: `admit`, then `pass` for each request, then `close`.
 * A preview takes the same way, and stops short of the reservation.
 */
export class Gate implements RuleContext {
  readonly memories: Memories;
  private readonly once: SendOnce;

  constructor(
    readonly run: Run,
    readonly sentBefore: EarlierSend[],
    count: number,
    keyedText?: string,
  ) {
    this.once = new SendOnce(run, count, keyedText);
    this.memories = this.once.memories;
  }

  /** Gives those that every safeguard lets through, at the time that the safeguards allow. */
  async admit<S extends Send>(sends: S[]): Promise<S[]> {
    for (const rule of Object.values(RULES)) await rule(sends.filter(isFree), this);
    return this.once.admit(sends.filter(isFree));
  }

  async withoutRepeats<S extends Send>(sends: S[]): Promise<S[]> {
    await this.once.look(this.once.name(sends.filter(isFree)));
    return sends.filter(isFree);
  }

  /** Those that an earlier try of this very execution sent, each with its job if the memory has that. */
  async jobsOfEarlierTries<S extends Send>(sends: S[]): Promise<Map<S, number | undefined>> {
    // The sends have their outcomes already, so stand-ins take the answers.
    const standIns = this.once
      .name(sends)
      .map(({ row, recipient, settings, position, reservation }) => {
        const identities = reservation.identities.filter(({ kind }) => kind === 'retry');
        const standIn = new Send(row, recipient, settings, position);
        return Object.assign(standIn, { reservation: { ...reservation, identities } });
      });
    await this.once.look(standIns);
    return new Map(
      sends.flatMap((send, index) => {
        const earlier = standIns[index]?.earlier;
        return earlier?.isConfirmed ? [[send, earlier.jobId]] : [];
      }),
    );
  }

  requestsAtOnce(requests: Send[][]): number {
    return Math.min(this.run.concurrency, this.once.requestsAtOnce(requests));
  }

  /** Reserves the sends of one request, makes it for those that are free, and confirms or releases each. */
  pass<S extends Send>(sends: S[], request: (free: S[]) => Promise<void>): Promise<void> {
    return this.run.dryRun ? this.once.previewRequest(sends) : this.once.send(sends, request);
  }

  /** The credit check: a job that sent nothing frees its sends. */
  async close(sends: Send[]): Promise<void> {
    const unsent = await followJobs(this.run, sends);
    for (const wave of toWaves(unsent)) await this.once.release(wave);
    noteFreed(this.run, unsent);
    await this.once.finish();
  }
}
