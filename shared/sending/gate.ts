import { awaitDeliveries } from '../delivery/wait';
import { SentlyPlusError, toError } from '../errors';
import { LIMITS } from '../limits';
import { type Sending, SendOnce } from '../memory';
import { chunk } from '../model/batching';
import { heldBack, mayHoldBack } from '../opt-outs/held-back';
import type { Run } from '../run/run';
import { audienceOf } from './audience';
import { RULES } from './safeguards';
import type { EarlierSend, World } from './safeguards/rule';
import { type Send, toWaves } from './send';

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

/**
 * Every text, reminder and campaign passes here: `admit`, then `pass` for each request, then `close`.
 * A preview takes the same way, and stops short of the reservation.
 */
export class Gate<S extends Send> {
  private readonly once: SendOnce;

  constructor(
    private readonly run: Run,
    count: number,
    wording: ConstructorParameters<typeof SendOnce>[2],
  ) {
    this.once = new SendOnce(run, count, wording);
  }

  /** Gives those that every safeguard lets through, at the time that the safeguards allow. */
  async admit(sends: S[], sentBefore: EarlierSend[]): Promise<S[]> {
    const stopped = new Set<S>();
    const world = this.worldOf(stopped, sentBefore);
    let left = sends;
    for (const rule of Object.values(RULES)) {
      await rule(left, world);
      if (stopped.size > 0) left = left.filter((send) => !stopped.has(send));
      stopped.clear();
    }
    return this.once.admit(this.named(left));
  }

  /** Holds back those that an earlier run has sent, and gives the others. It records nothing. */
  async withoutRepeats(sends: S[]): Promise<S[]> {
    const free = new Set<S>();
    for (const wave of toWaves(this.named(sends)))
      for (const part of chunk(wave, LIMITS.textsAtOnce))
        for (const send of await this.once.look(part)) free.add(send);
    return sends.filter((send) => free.has(send));
  }

  /** Those that an earlier try of this very execution sent, each with its job if the memory has that. */
  async jobsOfEarlierTries(sends: S[]): Promise<Map<S, number | undefined>> {
    const jobs = new Map<S, number | undefined>();
    for (const wave of toWaves(this.named(sends))) {
      const questions = wave.map((send): Sending => ({
        reservation: {
          ...send.reservation,
          identities: send.reservation.identities.filter(({ kind }) => kind === 'retry'),
        },
        remembering: send.remembering,
        count: 0,
        hold: (why) => void (why.status === 'skipped' && jobs.set(send, why.jobId)),
        outcome: () => undefined,
        warn: () => undefined,
      }));
      for (const part of chunk(questions, LIMITS.textsAtOnce)) await this.once.look(part);
    }
    return jobs;
  }

  requestsAtOnce(requests: S[][]): number {
    return Math.min(this.run.concurrency, this.once.requestsAtOnce(requests));
  }

  /** Reserves the sends of one request, makes it for those that are free, and confirms or releases each. */
  async pass(sends: S[], request: (free: S[]) => Promise<void>): Promise<void> {
    if (!this.run.dryRun) return this.once.send(sends, request);
    for (const send of sends) send.markReady();
    return this.once.preview(sends);
  }

  /** The credit check: a job that sent nothing frees its sends. */
  async close(sends: S[]): Promise<void> {
    for (const wave of toWaves(await followJobs(this.run, sends))) await this.once.release(wave);
    await this.once.finish();
  }

  private named(sends: S[]): S[] {
    for (const send of sends) {
      const { recipient, message: words, copy, position, settings } = send;
      const message = { recipient, words, sendAt: settings.askedTime, copy, position };
      send.reservation = this.once.reservationFor(message, settings.remembering);
    }
    return sends;
  }

  private worldOf(stopped: Set<S>, sentBefore: EarlierSend[]): World<S> {
    const { run } = this;
    function stop(send: S, why: Parameters<S['hold']>[0]): void {
      if (!stopped.has(send)) send.hold(why);
      stopped.add(send);
    }
    return {
      now: run.now,
      timeZone: run.timeZone,
      howToSetZone: run.howToSetZone,
      sentBefore,
      peopleOf: ({ recipient, message }) => audienceOf(run, recipient, message),
      once: (question, answer) => run.lookups.answer(question, answer),
      isUnsubscribedIn: (listId, number) => run.lookups.isUnsubscribedIn(listId, number),
      mayHoldBack: (check) => mayHoldBack(run, check),
      heldBack: (numbers, check) => heldBack(run, this.once.memories, numbers, check),
      skipRepeats: async (asked) => {
        const open = asked.filter((send) => !stopped.has(send));
        const free = new Set(await this.withoutRepeats(open));
        for (const send of open) if (!free.has(send)) stopped.add(send);
        return { free: [...free], triedBefore: open.filter((send) => send.wasTriedBefore).length };
      },
      skip: (send, reason) => stop(send, { status: 'skipped', reason, isOfThisExecution: false }),
      reject: (send, error) => stop(send, { status: 'refused', error: toError(error) }),
    };
  }
}
