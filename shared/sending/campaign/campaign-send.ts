import { UnknownOutcomeError } from '../../errors';
import type { Hold, Receipt, Remembering, Reservation } from '../../memory';
import type { Job } from '../../resources/jobs';
import { Skipped } from '../../run/run-rows';
import type { SafeguardRow } from '../safeguards/rule';
import type { Send } from '../send';
import type { GateSettings } from '../settings';

/** One campaign to one list, on its way through the gate. */
export class CampaignSend implements Send {
  declare reservation: Reservation;
  readonly remembering: Remembering;
  readonly timeFault?: Error;
  readonly position: number;
  readonly warnings: string[];
  sendAt?: Date;
  copy = 0;
  duplicateOf?: number;
  toRemove?: Set<string>;
  wasTriedBefore = false;
  /** Why it does not go, or did not. */
  obstacle?: Error;
  job?: Job;
  private isInDoubt = false;

  constructor(
    readonly row: number,
    readonly options: SafeguardRow,
    readonly settings: GateSettings,
    readonly recipient: string,
    readonly message: string,
    public count: number,
  ) {
    this.remembering = settings.remembering;
    this.timeFault = settings.timeFault;
    this.sendAt = settings.sendAt;
    this.warnings = [...settings.warnings];
    this.position = row;
  }

  get madeJobId(): number | undefined {
    return this.job?.jobId;
  }

  /** Whether an earlier run or row has sent it, or may have. */
  get isRepeat(): boolean {
    return this.obstacle instanceof Skipped || this.obstacle instanceof UnknownOutcomeError;
  }

  /** Wraps the one request that sends. A failure anywhere else leaves no doubt about the campaign. */
  async schedule(request: Promise<Job>): Promise<void> {
    try {
      this.job = await request;
    } catch (error) {
      this.isInDoubt = error instanceof UnknownOutcomeError;
      throw error;
    }
  }

  hold(why: Hold): void {
    if ('error' in why) this.obstacle = why.error;
    else if (why.status === 'unknown') this.obstacle = new UnknownOutcomeError(why.reason);
    else
      this.obstacle = new Skipped(why.reason, { jobId: why.jobId ?? null, listId: this.recipient });
  }

  markReady(): void {
    this.obstacle = undefined;
  }

  outcome(): Receipt | 'unknown' | undefined {
    if (this.job) return { jobId: this.job.jobId, sendAt: this.sendAt, isDirect: false };
    return this.isInDoubt ? 'unknown' : undefined;
  }

  takeBack(why: Error): void {
    this.obstacle = why;
  }

  warn(warning: string): void {
    this.warnings.push(warning);
  }
}
