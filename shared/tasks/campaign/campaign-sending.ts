import { toError, UnknownOutcomeError } from '../../errors';
import type { Job } from '../../resources/jobs';
import {
  type Hold,
  type Message,
  type Receipt,
  type Remembering,
  type Reservation,
  type Sending,
  SendOnce,
} from '../../memory';
import type { Run } from '../run';
import { Skipped } from '../run-rows';

/** Wraps the one request that sends. A failure anywhere else leaves no doubt about the campaign. */
export type Scheduling = (request: Promise<Job>) => Promise<Job>;

/** One campaign to one list, as the memory of earlier runs sees it. */
export class CampaignSending implements Sending {
  readonly reservation: Reservation;
  readonly warnings: string[] = [];
  /** Why the memory holds it back, once it was asked. */
  obstacle?: Error;
  private readonly once: SendOnce;
  private result: ReturnType<Sending['outcome']>;

  constructor(
    run: Run,
    private readonly message: Message,
    readonly remembering: Remembering,
    readonly count: number,
  ) {
    this.once = new SendOnce(run, 1, { whom: 'list' });
    this.reservation = this.once.reservationFor(message, remembering);
    this.once.admit([this]);
  }

  /** Whether an earlier run has sent it, or may have. */
  async isRepeat(): Promise<boolean> {
    await this.once.look([this]);
    return this.obstacle instanceof Skipped || this.obstacle instanceof UnknownOutcomeError;
  }

  /** What would hold it back. */
  async preview(): Promise<Error | undefined> {
    await this.once.preview([this]);
    await this.once.finish();
    return this.obstacle;
  }

  /** Runs `work`, unless an earlier run has. */
  async send(sendAt: Date | undefined, work: (wrap: Scheduling) => Promise<Job>): Promise<Job> {
    const wrap: Scheduling = async (request) => {
      const [settled] = await Promise.allSettled([request]);
      if (settled.status === 'fulfilled')
        this.result = { jobId: settled.value.jobId, sendAt, isDirect: false };
      else if (settled.reason instanceof UnknownOutcomeError) this.result = 'unknown';
      return request;
    };
    let job: Job | undefined;
    await this.once.send([this], async (free) => {
      if (free.length === 0) return;
      job = await work(wrap).catch((error: unknown) => void (this.obstacle = toError(error)));
    });
    await this.once.finish();
    return job ?? Promise.reject(this.obstacle);
  }

  hold(why: Hold): void {
    if ('error' in why) this.obstacle = why.error;
    else if (why.status === 'unknown') this.obstacle = new UnknownOutcomeError(why.reason);
    else
      this.obstacle = new Skipped(why.reason, {
        jobId: why.jobId ?? null,
        listId: this.message.recipient,
      });
  }

  outcome(): Receipt | 'unknown' | undefined {
    return this.result;
  }

  warn(warning: string): void {
    this.warnings.push(warning);
  }
}
