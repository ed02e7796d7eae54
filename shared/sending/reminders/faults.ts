// What becomes of a booking that has a fault: it fails the run only if its reminder would go now.

import { findingOf } from '../../errors';
import { warn } from '../../run/ledger';
import type { Run } from '../../run/run';
import type { SendResult, SendRow } from '../sms/settings';
import { outcomeOf, sendByKeys } from './keys';
import type { ReminderLedger, ReminderResult } from './row';

export interface Faulty {
  result: ReminderResult;
  fault: Error;
  /** What the gate can judge it by. Unset if its number can't be read. */
  send?: Partial<SendRow>;
}

/** A row of which nobody can tell when it is due. `isNear` goes by its date alone. */
export type Untimed = Faulty & { isNear: boolean };

/** Gives those that fail the run. The others are skipped with a warning. */
export function failingAmong(
  { policy }: Run,
  untimed: Untimed[],
  hasTimes: boolean,
  ledger: ReminderLedger,
): Faulty[] {
  return untimed.filter(({ result, fault, isNear }) => {
    const why = findingOf(fault);
    // A setting that the step lacks is no fault of one row.
    const isOfStep =
      why.code === 'no_time_zone' ||
      (why.code === 'no_date_order' && policy.refuses('no_date_order.booking'));
    if (!hasTimes || isNear || isOfStep) return true;
    ledger.mark(result, 'skipped', why);
    warn(result, why.code, `Row ${result.row} gets no reminder. ${why.message}`);
    return false;
  });
}

/** Gives the outcomes of those that the gate skips. It lets none go, as an Error in a field is a row's fault. */
export async function skippedAmong(run: Run, faulty: Faulty[]): Promise<Map<Faulty, SendResult>> {
  const asked = faulty.filter(({ send }) => send?.to);
  const rows = asked.map(({ send, fault }) => ({ to: null, ...send, message: fault }));
  const results = rows.length > 0 ? (await sendByKeys(run, rows)).results : [];
  return new Map(
    asked.flatMap((one, index) =>
      results[index]?.status === 'skipped' ? [[one, results[index]]] : [],
    ),
  );
}

export function settleFault(
  { result, fault }: Faulty,
  skipped: SendResult | undefined,
  ledger: ReminderLedger,
): void {
  if (result.status === 'not_due') {
    const warning = `Row ${result.row} will fail when it is due. ${fault.message}`;
    if (!skipped) warn(result, findingOf(fault).code, warning);
  } else if (skipped) ledger.adopt(result, outcomeOf(skipped));
  else ledger.fail([result], fault, 'none', 'rejected');
}
