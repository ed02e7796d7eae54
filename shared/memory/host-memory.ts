import type { EntrySet } from './entry-set';
import {
  claimedEntries,
  doubtEntry,
  optOutEntry,
  sentEntry,
  type Stake,
  stakeAt,
  stakeMet,
  storedTick,
  tickAt,
  tickEntries,
} from './host-entries';
import { type Answer, type Claim, type Earlier, type Memory, strongest } from './memory';
import { takeTurn } from './turns';

interface Meeting {
  ours: Stake;
  theirs: Stake;
  claim: Claim;
}

/** The memory in a host's own store. `host-entries.ts` has the format. */
export class HostMemory implements Memory {
  readonly scope: string;
  readonly textsAtOnce = Infinity;
  readonly waitsMs = [500, 1_000, 2_000, 3_000, 3_500];
  /** For each claim that is ours: when it was made, and the entries that it added. */
  private readonly held = new WeakMap<Claim, { at: number; added: string[] }>();

  constructor(
    private readonly entries: EntrySet,
    private readonly now: () => number,
  ) {
    this.scope = entries.id;
  }

  async claim(claims: Claim[]): Promise<Answer[]> {
    const at = this.now();
    const stakesOf = ({ marks }: Claim): Stake[] => marks.map((mark) => stakeAt(mark, at));
    const wanted = claims.map((claim) => stakesOf(claim).flatMap(claimedEntries));
    const fresh = await this.entries.record(wanted.flat());
    const addedBy = (index: number): string[] => (wanted[index] ?? []).filter((e) => fresh.has(e));

    const meetings = claims.flatMap((claim, index) =>
      addedBy(index).length === wanted[index]?.length
        ? []
        : stakesOf(claim).flatMap((ours): Meeting[] => {
            const theirs = stakeMet(ours, (entry) => !fresh.has(entry));
            return theirs && !ours.mark.isNoteOnly ? [{ ours, theirs, claim }] : [];
          }),
    );
    const obstacles = await this.judge(meetings, at).catch(async (error: unknown) => {
      await Promise.allSettled([this.entries.remove([...fresh])]);
      throw error;
    });

    const unwanted: string[] = [];
    const answers = claims.map((claim, index) => {
      const earlier = strongest(obstacles.get(claim) ?? []);
      if (earlier) unwanted.push(...addedBy(index));
      else this.held.set(claim, { at, added: addedBy(index) });
      return earlier;
    });
    // Entries that stay by mistake only put a text in doubt that was held back anyway.
    await Promise.allSettled([this.entries.remove(unwanted)]);
    return answers;
  }

  async peek(claims: Claim[]): Promise<Answer[]> {
    const answers = await this.claim(claims);
    await this.entries.remove(claims.flatMap((claim) => this.held.get(claim)?.added ?? []));
    return answers;
  }

  async settle(sent: Claim[], certainlyNotSent: Claim[]): Promise<void> {
    await this.entries.remove(
      certainlyNotSent.flatMap((claim) => [
        ...(this.held.get(claim)?.added ?? []),
        ...this.stakesHeld(claim).flatMap(({ stake }) => [sentEntry(stake), doubtEntry(stake)]),
      ]),
    );
    const stakes = sent.flatMap((claim) => this.stakesHeld(claim));
    const fresh = await this.entries.record(
      stakes.flatMap(({ stake, at }) => [
        sentEntry(stake),
        ...(stake.mark.forMs ? tickEntries(stake, tickAt(stake.mark, at)) : []),
      ]),
      true,
    );
    // Another process looked while the request was under way.
    const lookedAt = stakes.filter(({ stake }) => !fresh.has(sentEntry(stake)));
    await this.entries.erase(lookedAt.map(({ stake }) => doubtEntry(stake)));
  }

  async keepOptOuts(phoneNumbers: string[]): Promise<void> {
    await this.entries.record(phoneNumbers.flatMap(bothCopies), true);
  }

  /** In turn, as the entries that one look adds would pass for an opt-out with another. */
  async findOptOuts(phoneNumbers: string[]): Promise<Set<string>> {
    const endTurn = await takeTurn(`${this.scope} opt-outs`, phoneNumbers);
    return this.lookForOptOuts(phoneNumbers).finally(endTurn);
  }

  private async lookForOptOuts(phoneNumbers: string[]): Promise<Set<string>> {
    const withCopy = async (numbers: string[], copy: 1 | 2): Promise<string[]> => {
      const fresh = await this.entries.probe(numbers.map((number) => optOutEntry(number, copy)));
      return numbers.filter((number) => !fresh.has(optOutEntry(number, copy)));
    };
    const suspected = await withCopy(phoneNumbers, 1);
    const found = new Set(await withCopy(suspected, 2));
    await this.entries.remove([
      ...phoneNumbers.map((number) => optOutEntry(number, 1)),
      ...suspected.map((number) => optOutEntry(number, 2)),
    ]);
    // Added anew, so that an opt-out that is still needed is not the oldest entry.
    await this.keepOptOuts([...found]);
    return found;
  }

  private stakesHeld(claim: Claim): { stake: Stake; at: number }[] {
    const { at = 0, added = [] } = this.held.get(claim) ?? {};
    return claim.marks
      .map((mark) => ({ stake: stakeAt(mark, at), at }))
      .filter(({ stake }) => claimedEntries(stake).some((entry) => added.includes(entry)));
  }

  /** Finds out which of the earlier claims were sent, and leaves out those whose window is over. */
  private async judge(meetings: Meeting[], now: number): Promise<Map<Claim, Earlier[]>> {
    const pair = ({ theirs }: Meeting): string[] => [sentEntry(theirs), doubtEntry(theirs)];
    const looked = await this.entries.probe(meetings.flatMap(pair));
    const wasSent = ({ theirs }: Meeting): boolean =>
      !looked.has(sentEntry(theirs)) && looked.has(doubtEntry(theirs));
    const sent = meetings.filter(wasSent);
    await this.entries.remove(sent.map(({ theirs }) => doubtEntry(theirs)));

    const ofLastPeriod = new Set(sent.filter(({ ours, theirs }) => theirs.period < ours.period));
    const unset = await this.entries.probe([...ofLastPeriod].flatMap((m) => tickEntries(m.theirs)));
    await this.entries.remove([...unset]);
    const isOver = (meeting: Meeting): boolean =>
      ofLastPeriod.has(meeting) &&
      tickAt(meeting.ours.mark, now) > storedTick(meeting.theirs, (entry) => !unset.has(entry));

    const obstacles = new Map<Claim, Earlier[]>();
    for (const meeting of meetings.filter((one) => !isOver(one))) {
      const earlier = { mark: meeting.ours.mark, wasSent: wasSent(meeting) };
      obstacles.set(meeting.claim, [...(obstacles.get(meeting.claim) ?? []), earlier]);
    }
    return obstacles;
  }
}

const bothCopies = (number: string): string[] => [optOutEntry(number, 1), optOutEntry(number, 2)];
