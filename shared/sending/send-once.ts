import { faultOf, InputError, notDone } from '../errors';
import type { Finding } from '../errors/findings';
import { LIMITS } from '../limits';
import { AUTOMATIC_LIST, inOwnPart } from '../memory';
import { expiryOf, type Identity, isCap, timesOf } from '../memory/identity';
import { keepTrying } from '../memory/keep-trying';
import { Memories } from '../memory/memories';
import {
  type Answer,
  type DailyLimit,
  isEarlier,
  type Memory,
  type Reservation,
} from '../memory/memory';
import { chunk, groupBy } from '../model/batching';
import { NONE } from '../run/ledger';
import type { Run } from '../run/run';
import { failedJobWarning } from './failed-jobs';
import { identifier } from './identities';
import { capReached, dailyLimitReached, findingAbout } from './repeat-reasons';
import { isFree, type Send, toWaves } from './send';

/** A list keeps its rows by number, so campaigns share one that is set aside for fiction. */
const CAMPAIGNS_ROW = '+61491570006';

/** What a step keeps of its time for the texts that are not in doubt, and for its answer. */
const TIME_AFTER_WAITING_MS = 5_000;

export const MEMORY_FAULT =
  'The memory of earlier texts could not be read or written, so this was not sent.';

const isRemembered = ({ reservation, settings }: Send): boolean =>
  reservation.identities.length > 0 || settings.remembering.own !== undefined;
const numbersOf = (group: Send[]): string[] => group.map((one) => one.reservation.phoneNumber);
const reservationsOf = (group: Send[]): Reservation[] => group.map((one) => one.reservation);

/** The texts of one request share their limit, and a campaign is alone in its request. */
function limitOf([first]: Send[]): DailyLimit | undefined {
  const most = first?.settings.remembering.dailyLimit;
  return most ? { most, count: first.count } : undefined;
}

/** Answers one question for one send: may this text go? Call `finish` at the end. */
export class SendOnce {
  readonly memories: Memories;
  private readonly identify: ReturnType<typeof identifier>;
  private readonly settling: Promise<void>[] = [];
  /** Those that were reserved and not released. */
  private readonly reserved = new Set<Send>();
  /** One for all, as the sends are texts, or else one campaign. */
  private caveat?: Promise<Finding | undefined>;

  constructor(
    private readonly run: Run,
    textCount: number,
    private readonly keyedText?: string,
  ) {
    this.memories = new Memories(run, textCount);
    this.identify = identifier(run.now, run.execution);
  }

  /** Gives each send its identities as it stands now. */
  name<T extends Send>(sends: T[]): T[] {
    for (const send of sends) send.reservation = this.reservationOf(send);
    return sends;
  }

  /** A slow memory must not have more texts in doubt than it can confirm in time. */
  requestsAtOnce(requests: Send[][]): number {
    return requests.reduce((most, request) => {
      const memory = request[0] && this.memories.of(request[0].settings.remembering);
      const texts = Math.min(LIMITS.textsAtOnce, memory?.textsAtOnce ?? Infinity);
      return Math.min(most, Math.ceil(texts / request.length));
    }, Infinity);
  }

  /** Call it once with all that the run has. Gives those that their memory does not refuse. */
  admit<T extends Send>(sends: T[]): T[] {
    for (const [memory, group] of this.byMemory(this.name(sends))) {
      const problem = memory?.expect?.(reservationsOf(group));
      if (!problem) continue;
      const error = new InputError('Send Once Key', problem, 'too_many');
      const refuses = group.some(
        ({ settings }) => settings.remembering.key && settings.policy.refuses('too_many.keys'),
      );
      for (const one of group) {
        if (refuses) one.hold(error);
        else one.warn('too_many', `This run is too large to remember: ${problem}`);
      }
    }
    return sends.filter(isFree);
  }

