import { faultOf, InputError } from '../errors';
import { LIMITS } from '../limits';
import { groupBy } from '../model/batching';
import { identifier, type Message, type Remembering, timesOf } from './identity';
import { Memories, type MemoryContext } from './memories';
import type { Answer, Memory, Receipt, Reservation } from './memory';
import { dailyLimitReached, explain, memoryFault, type Wording } from './reasons';

/** A list keeps its rows by number, so campaigns share one that is set aside for fiction. */
const CAMPAIGNS_ROW = '+61491570006';

/** Shared, as a script may send to 100,000 people with no memory. */
const NONE: never[] = [];

/** Why something is not sent. `fault`: the memory is out of order, so nothing else may start. */
export type Hold =
  | { status: 'skipped' | 'unknown'; reason: string; jobId?: number; isOfThisExecution: boolean }
  | { status: 'refused' | 'overLimit' | 'fault'; error: Error };

/** A text to a person, or a campaign to a list, that wants to go. */
export interface Sending {
  reservation: Reservation;
  remembering: Remembering;
  /** How many texts it counts for in the daily limit. */
  count: number;
  hold(why: Hold): void;
  /** Asked once its request is over. Undefined means that it certainly did not go. */
  outcome(): Receipt | 'unknown' | undefined;
  warn(warning: string): void;
}

const numbersOf = (group: Sending[]): string[] => group.map((one) => one.reservation.phoneNumber);
const reservationsOf = (group: Sending[]): Reservation[] => group.map((one) => one.reservation);

/** Answers one question for one send: may this text go? Call `finish` at the end. */
export class SendOnce {
  readonly memories: Memories;
  private readonly wording: Wording;
  private readonly identify: ReturnType<typeof identifier>;
  private readonly settling: Promise<void>[] = [];
  /** Those that were reserved and not released, each with its places of the daily limit. */
  private readonly reserved = new Map<Sending, number[]>();
  private readonly previewedPlaces: number[] = [];

  constructor(
    private readonly run: MemoryContext,
    textCount: number,
    wording: Pick<Wording, 'whom' | 'keyedText'>,
  ) {
    this.memories = new Memories(run, textCount);
    this.wording = { ...wording, now: run.now, timeZone: run.timeZone };
    this.identify = identifier(run.now, run.execution);
  }

  reservationFor(message: Message, remembering: Remembering): Reservation {
    const identities = this.identify(message, remembering);
    const phoneNumber = this.wording.whom === 'list' ? CAMPAIGNS_ROW : message.recipient;
    if (identities.length === 0) return { phoneNumber, identities: NONE, times: NONE };
    return {
      phoneNumber,
      identities,
      times: timesOf(message.sendAt, this.run.now),
    };
  }

  /** A slow memory must not have more texts in doubt than it can confirm in time. */
  requestsAtOnce(requests: Sending[][]): number {
    return requests.reduce((most, request) => {
      const memory = this.memories.in(request[0]?.remembering.listId);
      const texts = Math.min(LIMITS.textsAtOnce, memory?.textsAtOnce ?? Infinity);
      return Math.min(most, Math.ceil(texts / request.length));
    }, Infinity);
  }

  /** Call it once with all that the run has. Gives those that their memory does not refuse. */
  admit<T extends Sending>(sendings: T[]): T[] {
    const refused = new Set<Sending>();
    for (const [memory, group] of this.byMemory(sendings)) {
      const problem = memory?.expect(reservationsOf(group));
      if (!problem) continue;
      const error = new InputError('Send Once Key', problem);
      const refuses = this.run.refusesTooManyKeys && group.some((one) => one.remembering.key);
      for (const one of group) {
        if (refuses) refused.add(one);
        if (refuses) one.hold({ status: 'refused', error });
        else one.warn(`This run is too large to remember: ${problem}`);
      }
    }
    return refused.size === 0 ? sendings : sendings.filter((one) => !refused.has(one));
  }

  /** Holds back those that an earlier text stands in the way of, and gives the others. It records nothing. */
  async look<T extends Sending>(sendings: T[]): Promise<T[]> {
    const free = new Set<T>();
    for (const [memory, group] of this.byMemory(sendings)) {
      const endTurn = memory && (await this.run.process.takeTurn(memory.scope, numbersOf(group)));
      for (const one of (await this.ask(group, memory, 'look').finally(endTurn)).free)
        free.add(one);
    }
    return sendings.filter((one) => free.has(one));
  }

  /** Holds back those of one request that `send` would. */
  async preview(sendings: Sending[]): Promise<void> {
    for (const places of (await this.withinLimit(await this.look(sendings))).values())
      this.previewedPlaces.push(...places);
  }

  /**
   * Reserves the texts of one request, calls `request` with those that may go, and then confirms or
   * releases each. They share their memory and their daily limit, and their numbers differ.
   */
  async send<T extends Sending>(
    sendings: T[],
    request: (free: T[]) => Promise<void>,
  ): Promise<void> {
    const needsMemory = sendings.some(({ reservation }) => reservation.identities.length > 0);
    const memory = needsMemory ? this.memories.in(sendings[0]?.remembering.listId) : undefined;
    let waiting = sendings;
    for (const wait of [0, ...(memory?.waitsMs ?? [])]) {
      if (wait > 0) await this.run.client.api.runtime.sleep(wait);
      const endTurn = memory && (await this.run.process.takeTurn(memory.scope, numbersOf(waiting)));
      const { free, inDoubt } = await this.ask(waiting, memory, 'reserve', wait > 0);
      const places = await this.withinLimit(free);
      for (const one of free) {
        const own = places.get(one) ?? [];
        if (memory || own.length > 0) this.reserved.set(one, own);
      }
      await request([...places.keys()]).finally(() => {
        this.settling.push(this.settle(free, memory).finally(endTurn));
      });
      // A host's store takes the confirmations together with the next request's reservations.
      if (memory !== this.memories.host?.memory) await this.settling.at(-1);
      waiting = inDoubt;
      if (waiting.length === 0) return;
    }
  }

