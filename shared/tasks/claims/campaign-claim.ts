import { toError, UnknownOutcomeError } from '../../errors';
import type { Mark } from '../../memory/memory';
import type { Remembering } from '../../safeguards/remembering';
import type { Run } from '../run';
import { Skipped } from '../run-rows';
import { type Claimant, Claims, type Hold } from './claims';
import { Memories } from './memories';

/** A memory list keeps its rows by number, so campaigns share one that is set aside for fiction. */
const EVERY_LIST = '+61491570006';

/** The claim on one campaign to one list. */
export class CampaignClaim implements Claimant {
  readonly whom = 'list';
  readonly claim: Claimant['claim'];
  warning?: string;
  private obstacle?: Error;
  private state: ReturnType<Claimant['outcome']> = 'unsent';
  private readonly claims: Claims;

  constructor(
    run: Run,
    private readonly remembering: Remembering,
    marks: Mark[],
    readonly count: number,
  ) {
    this.claim = { phoneNumber: EVERY_LIST, marks };
    this.claims = new Claims(run, new Memories(run, 1));
  }

  /** What would hold the campaign back. */
  async preview(): Promise<Error | undefined> {
    await this.claims.preview([this], this.remembering);
    await this.claims.finish();
    return this.obstacle;
  }

  /**
   * Runs `work` unless an earlier run has. It passes the one request that sends to `sending`, as a
   * failure anywhere else leaves no doubt about the text.
   */
  async once<T>(work: (sending: <R>(request: Promise<R>) => Promise<R>) => Promise<T>): Promise<T> {
    const sending = async <R>(request: Promise<R>): Promise<R> => {
      const [settled] = await Promise.allSettled([request]);
      if (settled.status === 'fulfilled') this.state = 'sent';
      else if (settled.reason instanceof UnknownOutcomeError) this.state = 'unknown';
      return request;
    };
    const done: T[] = [];
    await this.claims.sendOnce([this], this.remembering, async (claimed) => {
      if (claimed.length === 0) return;
      await work(sending).then(
        (value) => done.push(value),
        (error: unknown) => (this.obstacle = toError(error)),
      );
    });
    await this.claims.finish();
    const [value] = done;
    if (value === undefined) throw this.obstacle;
    return value;
  }

  hold(why: Hold): void {
    if ('error' in why) this.obstacle = why.error;
    else this.obstacle = new (why.status === 'skipped' ? Skipped : UnknownOutcomeError)(why.reason);
  }

  outcome(): ReturnType<Claimant['outcome']> {
    return this.state;
  }

  warn(warning: string): void {
    this.warning = warning;
  }
}
