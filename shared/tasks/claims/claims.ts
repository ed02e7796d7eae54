import { SentlyPlusError, toError } from '../../errors';
import type { Answer, Claim, Memory } from '../../memory/memory';
import { takeTurn } from '../../memory/turns';
import type { Remembering } from '../../safeguards/remembering';
import type { Run } from '../run';
import { explain } from './marks';
import { type Memories, memoryFault } from './memories';

/** Why something is not sent. `fault`: the memory is out of order, so nothing else may start. */
export type Hold =
  { status: 'skipped' | 'unknown'; reason: string } | { status: 'refused' | 'fault'; error: Error };

/** A text to a person, or a campaign to a list. */
export interface Claimant {
  claim: Claim;
  whom: 'number' | 'list';
  /** How many texts it counts for in the daily limit. */
  count: number;
  hold(why: Hold): void;
  /** Asked once its request is over. */
  outcome(): 'sent' | 'unknown' | 'unsent';
  /** The memory could not be told the outcome. */
  warn(warning: string): void;
}

/** The claim and settle steps of one send. */
export class Claims {
  private readonly settling: Promise<void>[] = [];
  /** The places of the daily limit that a preview has taken. */
  private readonly borrowed: number[] = [];

  constructor(
    private readonly run: Run,
    private readonly memories: Memories,
  ) {}

  /** Calls `send` with those that may go, just after claiming them, and settles them afterwards. */
  async sendOnce<T extends Claimant>(
    claimants: T[],
    { listId, dailyLimit }: Remembering,
    send: (claimed: T[]) => Promise<void>,
  ): Promise<void> {
    const memory = claimants.some(hasMarks) ? this.memories.of(listId) : undefined;
    let waiting = claimants;
    for (const wait of [0, ...(memory?.waitsMs ?? [])]) {
      if (wait > 0) await this.run.client.api.runtime.sleep(wait);
      const numbers = waiting.map(({ claim }) => claim.phoneNumber);
      const endTurn = memory && (await takeTurn(memory.scope, numbers));
      const { ours, inDoubt } = await this.ask(waiting, memory, 'claim', wait === 0);
      const places = await this.withinLimit(ours, dailyLimit);
      await send([...places.keys()]).finally(() => {
        // Not awaited: the next batch's claim can then share this call to the store.
        this.settling.push(this.settle(ours, places, memory).finally(endTurn));
      });
      waiting = inDoubt;
      if (waiting.length === 0) return;
    }
  }

  /** Holds back those that `sendOnce` would. `finish` leaves the memory as it was. */
  async preview(claimants: Claimant[], { listId, dailyLimit }: Remembering): Promise<void> {
    const memory = claimants.some(hasMarks) ? this.memories.of(listId) : undefined;
    const numbers = claimants.map(({ claim }) => claim.phoneNumber);
    const endTurn = memory && (await takeTurn(memory.scope, numbers));
    const { ours } = await this.ask(claimants, memory, 'peek', true).finally(endTurn);
    for (const places of (await this.withinLimit(ours, dailyLimit)).values())
      this.borrowed.push(...places);
  }

  async finish(): Promise<void> {
    await Promise.all(this.settling);
    await Promise.allSettled([this.memories.allowance?.giveBack(this.borrowed.splice(0))]);
  }

  private async ask<T extends Claimant>(
    claimants: T[],
    memory: Memory | undefined,
    method: 'claim' | 'peek',
    isFirst: boolean,
  ): Promise<{ ours: T[]; inDoubt: T[] }> {
    const sorted: { ours: T[]; inDoubt: T[] } = { ours: [], inDoubt: [] };
    let answers: Answer[];
    try {
      answers = (await memory?.[method](claimants.map(({ claim }) => claim))) ?? [];
    } catch (error) {
      // Those who were in doubt before still are.
      if (isFirst)
        for (const one of claimants) one.hold({ status: 'fault', error: memoryFault(error) });
      return sorted;
    }
    for (const [index, one] of claimants.entries()) {
      const answer = answers[index];
      if (!answer) sorted.ours.push(one);
      else if (answer instanceof Error) one.hold({ status: 'refused', error: answer });
      else {
        one.hold({
          status: answer.wasSent ? 'skipped' : 'unknown',
          reason: explain(answer, one.whom),
        });
        if (!answer.wasSent) sorted.inDoubt.push(one);
      }
    }
    return sorted;
  }

  /** Those who fit in the day's limit, each with its places. */
  private async withinLimit<T extends Claimant>(
    claimants: T[],
    limit?: number,
  ): Promise<Map<T, number[]>> {
    const { allowance } = this.memories;
    if (!limit || !allowance) return new Map(claimants.map((one) => [one, []]));
    const fitting = new Map<T, number[]>();
    try {
      const wanted = claimants.reduce((sum, { count }) => sum + count, 0);
      const free = await allowance.take(wanted, limit);
      for (const one of claimants)
        if (one.count <= free.length) fitting.set(one, free.splice(0, one.count));
      await allowance.giveBack(free);
    } catch (error) {
      for (const one of claimants) one.hold({ status: 'fault', error: memoryFault(error) });
      return new Map();
    }
    const error = new SentlyPlusError(
      `Daily Limit: this step may send ${limit} texts a day, and this would pass that. Run it again tomorrow, or raise the limit.`,
      { field: 'Daily Limit' },
    );
    for (const one of claimants) if (!fitting.has(one)) one.hold({ status: 'refused', error });
    return fitting;
  }

  private async settle(
    ours: Claimant[],
    places: Map<Claimant, number[]>,
    memory?: Memory,
  ): Promise<void> {
    const sent = ours.filter((one) => one.outcome() === 'sent');
    const unsent = ours.filter((one) => one.outcome() === 'unsent');
    const claimsOf = (group: Claimant[]): Claim[] => group.map(({ claim }) => claim);
    const [settled] = await Promise.allSettled([
      memory?.settle(claimsOf(sent), claimsOf(unsent)),
      this.memories.allowance?.giveBack(unsent.flatMap((one) => places.get(one) ?? [])),
    ]);
    if (settled.status === 'fulfilled') return;
    const [cause] = toError(settled.reason).message.split(' It is unknown whether');
    for (const one of [...sent, ...unsent])
      one.warn(
        `The memory could not be told this outcome, so a repeat may report it as unknown. ${cause}`,
      );
  }
}

const hasMarks = ({ claim }: Claimant): boolean => claim.marks.length > 0;
