import { DAY_MS } from '../../model/time';
import type { MemoryContext } from '../context';
import type { HostMemory } from '../host';
import type { FormerStore } from '../layers';
import type { ListMemory } from '../list/list-memory';
import { inOwnPart, outOfOwnPart } from '../list/own-part';
import { isEarlier, type Memory, type Reservation } from '../memory';

// What a step stored before Redis was connected. It still holds, and nothing is added to it.

/** A worker that dies with the lock keeps the others waiting this long. */
const LOCK_MS = 30_000;
const LOCK_POLL_MS = 50;

/** An entry in Redis that stands for no text. */
const note = (id: string, windowMs: number): Reservation => ({
  phoneNumber: '',
  identities: [{ kind: 'window', id, windowMs, holdsBack: true }],
  times: [],
});

/** `stepId` is for a step that had a part of the list to itself. */
export const formerList = (list: ListMemory, stepId?: string): FormerStore => ({
  expect: (reservations) => list.rows.expect(reservations.length),
  isEmpty: async () => !(await list.rows.hasColumn()),
  async look(reservations) {
    if (!stepId) return list.look(reservations);
    const answers = await list.look(reservations.map((one) => inOwnPart(stepId, one)));
    return answers.map((answer) =>
      isEarlier(answer) ? { ...answer, identity: outOfOwnPart(stepId, answer.identity) } : answer,
    );
  },
});

export function formerHost(
  run: MemoryContext,
  host: HostMemory,
  redis: Memory,
  day: string,
): FormerStore {
  const { process, previewed, dryRun } = run;
  const { runtime } = run.client.api;
  const { scope } = host;

  /** Reading n8n's store writes to it, and workers that did so at once would leave false entries behind. */
  async function alone<T>(work: () => Promise<T>): Promise<T> {
    const endTurn = await process.takeTurn(`former ${scope}`, ['']);
    const lock = dryRun ? [] : [note(`reading ${scope}`, LOCK_MS)];
    try {
      while ((await redis.reserve(lock))[0]) await runtime.sleep(LOCK_POLL_MS);
      return await work();
    } finally {
      await Promise.allSettled([redis.release(lock)]);
      endTurn();
    }
  }

  /** The note and the count go in together, so the count is added once. */
  async function carryCount(): Promise<void> {
    const id = `counted ${scope} ${day}`;
    const carried = [note(id, 3 * DAY_MS)];
    if ((await redis.look(carried))[0]) return;
    await alone(async () => {
      if (previewed.has(id)) return;
      const limit = { most: Number.MAX_SAFE_INTEGER, count: await host.places.countUsed() };
      await redis[dryRun ? 'look' : 'reserve'](carried, limit);
      previewed.set(id, limit.count);
    });
  }

  let carrying: Promise<void> | undefined;
  return {
    isEmpty: async () => (await host.set.size()) === 0,
    look: (reservations) => alone(() => host.look(reservations)),
    carryCount: () => (carrying ??= carryCount()),
  };
}
