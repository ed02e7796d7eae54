import type { Input, Row } from '../../fields/define';
import type { followUpFields } from '../../fields/follow-ups';
import type { reminderFields } from '../../fields/reminders';
import type { reminder } from '../../outputs/sending';
import type { Output } from '../../outputs/shape';
import type { Ledger } from '../../run/ledger';
import type { SendRow } from '../sms/settings';
import type { DueTime } from './due-time';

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
export interface ReminderRow extends Row<typeof reminderFields>, Pick<SendRow, 'isBlankRecord'> {}

export type ReminderResult = Output<typeof reminder>;

/** One date, and the texts that follow it. In a script, `dailyLimit` needs Redis. */
export interface FollowUpInput
  extends
    Input<Omit<typeof followUpFields, 'eventTime' | 'followUps' | 'stopWhen'>>,
    Pick<ReminderInput, 'eventTime'> {
  /** Each with its time, such as `7 days`, and its words. `0 days` is at once, or on the day of a date. */
  followUps: readonly { after: string; message: string }[];
  /** Such as a paid date or a count of orders. Anything but a blank, a no or 0 ends the series. */
  stopWhen?: unknown;
}

/** The fields of `FollowUpInput`, with values as a form, a sheet or a CRM delivers them. */
export interface FollowUpRow extends Row<typeof followUpFields>, Pick<SendRow, 'isBlankRecord'> {}

export type FollowUpResult = ReminderResult;

/** A row of either kind. */
export type DatedRow = Partial<ReminderRow & FollowUpRow> & Pick<ReminderRow, 'to'>;

export type ReminderLedger = Ledger<ReminderResult>;

/** A reminder or a follow-up to one person, whose time could be read. */
export interface Reminder {
  row: DatedRow;
  result: ReminderResult;
  /** Its message, with the tags filled. */
  words: unknown;
  /** Event Time as it was read, which a yearly one's result does not show. */
  when: string;
  /** With the number and the Booking ID, it tells one reminder from another. */
  timingText: string;
  /** False if the Booking ID can't be read. */
  hasKey: boolean;
  /** The row's other times that it stands for. Those of the same moment are the same reminder. */
  otherTimes: { timingText: string; isSameMoment: boolean }[];
  due: DueTime;
  isDue: boolean;
  /** What has to be corrected before it can go. */
  fault?: Error;
  /** Its time was read on the workflow's clock, and the recipient's shows another. */
  isOnOtherClock: boolean;
}

/** A row that its status or Stop When leaves out. */
export type Off = Pick<Reminder, 'result'> & Partial<Pick<Reminder, 'when'>>;
