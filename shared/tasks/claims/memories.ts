import { DateTime } from 'luxon';
import { InputError, SentlyPlusError, StoppedError, toError } from '../../errors';
import { LIMITS } from '../../limits';
import { Allowance } from '../../memory/allowance';
import { EntrySet } from '../../memory/entry-set';
import { HostMemory } from '../../memory/host-memory';
import { ListMemory } from '../../memory/list-memory';
import type { Memory } from '../../memory/memory';
import type { Run } from '../run';

/** The stores that one send uses, each opened once. */
export class Memories {
  readonly allowance?: Allowance;
  private readonly host?: Memory;
  private readonly lists = new Map<string, Memory>();

  constructor(
    private readonly run: Run,
    textCount: number,
  ) {
    if (!run.store) return;
    const { runtime } = run.client.api;
    const entries = new EntrySet(run.store, runtime, textCount <= LIMITS.batchSize);
    const day = DateTime.fromMillis(run.now, { zone: run.timeZone ?? 'utc' }).toISODate();
    this.host = new HostMemory(entries, () => runtime.now());
    this.allowance = new Allowance(entries, day ?? '');
  }

  /** That list, or else the host's store if it has one. */
  of(listId: string | undefined): Memory | undefined {
    if (listId === undefined) return this.host;
    const memory = this.lists.get(listId) ?? new ListMemory(this.run.client, listId);
    this.lists.set(listId, memory);
    return memory;
  }
}

/** Whatever became of a write to the memory, the text itself was certainly not sent. */
export function memoryFault(thrown: unknown): SentlyPlusError {
  if (thrown instanceof InputError || thrown instanceof StoppedError) return thrown;
  const { code, httpStatus, retryAfterMs } =
    thrown instanceof SentlyPlusError ? thrown : new SentlyPlusError('');
  const [cause] = toError(thrown).message.split(' It is unknown whether');
  return new SentlyPlusError(
    `The memory of earlier texts could not be read or written, so this was not sent. ${cause}`,
    { code, httpStatus, retryAfterMs },
  );
}
