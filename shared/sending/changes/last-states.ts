import { randomBytes } from 'node:crypto';
import { faultOf, findingOf, notDone, SentlyPlusError, toError } from '../../errors';
import type { Finding } from '../../errors/findings';
import { LIMITS } from '../../limits';
import { keepTrying } from '../../memory/keep-trying';
import {
  type Answer,
  LONG_WAITS_MS,
  LONGEST_REQUEST_MS,
  type Memory,
  noTimeToConfirm,
  type Receipt,
} from '../../memory/memory';
import { type StateStore, type Telling, writeTellings } from '../../memory/states/telling';
import { personKey } from '../../model/keys';
import type { Runtime } from '../../resources';
import type { Run } from '../../run/run';
import { MEMORY_FAULT } from '../send-once';
import type { Change } from './change';
import { Hearing } from './heard';
import { goesBlindly, type Heard, whyNotBlindly, whyNotToTell } from './rule';
import { fewOf, Unsaved } from './unsaved';

/** From a reservation to its confirmation, with time to spare. */
const TIME_TO_TELL_MS = 6_000;

/** The gate's memory for Send on Change: what each person was last told about each thing. */
export class LastStates implements Memory {
  readonly scope: string;
  readonly textsAtOnce = 2 * LIMITS.batchSize;
  readonly waitsMs = [];
  private readonly runtime: Runtime;
  private readonly hearing: Hearing;
  private readonly unsaved: Unsaved;
  /** This run's own tellings. */
  private readonly claims = new Map<Change, Telling>();
  /** Those for which the store has failed. */
  private readonly faults = new Map<Change, Error>();

  constructor(
    private readonly run: Run,
    readonly store: StateStore,
  ) {
    this.scope = store.scope;
    this.runtime = run.client.api.runtime;
    this.hearing = new Hearing(run);
    // A host that stays running knows later what it could not save.
    const kept = run.store ? run.process.kept(Unsaved) : new Unsaved();
    this.unsaved = run.dryRun ? new Unsaved(kept) : kept;
  }

  keyOf({ phoneNumber, about }: Pick<Change, 'phoneNumber' | 'about'>): string {
    return `${this.store.space} ${personKey(phoneNumber)} ${about}`;
  }

  async look(changes: Change[]): Promise<Answer[]> {
    const open = changes.filter((one) => !this.faults.has(one));
    const stored = await this.store.read(open).catch((error) => open.map(() => toError(error)));
    const answers = new Map<Change, Answer>();
    await Promise.all(
      open.map(async (change, index) => {
        const tellings = stored[index] ?? [];
        if (tellings instanceof Error) return this.fail(change, tellings);
        const heard = await this.heard(change, tellings);
        if (heard instanceof Error) return answers.set(change, heard);
        change.isKnown = heard.at(-1)?.state === change.state;
        const why = this.judge(change, heard);
        if (!(why instanceof Error) && why?.code === 'no_change') {
          this.noteTime(change, heard.at(-1));
          // A preview writes nothing, and so shares nothing.
          if (!this.run.dryRun) why.caveat ??= this.store.unshared?.get(change);
        }
        if (!why && this.run.dryRun)
          await this.store.expectRoom?.().catch((error) => this.fail(change, toError(error)));
        return answers.set(change, why);
      }),
    );
    return changes.map((one) => (this.faults.has(one) ? this.blindly(one) : answers.get(one)));
  }

  async reserve(changes: Change[]): Promise<Answer[]> {
    const { now, sleep, deadline = Infinity } = this.runtime;
    const hasTime = (wait: number): boolean => now() + wait + TIME_TO_TELL_MS < deadline;
    if (!hasTime(0)) return changes.map(noTimeToConfirm);

    const answers = new Map<Change, Answer | 'wait'>();
    let open = changes.filter((one) => !this.faults.has(one));
    for (let round = 0; open.length > 0; round++) {
      const wait = LONG_WAITS_MS[round] ?? Infinity;
      const mayWait = hasTime(wait + TIME_TO_TELL_MS);
      const faults = await this.store
        .update(open, (stored, change) => this.claim(change, stored, answers, mayWait), true)
        .catch((error: unknown) => new Map(open.map((one) => [one, toError(error)])));
      for (const [change, fault] of faults) {
        if (findingOf(fault).code !== 'bad_number') this.fail(change, fault);
        // A list refuses the row of a number that the service would not text.
        else if (this.claims.delete(change)) answers.set(change, fault);
      }
      open = open.filter((one) => answers.get(one) === 'wait' && !faults.has(one));
      if (open.length > 0) await sleep(wait);
    }
    return changes.map((change) => {
      const known = answers.get(change);
      if (known && known !== 'wait') return known;
      if (!this.faults.has(change)) return undefined;
      const answer = this.blindly(change);
      // A write whose reply was lost may have left a reservation.
      if (answer) this.note(change, { fate: 'void' });
      else this.claims.set(change, this.claims.get(change) ?? this.newTelling(change));
      return answer;
    });
  }

  async confirm(changes: Change[], receipt: Receipt): Promise<void> {
    const { jobId, cancelledIfGoneBefore } = await this.hearing.jobs.factsOf(receipt);
    const at = receipt.sendAt?.getTime() ?? this.runtime.now();
    for (const one of changes) this.note(one, { fate: 'taken', at, jobId, cancelledIfGoneBefore });
    await this.save(changes.filter((one) => !this.faults.has(one)));
  }

