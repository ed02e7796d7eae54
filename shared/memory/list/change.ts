import { ApiError, InputError, isTaken, SentlyPlusError } from '../../errors';
import { LIMITS } from '../../limits';
import { chunk } from '../../model/batching';
import type { Runtime } from '../../resources';
import { all, type MemoryRows } from './rows';
import { holdsContacts } from './source';

const ATTEMPTS = 5;
const SHORTEST_PAUSE_MS = 100;

/** For `.catch`: one person's unreadable row is no reason to hold back the others. */
export function asAnswer(error: unknown): InputError {
  if (error instanceof InputError) return error;
  throw error;
}

/** Given a row's cell: the one to write in its place, or the answer with which to stop. */
export type Decide<T> = (
  cell: string | undefined,
  phoneNumber: string,
) => Promise<{ write: string } | { answer: T }>;

/**
 * Reads and writes until `decide` has an answer for every row, and gives those. A row that this
 * call created needs none. An update can't be made conditional, so it is read back once a run that
 * read the row before it has had the time to write.
 */
export async function changeRows<T>(
  rows: MemoryRows,
  runtime: Runtime,
  phoneNumbers: string[],
  decide: Decide<T>,
): Promise<Map<string, T | Error | undefined>> {
  const answers = new Map<string, T | Error | undefined>();
  const refusals = new Map<string, Error>();
  const wasTaken = new Set<string>();
  let missing: [phoneNumber: string, cell: string][] = [];

  /** Gives the cell to write, if it is an update. */
  async function consider(number: string, cell?: string): Promise<string | undefined> {
    const next = await decide(cell, number).catch((error: unknown) => ({
      answer: asAnswer(error),
    }));
    if ('answer' in next) return void answers.set(number, next.answer);
    if (cell !== undefined) return next.write;
    if (refusals.has(number)) return void answers.set(number, refusals.get(number));
    return void missing.push([number, next.write]);
  }

  async function visit(number: string): Promise<void> {
    const cell = await rows.recent(number);
    rows.outdate(number);
    if ((await consider(number, cell)) === undefined) return;
    const start = runtime.now();
    await rows.rewrite(number, (current) => consider(number, current));
    // In a large batch, most of the time is spent waiting for our own other requests.
    await runtime.sleep(SHORTEST_PAUSE_MS + Math.min(runtime.now() - start, 1_000));
  }

  async function create(part: typeof missing): Promise<void> {
    const refusal = await rows.create(part);
    if (!refusal) for (const [number] of part) answers.set(number, undefined);
    // A refusal counts only if the next read shows that no other run has made that row.
    for (const { row, message } of refusal?.rowErrors ?? []) {
      const [number = ''] = part[row - 1] ?? [];
      const problem = `To: SentlyPlus did not accept ${number} ("${message}"). Check the number.`;
      const error = new ApiError(problem, {
        code: refusal?.code,
        field: 'To',
        reasonCode: 'bad_number',
      });
      if (!isTaken({ message })) refusals.set(number, error);
      // The first time, it may be another run's row that was deleted again when its text did not go.
      else if (wasTaken.has(number)) refusals.set(number, holdsContacts());
      else wasTaken.add(number);
    }
  }

  for (let attempt = 1; answers.size < phoneNumbers.length; attempt++) {
    if (attempt > ATTEMPTS)
      throw new SentlyPlusError(
        'Other runs kept changing the memory list, or SentlyPlus did not save it. Run the step again.',
      );
    missing = [];
    await all(phoneNumbers.filter((number) => !answers.has(number)).map(visit));
    await all(chunk(missing, LIMITS.batchSize).map(create));
  }
  return answers;
}