  /** Holds back those that an earlier text stands in the way of. It records nothing. */
  async look(sends: Send[]): Promise<void> {
    for (const wave of toWaves(sends))
      for (const part of chunk(wave, LIMITS.textsAtOnce))
        for (const [memory, group] of this.byMemory(part)) await this.preview(group, memory);
  }

  /** Holds back those of one request that `send` would. */
  async previewRequest(sends: Send[]): Promise<void> {
    const { previewed, now } = this.run;
    // A preview records nothing, so the run itself notes when each cap would end.
    const capOf = ({ reservation }: Send): Identity | undefined =>
      reservation.identities.find(isCap);
    const isCapped = (one: Send): boolean => {
      const cap = capOf(one);
      return cap !== undefined && (cap.startsAt ?? now) < (previewed.get(cap.id) ?? 0);
    };
    const [capped, others] = [sends.filter(isCapped), sends.filter((one) => !isCapped(one))];
    await this.look(capped);
    for (const one of capped.filter(isFree)) one.hold(capReached(one));
    await this.preview(others, this.memoryOf(others), limitOf(others));
    for (const cap of others.filter(isFree).flatMap((one) => capOf(one) ?? []))
      previewed.set(cap.id, expiryOf(cap, now) ?? now);
  }

  /**
   * Reserves the texts of one request, calls `request` with those that may go, and then confirms or
   * releases each. They share their memory and their daily limit, and go to different people.
   */
  async send<T extends Send>(sends: T[], request: (free: T[]) => Promise<void>): Promise<void> {
    const [memory, limit] = [this.memoryOf(sends), limitOf(sends)];
    const { now, sleep, deadline = Infinity } = this.run.client.api.runtime;
    let waiting = sends;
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
      if (limit || memory !== this.memories.host) await this.settling.at(-1);
      waiting = inDoubt;
      if (waiting.length === 0) return;
    }
  }

  /** For texts whose job has turned out to have sent nothing. They go to different people. */
  async release(sends: Send[]): Promise<void> {
    await Promise.all(this.settling);
    const reserved = sends.filter((one) => this.reserved.has(one));
    for (const [memory, group] of this.byMemory(reserved, () => true)) {
      const endTurn = await this.takeTurn(memory, group);
      await this.releaseNow(group, memory).finally(endTurn);
    }
  }

  async finish(): Promise<void> {
    await Promise.all(this.settling);
    await this.memories.finish();
    for (const one of this.reserved) {
      const warning = this.memories.of(one.settings.remembering)?.warningFor?.(one.reservation);
      if (warning) one.warn('not_remembered', warning);
    }
  }

  private reservationOf(send: Send): Reservation {
    const { now, store } = this.run;
    const { askedTime, remembering, policy } = send.settings;
    const identities = this.identify(send);
    const inPlace = (one: Reservation): Reservation =>
      store && remembering.listId === AUTOMATIC_LIST ? inOwnPart(store.id, one) : one;
    if (remembering.own) {
      // The step knows its reservation by the object.
      const { reservation } = remembering.own;
      return Object.assign(reservation, inPlace({ ...reservation, identities }));
    }
    const phoneNumber = send.phone ? send.recipient : CAMPAIGNS_ROW;
    if (identities.length === 0) return { phoneNumber, identities: NONE, times: NONE };
    const own: Reservation = { phoneNumber, identities, times: timesOf(askedTime, now) };
    if (!send.phone) own.listId = send.recipient;
    if (!policy.has('waitsForItsRecord')) own.isUrgent = !identities.some((one) => one.holdsBack);
    return inPlace(own);
  }

  /** A request with no identity and no limit needs no memory. */
  private memoryOf(request: Send[]): Memory | undefined {
    const needy = limitOf(request) ? request[0] : request.find(isRemembered);
    return needy && this.memories.of(needy.settings.remembering);
  }

  private byMemory<T extends Send>(
    sends: T[],
    needsMemory: (one: T) => boolean = isRemembered,
  ): Map<Memory | undefined, T[]> {
    return groupBy(sends, (one) =>
      needsMemory(one) ? this.memories.of(one.settings.remembering) : undefined,
    );
  }

  private takeTurn(memory: Memory | undefined, group: Send[]): Promise<() => void> | undefined {
    return memory && this.run.process.takeTurn(memory.scope, numbersOf(group));
  }

  private async preview(group: Send[], memory?: Memory, limit?: DailyLimit): Promise<void> {
    const endTurn = await this.takeTurn(memory, group);
    await this.ask(group, memory, 'look', limit).finally(endTurn);
  }

  private async ask<T extends Send>(
    sends: T[],
    memory: Memory | undefined,
    method: 'reserve' | 'look',
    limit?: DailyLimit,
    wereInDoubt = false,
  ): Promise<{ free: T[]; inDoubt: T[] }> {
    const sorted: { free: T[]; inDoubt: T[] } = { free: [], inDoubt: [] };
    let answers: Answer[];
    try {
      answers = (await memory?.[method](reservationsOf(sends), limit)) ?? [];
    } catch (error) {
      if (!wereInDoubt) for (const one of sends) one.hold(notDone(MEMORY_FAULT, error), 'run');
      // Some may have been reserved all the same, as when only the reply was lost.
      if (method === 'reserve') await this.releaseNow(sends, memory);
      return sorted;
    }
    for (const [index, one] of sends.entries()) {
      const answer = answers[index];
      // One that was in doubt may be free by now.
      if (one.obstacle) one.obstacle = undefined;
      if (!answer) sorted.free.push(one);
      // The texts that fit in the day's limit still go, even in a run that stops at an error.
      else if (answer === 'overLimit') one.hold(dailyLimitReached(one, this.run), 'none');
      else if (!isEarlier(answer)) one.hold(answer);
      else {
        // A cap is met through another text, whose job says nothing of this one.
        one.earlier = isCap(answer.identity) ? undefined : answer;
        const why = findingAbout(answer, { send: one, run: this.run, keyedText: this.keyedText });
        if (answer.isFromHost && answer.isConfirmed)
          why.caveat ??= await (this.caveat ??= failedJobWarning(this.run, one));
        one.hold(why);
        if (!answer.isConfirmed && !answer.isAbandoned) sorted.inDoubt.push(one);
      }
    }
    return sorted;
  }

  private async settle(sends: Send[], memory?: Memory): Promise<void> {
    const known = sends.filter(({ isInDoubt }) => !isInDoubt);
    const byJob = groupBy(known, ({ jobId }) => jobId);
    const confirmations = [...byJob].flatMap(([jobId, group]) => {
      if (jobId === undefined) return [];
      const receipt = { jobId, sendAt: group[0]?.sendAt, isDirect: !!group[0]?.phone };
      return this.tell(
        group,
        async (reservations) => memory?.confirm(reservations, receipt),
        'This was sent, but the memory could not be told, so a repeat may report it as unknown.',
      );
    });
    await Promise.all([this.releaseNow(byJob.get(undefined) ?? [], memory), ...confirmations]);
  }

  private releaseNow(sends: Send[], memory?: Memory): Promise<void> {
    for (const one of sends) this.reserved.delete(one);
    return this.tell(
      sends,
      async (reservations) => memory?.release(reservations),
      'This was not sent, but the memory could not be told, so it may hold a repeat back.',
    );
  }

  /** Tells the memory what became of these texts, or else warns of it. */
  private async tell(
    group: Send[],
    write: (reservations: Reservation[]) => Promise<void>,
    warning: string,
  ): Promise<void> {
    if (group.length === 0) return;
    try {
      await keepTrying(this.run.client.api.runtime, () => write(reservationsOf(group)));
    } catch (error) {
      for (const one of group) one.warn('not_remembered', `${warning} ${faultOf(error)}`);
    }
  }
}
