// Which of a run's rows count, and in which memory.

import { InputError, toError } from '../../errors';
import type { Finding } from '../../errors/findings';
import { changeFields as form } from '../../fields/changes';
import type { Remembering } from '../../memory';
import { openStates } from '../../memory/states';
import { groupBy } from '../../model/batching';
import { cached } from '../../model/cache';
import { personKey } from '../../model/keys';
import type { Ledger } from '../../run/ledger';
import type { Rows, Run } from '../../run/run';
import { eachRecipient, phoneOf } from '../sms/read';
import type { Change, ChangeResult, ChangeRow } from './change';
import { LastStates } from './last-states';
import { readAbout, readChange, readPlace } from './read';

/** One recipient of one row, as far as it could be read. */
export interface Line {
  row: ChangeRow;
  to: unknown;
  result: ChangeResult;
  /** Set once it is known whom and what the row is about. */
  memory?: LastStates;
  change?: Change;
  fault?: Error;
}

export type Sound = Line & Required<Pick<Line, 'memory' | 'change'>>;

export const isSound = (line: Line): line is Sound => line.change !== undefined && !line.fault;

export const keyOf = ({ memory, result: { phoneNumber, about } }: Line): string =>
  memory?.keyOf({ phoneNumber: phoneNumber ?? '', about: about ?? '' }) ?? '';

function readLines(run: Run, rows: Rows<ChangeRow>, ledger: Ledger<ChangeResult>): Line[] {
  const memories = new Map<string, LastStates>();
  const memoryIn = (place: Remembering): LastStates =>
    cached(memories, JSON.stringify(place), () => new LastStates(run, openStates(run, place)));
  return [...eachRecipient(run, rows, ledger)].flatMap(([row, to, result]) => {
    if (row instanceof Error) return (ledger.fail([result], row, 'none'), []);
    const line: Line = { row, to, result };
    try {
      result.phoneNumber = phoneOf(run, row, to).number;
      result.about = readAbout(row);
      line.memory = memoryIn(readPlace(run, row));
      line.change = readChange(run, row, result);
    } catch (error) {
      line.fault = toError(error);
    }
    return line;
  });
}

function whyReplaced({ change }: Line, last: Line): Finding {
  const { row } = last.result;
  if (change && change.state === last.change?.state)
    return { code: 'repeat', message: `Row ${row} has the same About and State for this number.` };
  const message = `Row ${row} has a later state for the same About and number, and counts in its place. If the two are different things, add what tells them apart to About.`;
  return { code: 'too_late', message };
}

/** Several rows about one thing count as the last of them, so that a run can be repeated. */
function latestOf(lines: Line[], ledger: Ledger<ChangeResult>): Line[] {
  const latest = new Map<string, Line>();
  for (const line of lines.filter(({ memory }) => memory)) {
    const [own, other] = [line.change, latest.get(keyOf(line))?.change];
    const isOlder = own?.isDated && other?.isDated && own.asOf < other.asOf;
    if (!isOlder) latest.set(keyOf(line), line);
  }
  return lines.filter((line) => {
    const last = latest.get(keyOf(line)) ?? line;
    if (last !== line) ledger.mark(line.result, 'skipped', whyReplaced(line, last));
    return last === line;
  });
}

/**
 * Every run brings the same things, so one that dropped out of the list would be told at each of them.
 * A thing in its Normal State needs no place there, unless its Changed At has to be kept.
 */
function refuseTooMany(lines: Sound[]): void {
  const byNumber = groupBy(
    lines.filter(({ change }) => !change.isNormal || change.isDated),
    ({ memory, change }) => `${memory.store.space} ${personKey(change.phoneNumber)}`,
  );
  for (const own of byNumber.values()) {
    const most = own[0]?.memory.store.mostThings ?? Infinity;
    if (own.length <= most) continue;
    const problem = `this run has ${own.length} different values for this number, and a memory list holds ${most}. Those in their Normal State don't count, unless they have a Changed At. For more, add Redis to the connection, and leave Remember In empty.`;
    const fault = new InputError(form.about.label, problem, 'too_many');
    for (const line of own) line.fault = fault;
  }
}

/** Opens a result for each recipient, and gives those that are not settled yet. */
export function linesOf(run: Run, rows: Rows<ChangeRow>, ledger: Ledger<ChangeResult>): Line[] {
  const latest = latestOf(readLines(run, rows, ledger), ledger);
  refuseTooMany(latest.filter(isSound));
  return latest.filter(({ result }) => !ledger.recall(result));
}
