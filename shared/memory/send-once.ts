import { faultOf, InputError } from '../errors';
import { LIMITS } from '../limits';
import { identifier, type Message, type Remembering, timesOf } from './identity';
import { keepTrying } from './keep-trying';
import { Memories, type MemoryContext } from './memories';
import type { Answer, DailyLimit, Memory, Receipt, Reservation } from './memory';
import { dailyLimitReached, explain, memoryFault, type Wording } from './reasons';

/** A list keeps its rows by number, so campaigns share one that is set aside for fiction. */
const CAMPAIGNS_ROW = '+61491570006';

/** What a step keeps of its time for the texts that are not in doubt, and for its answer. */
const TIME_AFTER_WAITING_MS = 5_000;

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

const hasIdentity = ({ reservation }: Sending): boolean => reservation.identities.length > 0;
const numbersOf = (group: Sending[]): string[] => group.map((one) => one.reservation.phoneNumber);
const reservationsOf = (group: Sending[]): Reservation[] => group.map((one) => one.reservation);

/** The texts of one request share their limit, and a campaign is alone in its request. */
function limitOf([first]: Sending[]): DailyLimit | undefined {
  const most = first?.remembering.dailyLimit;
  return most ? { most, count: first.count } : undefined;
}

/** Answers one question for one send: may this text go? Call `finish` at the end. */
export class SendOnce {
  readonly memories: Memories;
  private readonly wording: Wording;
  private readonly identify: ReturnType<typeof identifier>;
  private readonly settling: Promise<void>[] = [];
  /** Those that were reserved and not released. */
  private readonly reserved = new Set<Sending>();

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
      const memory = request[0] && this.memories.of(request[0].remembering);
      const texts = Math.min(LIMITS.textsAtOnce, memory?.textsAtOnce ?? Infinity);
      return Math.min(most, Math.ceil(texts / request.length));
    }, Infinity);
  }

  /** Call it once with all that the run has. Gives those that their memory does not refuse. */
  admit<T extends Sending>(sendings: T[]): T[] {
    const refused = new Set<Sending>();
    for (const [memory, group] of this.byMemory(sendings)) {
      const problem = memory?.expect?.(reservationsOf(group));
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
      const endTurn = await this.takeTurn(memory, group);
      for (const one of (await this.ask(group, memory, 'look').finally(endTurn)).free)
        free.add(one);
    }
    return sendings.filter((one) => free.has(one));
  }

  /** Holds back those of one request that `send` would. */
  async preview(sendings: Sending[]): Promise<void> {
    const memory = this.memoryOf(sendings);
    const endTurn = await this.takeTurn(memory, sendings);
    await this.ask(sendings, memory, 'look', limitOf(sendings)).finally(endTurn);
  }

  /**
   * Reserves the texts of one request, calls `request` with those that may go, and then confirms or
   * releases each. They share their memory and their daily limit, and go to different people.
   */
  async send<T extends Sending>(
    sendings: T[],
    request: (free: T[]) => Promise<void>,
  ): Promise<void> {
    const [memory, limit] = [this.memoryOf(sendings), limitOf(sendings)];
    const { now, sleep, deadline = Infinity } = this.run.client.api.runtime;
    let waiting = sendings;
    for (const wait of [0, ...(memory?.waitsMs ?? [])]) {
      if (wait > 0 && now() + wait > deadline - TIME_AFTER_WAITING_MS) return;
      if (wait > 0) await sleep(wait);
      const endTurn = await this.takeTurn(memory, waiting);
      const { free, inDoubt } = await this.ask(waiting, memory, 'reserve', limit, wait > 0);
      if (memory) for (const one of free) this.reserved.add(one);
      await request(free).finally(() => {
        this.settling.push(this.settle(free, memory).finally(endTurn));
      });
      // A host's store takes the confirmations together with the next request's reservations.
      if (limit || memory !== this.memories.host?.memory) await this.settling.at(-1);
      waiting = inDoubt;
      if (waiting.length === 0) return;
    }
  }

  /** For texts whose job has turned out to have sent nothing. They go to different people. */
  async release(sendings: Sending[]): Promise<void> {
    await Promise.all(this.settling);
    const reserved = sendings.filter((one) => this.reserved.has(one));
    for (const [memory, group] of this.byMemory(reserved, () => true)) {
      const endTurn = await this.takeTurn(memory, group);
      await this.releaseNow(group, memory).finally(endTurn);
    }
  }

  async finish(): Promise<void> {
    await Promise.all(this.settling);
    await this.memories.finish();
    for (const one of this.reserved) {
      const warning = this.memories.of(one.remembering)?.warningFor?.(one.reservation);
      if (warning) one.warn(warning);
    }
  }

  /** A request with no identity and no limit needs no memory. */
  private memoryOf(request: Sending[]): Memory | undefined {
    const needy = limitOf(request) ? request[0] : request.find(hasIdentity);
    return needy && this.memories.of(needy.remembering);
  }

  private byMemory<T extends Sending>(
    sendings: T[],
    needsMemory: (one: T) => boolean = hasIdentity,
  ): Map<Memory | undefined, T[]> {
    const groups = new Map<Memory | undefined, T[]>();
    for (const one of sendings) {
      const memory = needsMemory(one) ? this.memories.of(one.remembering) : undefined;
      if (!groups.get(memory)?.push(one)) groups.set(memory, [one]);
    }
    return groups;
  }

  private takeTurn(memory: Memory | undefined, group: Sending[]): Promise<() => void> | undefined {
    return memory && this.run.process.takeTurn(memory.scope, numbersOf(group));
  }

  private async ask<T extends Sending>(
    sendings: T[],
    memory: Memory | undefined,
    method: 'reserve' | 'look',
    limit?: DailyLimit,
    wereInDoubt = false,
  ): Promise<{ free: T[]; inDoubt: T[] }> {
    const sorted: { free: T[]; inDoubt: T[] } = { free: [], inDoubt: [] };
    let answers: Answer[];
    try {
      answers = (await memory?.[method](reservationsOf(sendings), limit)) ?? [];
    } catch (error) {
      if (!wereInDoubt)
        for (const one of sendings) one.hold({ status: 'fault', error: memoryFault(error) });
      // Some may have been reserved all the same, as when only the reply was lost.
      if (method === 'reserve') await this.releaseNow(sendings, memory);
      return sorted;
    }
    for (const [index, one] of sendings.entries()) {
      const answer = answers[index];
      if (!answer) sorted.free.push(one);
      else if (answer instanceof Error) one.hold({ status: 'refused', error: answer });
      else if (answer === 'overLimit') {
        const error = dailyLimitReached(one.remembering, one.count, this.run.store !== undefined);
        one.hold({ status: answer, error });
      } else {
        one.hold({
          status: answer.isConfirmed ? 'skipped' : 'unknown',
          reason: explain(answer, this.wording),
          jobId: answer.jobId,
          isOfThisExecution: answer.identity.kind === 'retry',
        });
        if (!answer.isConfirmed && !answer.isAbandoned) sorted.inDoubt.push(one);
      }
    }
    return sorted;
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
    const confirmations = [...byJob.values()].map(({ receipt, group }) =>
      this.tell(
        group,
        async (reservations) => memory?.confirm(reservations, receipt),
        'This was sent, but the memory could not be told, so a repeat may report it as unknown.',
      ),
    );
    await Promise.all([this.releaseNow(unsent, memory), ...confirmations]);
  }

  private releaseNow(sendings: Sending[], memory?: Memory): Promise<void> {
    for (const one of sendings) this.reserved.delete(one);
    return this.tell(
      sendings,
      async (reservations) => memory?.release(reservations),
      'This was not sent, but the memory could not be told, so it may hold a repeat back.',
    );
  }

  /** Tells the memory what became of these texts, or else warns of it. */
  private async tell(
    group: Sending[],
    write: (reservations: Reservation[]) => Promise<void>,
    warning: string,
  ): Promise<void> {
    if (group.length === 0) return;
    try {
      await keepTrying(this.run.client.api.runtime, () => write(reservationsOf(group)));
    } catch (error) {
      for (const one of group) one.warn(`${warning} ${faultOf(error)}`);
    }
  }
}
