// Versions 0.2 and 0.3 kept opt-outs in each step's memory. They are only read here, and copied when met.

import { InputError } from '../errors';
import type { Memories } from '../memory';
import { readCell } from '../memory/list/cell';
import { all } from '../memory/list/rows';
import { spellingKey } from '../model/keys';
import type { Run } from '../run/run';
import type { DoNotTextList } from './do-not-text-list';
import { Edits } from './edits';
import { noesOf } from './entries';
import { withOptOuts } from './refresh';

/** By number: the jobs that it opted out through, with none if it can't be lifted; or why that is unknown. */
type EarlierOptOuts = Map<string, number[] | Error>;

const FORMAT_1 = 'v1 opted out';

async function inList(
  run: Run,
  memories: Memories,
  listId: string,
  numbers: string[],
): Promise<EarlierOptOuts> {
  const { rows } = memories.list(listId);
  rows.expect(numbers.length);
  const cells = await all(numbers.map((number) => rows.recent(number)));
  const found: EarlierOptOuts = new Map();
  for (const [index, number] of numbers.entries()) {
    try {
      const optOuts = readCell(cells[index], run.now).filter(({ kind }) => kind === 'optOut');
      const jobIds = optOuts.flatMap(({ jobId }) => jobId ?? []);
      if (optOuts.length > 0) found.set(number, jobIds.length === optOuts.length ? jobIds : []);
    } catch (error) {
      // One person's edited row is no reason to hold back the others.
      if (!(error instanceof InputError)) throw error;
      found.set(number, error);
    }
  }
  return found;
}

/** A host's store can't list a number's jobs. It only says whether a given one was its only one. */
async function inHost(
  run: Run,
  { set, upkeep }: NonNullable<Memories['host']>,
  list: DoNotTextList,
  numbers: string[],
): Promise<EarlierOptOuts> {
  const found: EarlierOptOuts = new Map();
  if ((await set.size()) === 0) return found;
  const prefix = `v2 ${run.client.account} opted out`;
  const entry = (start: string, number: string, end: string | number): string =>
    `${start} +${spellingKey(number)} ${end}`;

  // Each has two copies, as a look that is cut off leaves one behind.
  async function withBothCopies(start: string): Promise<string[]> {
    const withCopy = async (asked: string[], copy: number): Promise<string[]> => {
      const there = await set.find(asked.map((number) => entry(start, number, copy)));
      return asked.filter((number) => there.has(entry(start, number, copy)));
    };
    const suspected = await withCopy(numbers, 1);
    const both = new Set(await withCopy(suspected, 2));
    await set.remove(suspected.filter((one) => !both.has(one)).map((one) => entry(start, one, 1)));
    return [...both];
  }

  const jobsOf = (number: string): number[] => [...noesOf(list.rowsOf(number)).jobs.keys()];
  const hasFormat1 = await upkeep.hasFormat1();
  for (const number of await withBothCopies(prefix)) {
    const through = (job: number | string): string => entry(prefix, number, `through ${job}`);
    const there = await set.find([...jobsOf(number), 'several'].map(through));
    const only = jobsOf(number).filter((jobId) => there.has(through(jobId)));
    found.set(number, there.has(through('several')) ? [] : only);
  }
  // Spare copies stood in while a well-filled store renewed an opt-out, and a crash could leave only them.
  const mayHaveSpares = ((await set.size()) ?? Infinity) > 75_000;
  if (mayHaveSpares)
    for (const number of await withBothCopies(`v2 ${run.client.account} spare opted out`))
      if (!found.has(number)) found.set(number, []);
  if (hasFormat1) for (const number of await withBothCopies(FORMAT_1)) found.set(number, []);
  return found;
}

/** Copies what the step's memory holds for these numbers. Gives those whose row there can't be read. */
export async function copyEarlierOptOuts(
  run: Run,
  { memories, listId }: { memories: Memories; listId?: string },
  numbers: string[],
): Promise<Map<string, Error>> {
  const list = await withOptOuts(run);
  let earlier: EarlierOptOuts = new Map();
  if (listId !== undefined) earlier = await inList(run, memories, listId, numbers);
  else if (memories.host && run.policy.has('readsStepOptOuts')) {
    // Two runs that look at one number at once would take each other's entries for an opt-out.
    const endTurn = await run.process.takeTurn(`${run.store?.id} opt-outs`, numbers);
    earlier = await inHost(run, memories.host, list, numbers).finally(endTurn);
  }
  const [edits, faults] = [new Edits(run, list), new Map<string, Error>()];
  for (const [number, found] of earlier) {
    if (found instanceof Error) faults.set(number, found);
    else
      edits.add(number, (noes) => {
        if (noes.wasWaived) return;
        noes.isForGood ||= found.length === 0;
        for (const jobId of found) if (!noes.jobs.has(jobId)) noes.jobs.set(jobId, 'holds');
      });
  }
  await edits.save();
  return faults;
}