  async release(changes: Change[]): Promise<void> {
    for (const one of changes) this.note(one, { fate: 'void' });
    await this.save(changes.filter((one) => !this.faults.has(one)));
  }

  warningFor(change: Change): string | undefined {
    return this.store.warningFor?.(change);
  }

  /** Saves what the run has learnt. `went` are those whose job was seen to start, so that no later run asks. */
  async finish(changes: Change[], went: Set<Change>): Promise<void> {
    for (const [change, { fate }] of this.claims) {
      if (fate === 'reserved') this.note(change, { fate: 'doubt' });
      if (fate === 'taken' && went.has(change)) this.note(change, { fate: 'went' });
    }
    const due = changes.filter(
      (one) => this.unsaved.has(this.keyOf(one)) && (this.claims.has(one) || !this.faults.has(one)),
    );
    if (this.run.dryRun || due.length === 0) return;
    const isVoid = (one: Change): boolean => this.claims.get(one)?.fate === 'void';
    const endTurn = await this.run.process.takeTurn(
      this.scope,
      due.map(({ phoneNumber }) => phoneNumber),
    );
    try {
      // Only a reservation that is left behind could hold a text back.
      const save = (): Promise<void> => this.save(due);
      await (due.some(isVoid) ? keepTrying(this.runtime, save) : save());
    } catch (error) {
      const message = `This was not sent, but the memory could not be told, so a later run may hold it back. If so, send it with Send SMS. ${faultOf(error)}`;
      for (const one of due.filter(isVoid)) one.warnings.push({ code: 'not_remembered', message });
    } finally {
      endTurn();
    }
  }

  /** An `Edit` that reserves the text, or else notes why not. */
  private async claim(
    change: Change,
    stored: Telling[],
    answers: Map<Change, Answer | 'wait'>,
    mayWait: boolean,
  ): Promise<Telling[] | undefined> {
    const own = this.claims.get(change) ?? this.newTelling(change);
    if (stored.some(({ owner }) => owner === own.owner)) return undefined;
    this.claims.delete(change);
    const heard = await this.heard(change, stored);
    if (heard instanceof Error) return void answers.set(change, heard);
    const last = heard.at(-1);
    const isUnderWay = last?.fate === 'reserved' && own.at - last.at < LONGEST_REQUEST_MS;
    answers.set(change, isUnderWay && mayWait ? 'wait' : this.judge(change, heard));
    if (answers.get(change)) return undefined;
    this.claims.set(change, own);
    return fewOf([...heard, own]);
  }

  private async heard(change: Change, stored: Telling[]): Promise<Heard[] | Error> {
    const key = this.keyOf(change);
    const all = await this.hearing.of(change, this.unsaved.over(key, stored)).catch(toError);
    if (all instanceof Error) return all;
    // The service forgets such a job, and the text would then pass for told.
    for (const one of all) if (one.fate === 'void') this.unsaved.note(key, one);
    return all.filter(({ fate }) => fate !== 'void');
  }

  private judge(change: Change, heard: Heard[]): Finding | Error | undefined {
    const why = whyNotToTell(change, heard, {
      now: this.runtime.now(),
      timeZone: this.run.timeZone,
    });
    // Unlike a lost answer, this doubt ends once the job can be read.
    const unread =
      why?.code === 'outcome_unknown' && heard.findLast(({ caveat }) => caveat)?.caveat;
    return unread ? new SentlyPlusError(`${unread.message} Try again later.`) : why;
  }

  /** A later Changed At outranks an event that is still on its way, even if it needs no text itself. */
  private noteTime(change: Change, last?: Telling): void {
    if (!change.isDated || (last?.isDated && change.asOf <= last.asOf)) return;
    const known = last ?? { ...this.newTelling(change), fate: 'went' };
    this.unsaved.note(this.keyOf(change), { ...known, asOf: change.asOf, isDated: true });
  }

  private fail(change: Change, fault: Error): void {
    this.faults.set(change, fault);
    if (!goesBlindly(change)) return;
    change.goesUncounted ||= this.store.holdsCount;
    change.goesUncapped = true;
    const message = `The memory of last states could not be read or written, so this state may be told more than once. ${faultOf(fault)}`;
    change.warnings.push({ code: 'not_remembered', message });
  }

  private blindly(change: Change): Answer {
    if (!goesBlindly(change)) return notDone(MEMORY_FAULT, this.faults.get(change));
    const last = this.unsaved.over(this.keyOf(change), []).at(-1);
    return whyNotBlindly(change, last, this.runtime.now());
  }

  private newTelling({ state, isNormal, asOf, isDated }: Change): Telling {
    const owner = randomBytes(4).toString('base64url');
    return { owner, state, isNormal, fate: 'reserved', at: this.runtime.now(), asOf, isDated };
  }

  private note(change: Change, news: Partial<Telling>): void {
    const claim = this.claims.get(change);
    if (claim) this.unsaved.note(this.keyOf(change), Object.assign(claim, news));
  }

  private async save(changes: Change[]): Promise<void> {
    const faults = await this.store.update(
      changes,
      async (stored, change) => {
        const next = this.unsaved.over(this.keyOf(change), stored);
        return writeTellings(next) === writeTellings(stored) ? undefined : next;
      },
      false,
    );
    for (const one of changes) if (!faults.has(one)) this.unsaved.delete(this.keyOf(one));
    for (const fault of faults.values()) throw fault;
  }
}