  /** For texts whose job has turned out to have sent nothing. Their numbers differ. */
  async release(sendings: Sending[]): Promise<void> {
    await Promise.all(this.settling);
    for (const [memory, group] of this.byMemory(sendings.filter((one) => this.reserved.has(one)))) {
      const endTurn = memory && (await this.run.process.takeTurn(memory.scope, numbersOf(group)));
      await this.releaseNow(group, memory).finally(endTurn);
    }
  }

  async finish(): Promise<void> {
    await Promise.all(this.settling);
    await Promise.allSettled([this.memories.host?.places.giveBack(this.previewedPlaces.splice(0))]);
    await this.memories.finish();
    for (const one of this.reserved.keys()) {
      const warning = this.memories.in(one.remembering.listId)?.dropped(one.reservation);
      if (warning) one.warn(warning);
    }
  }

  /** A text with no identity needs no memory. */
  private byMemory<T extends Sending>(sendings: T[]): [Memory | undefined, T[]][] {
    const groups = groupBy(sendings, ({ reservation, remembering }) =>
      reservation.identities.length > 0 ? `in ${remembering.listId}` : 'nowhere',
    );
    return [...groups].map(([key, group]) => [
      key === 'nowhere' ? undefined : this.memories.in(group[0]?.remembering.listId),
      group,
    ]);
  }

  private async ask<T extends Sending>(
    sendings: T[],
    memory: Memory | undefined,
    method: 'reserve' | 'look',
    wereInDoubt = false,
  ): Promise<{ free: T[]; inDoubt: T[] }> {
    const sorted: { free: T[]; inDoubt: T[] } = { free: [], inDoubt: [] };
    let answers: Answer[];
    try {
      answers = (await memory?.[method](reservationsOf(sendings))) ?? [];
    } catch (error) {
      if (!wereInDoubt)
        for (const one of sendings) one.hold({ status: 'fault', error: memoryFault(error) });
      return sorted;
    }
    for (const [index, one] of sendings.entries()) {
      const answer = answers[index];
      if (!answer) sorted.free.push(one);
      else if (answer instanceof Error) one.hold({ status: 'refused', error: answer });
      else {
        one.hold({
          status: answer.isConfirmed ? 'skipped' : 'unknown',
          reason: explain(answer, this.wording),
          jobId: answer.jobId,
          isOfThisExecution: answer.identity.kind === 'retry',
        });
        if (!answer.isConfirmed) sorted.inDoubt.push(one);
      }
    }
    return sorted;
  }

  /** Those who fit in the day's limit, each with its places. */
  private async withinLimit<T extends Sending>(sendings: T[]): Promise<Map<T, number[]>> {
    const [limit, places] = [sendings[0]?.remembering.dailyLimit, this.memories.host?.places];
    if (!limit || !places) return new Map(sendings.map((one) => [one, []]));
    const fitting = new Map<T, number[]>();
    try {
      const wanted = sendings.reduce((sum, { count }) => sum + count, 0);
      const free = await places.take(wanted, limit);
      for (const one of sendings)
        if (one.count <= free.length) fitting.set(one, free.splice(0, one.count));
      await places.giveBack(free);
    } catch (error) {
      for (const one of sendings) one.hold({ status: 'fault', error: memoryFault(error) });
      return new Map();
    }
    for (const one of sendings.filter((other) => !fitting.has(other))) {
      const error = dailyLimitReached(limit, one.count, one.remembering.key !== undefined);
      one.hold({ status: 'overLimit', error });
    }
    return fitting;
  }

  private async settle(sendings: Sending[], memory?: Memory): Promise<void> {
    const unsent: Sending[] = [];
    const byJob = new Map<number, { receipt: Receipt; group: Sending[] }>();
    for (const one of sendings) {
      const receipt = one.outcome();
      if (!receipt) unsent.push(one);
      else if (receipt !== 'unknown' && !byJob.get(receipt.jobId)?.group.push(one))
        byJob.set(receipt.jobId, { receipt, group: [one] });
    }
    await Promise.all([
      this.releaseNow(unsent, memory),
      ...[...byJob.values()].map(({ receipt, group }) =>
        memory?.confirm(reservationsOf(group), receipt).catch((error: unknown) => {
          const warning = `This was sent, but the memory could not be told, so a repeat may report it as unknown. ${faultOf(error)}`;
          for (const one of group) one.warn(warning);
        }),
      ),
    ]);
  }

  private async releaseNow(sendings: Sending[], memory?: Memory): Promise<void> {
    const places = sendings.flatMap((one) => this.reserved.get(one) ?? []);
    for (const one of sendings) this.reserved.delete(one);
    const [released] = await Promise.allSettled([
      memory?.release(reservationsOf(sendings)),
      this.memories.host?.places.giveBack(places),
    ]);
    if (released.status === 'fulfilled') return;
    const warning = `This was not sent, but the memory could not be told, so it may hold a repeat back. ${faultOf(released.reason)}`;
    for (const one of sendings) one.warn(warning);
  }
}
