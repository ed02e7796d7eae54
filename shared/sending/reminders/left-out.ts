// Whether a row's Status or Stop When says that it gets no text.

import type { Doubt, Finding } from '../../errors/findings';
import { followUpFields } from '../../fields/follow-ups';
import { ONLY_LISTED, reminderFields } from '../../fields/reminders';
import { readStatus } from '../../input/booking-status';
import { whyOddStop } from '../../input/follow-ups';
import { onlyValue, show } from '../../input/values';
import type { Run } from '../../run/run';
import { readOnce } from '../reuse';
import type { DatedRow } from './row';
import type { Series } from './series';

const { bookingStatus, skipStatuses, remindStatuses } = reminderFields;

interface Status {
  text: string | null;
  off?: Finding;
  doubt?: Doubt;
}

/** Gives the function that reads a row's status. */
export function statusReader(run: Run, { sign }: Series): (row: DatedRow) => Status {
  const read = readOnce((status, skip, listed, onlyListed): Status => {
    const { text, off, doubt } = readStatus(status, bookingStatus.label, {
      skip: skipStatuses.read({ skipStatuses: skip }),
      listed: remindStatuses.read({ remindStatuses: listed }),
      listLabel: (onlyListed ? ONLY_LISTED : remindStatuses).label,
      onlyListed: onlyListed === true,
      isAfter: sign > 0,
    });
    return {
      text: text || null,
      off: off ? { code: 'booking_off', message: off } : undefined,
      doubt,
    };
  });
  return (row) =>
    read(
      row.bookingStatus,
      row.skipStatuses,
      row.remindStatuses,
      run.policy.for(row).has('onlyListedStatuses'),
    );
}

export function stopOf(row: DatedRow): Finding | undefined {
  const { label, read } = followUpFields.stopWhen;
  if (!read(row)) return undefined;
  const value = onlyValue(row.stopWhen);
  const shown = typeof value === 'object' ? 'filled in' : show(value);
  const doubt = typeof value === 'string' && whyOddStop(value);
  const message = `${label}: ${shown} counts as a stop, but ${doubt}`;
  return {
    code: 'stopped',
    message: `${label} is ${shown}, which ends the follow-ups.`,
    ...(doubt && { caveat: { code: 'bad_value', message } }),
  };
}
