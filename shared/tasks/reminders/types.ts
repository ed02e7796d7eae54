import type { Input, Row } from '../../fields/define';
import type { reminderFields } from '../../fields/reminders';
import type { reminder } from '../../outputs/reminders';
import type { Output } from '../../outputs/shape';

/** One booking to remind someone of. In a script, `dailyLimit` needs Redis. */
export interface ReminderInput extends Input<
  Omit<typeof reminderFields, 'eventTime' | 'leadTime'>
> {
  /** A time with no zone is in the run's `timeZone`. A date alone is an all-day event. */
  eventTime: Date | string | number | { dateTime?: string; date?: string; timeZone?: string };
  /** How long before the event to remind, such as `1 day`, or `['1 day', '2 hours']` for two reminders. */
  leadTime: string | readonly string[];
}

/** The fields of `ReminderInput`, with values as a form, a sheet or a calendar delivers them. */
export interface ReminderRow extends Row<typeof reminderFields> {
  /** Set by a host when the record behind this row has no values, like a sheet's empty row. */
  isBlankRecord?: boolean;
}

export type ReminderResult = Output<typeof reminder>;
