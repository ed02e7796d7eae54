// What becomes of a booking that has a fault: it fails the run only if its reminder would go now.

import { findingOf } from '../../errors';
import { EVENT_TIME } from '../../input/send-time';
import { warn } from '../../run/ledger';
import type { Policy } from '../../run/policy';
import type { Run } from '../../run/run';
import type { SendResult, SendRow } from '../sms/settings';
import { outcomeOf, sendByKeys } from './keys';
import type { ReminderResult, Off, Reminder, ReminderLedger } from './row';
import type { Series } from './series';

export interface Faulty {
  result: ReminderResult;
  fault: Error;
  /** What the gate can judge it by. Unset if its number can't be read. */
  send?: Partial<SendRow>;
  /** Otherwise it only gets a warning. */
  fails: boolean;
}

/** A row of which nobody can tell when it is due. `isNear` goes by its date alone. */
export type Untimed = Omit<Faulty, 'fails'> & { isNear: boolean; policy: Policy };

type Others = { reminders: Reminder[]; off: Off[] };

export function failsUntimed(
  { fault, isNear, policy }: Untimed,
  { reminders, off }: Others,
): boolean {
  const { code, field } = findingOf(fault);
  const hasTimes = reminders.length > 0 || off.some(({ when }) => when);
  // A setting that the step lacks is no fault of one row.
  const isOfStep =
    code === 'no_time_zone' ||
    (code === 'no_date_order' && policy.refuses('no_date_order.booking')) ||
    (field !== EVENT_TIME && reminders.length === 0 && policy.refuses('bad_time.noOffset'));
  return !hasTimes || isNear || isOfStep;
}

/**
 * Gives the outcomes of those whom a no or an earlier reminder holds back. The gate lets none of
 * them go, as an Error in a field is a row's fault.
 */
export async function heldAmong(
  run: Run,
  series: Series,
  faulty: Faulty[],
): Promise<Map<Faulty, SendResult>> {
  const asked = faulty.filter(({ send }) => send?.to);
  const rows = asked.map(({ send, fault }) => ({ to: null, ...send, message: fault }));
  const results = rows.length > 0 ? (await sendByKeys(run, series, rows)).results : [];
  return new Map(
    asked.flatMap((one, index) => {
      const outcome = results[index];
      return outcome?.status === 'skipped' || outcome?.status === 'unknown' ? [[one, outcome]] : [];
    }),
  );
}

export function settleFault(
  { result, fault, fails }: Faulty,
  held: SendResult | undefined,
  ledger: ReminderLedger,
  { noun }: Series,
): void {
  const why = findingOf(fault);
  if (result.status === 'not_due') {
    if (!held) warn(result, why.code, `Row ${result.row} will fail when it is due. ${why.message}`);
  } else if (held) ledger.adopt(result, outcomeOf(held));
  else if (fails) ledger.fail([result], fault, 'none', 'rejected');
  else {
    ledger.mark(result, 'skipped', why);
    warn(result, why.code, `Row ${result.row} gets no ${noun}. ${why.message}`);
  }
}
