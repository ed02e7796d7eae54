// Workflows branch on these codes, so a code keeps its name and its meaning. The reference is made from them.

/** A row was left out, and nothing is wrong with it. */
export const SKIP_CODES = {
  repeat: 'An earlier row or run has the same text.',
  too_soon: 'The person had another text within At Most Once Every.',
  do_not_text: 'The person said no to all texts, and is on the Do Not Text list.',
  opted_out:
    'The person said no to offers: by a link, in a list, in a synced record or to your staff.',
  no_consent: 'The record gives no consent, or its answer is unclear.',
  booking_off: 'The booking is cancelled, or its status says not to text.',
  stopped: 'Stop When has ended the follow-ups.',
  not_due: 'The reminder or follow-up is not due yet.',
  no_change: 'The person was told of this state already, or it is the Normal State.',
  too_late: 'The time for the reminder or follow-up is over, or the thing has a newer state.',
  empty: 'The row is empty or has no job, or the list has nobody to text.',
};

/** Something has to be corrected, or tried again. */
export const FAULT_CODES = {
  bad_number: "The phone number can't be read, or is in doubt.",
  bad_message: "The text can't be sent, or holds what looks like a slip.",
  bad_time: "The time can't be read, is in doubt, has passed or is too far ahead.",
  bad_value: 'Another field is missing, wrong or in doubt. The words name it.',
  no_time_zone: 'The workflow or Zap needs a time zone.',
  no_date_order: 'The date can be read in two ways, and Date Order is not set.',
  not_found: 'The list, column, contact, campaign, job or sender does not exist.',
  already_exists: 'The name, ID or number is taken.',
  shared_id: 'Two people have one Custom ID, and a change would reach both.',
  country_not_allowed: 'The number is outside Allowed Countries.',
  not_mobile: 'The number is not a mobile number.',
  too_long: 'The text takes more than Max Segments.',
  too_many: 'The run is over Max Recipients or Max Removals, or over what its memory can hold.',
  daily_limit: 'The Daily Limit is reached.',
  no_credits: 'The account has too few credits, and the job sent nothing.',
  no_access: 'The sign-in was refused.',
  service_error: 'SentlyPlus or the memory failed, or did not answer.',
  not_tried: 'The run stopped before this row, or had to leave it for a later run.',
  outcome_unknown: 'It may have been done. Look in SentlyPlus before you try again.',
};

/** The step went on, and there is something to know. */
export const WARNING_CODES = {
  credits_unchecked: 'SentlyPlus took the text, but its job was not seen to pass the credit check.',
  not_checked: 'Another check failed or had no time, so its answer is not known.',
  not_remembered: 'The memory may be wrong about this text in a later run.',
  scheduled: 'The text goes later than asked, or something could change before it goes.',
  old_zone_data:
    "A time may be an hour out, as the server's time zone data is too old for its zone.",
  extra_segments: 'A few characters, such as an emoji, make the text cost more.',
  no_replies: "The text asks for a reply, and its sender is a name, which can't get one.",
  value_kept: "A value of the row was not saved, and the contact's own stays.",
  still_in_list: 'The person is still in a list, where a campaign can reach them.',
  contacts_deleted: 'The step deleted contacts who said no, or would.',
  would_fail: 'This is a preview, and a real run of the same rows would fail.',
};

export type Code = keyof (typeof SKIP_CODES & typeof FAULT_CODES & typeof WARNING_CODES);

/** What a reader or a rule saw: why a row is left out, or a warning. An error tells the same of a fault. */
export interface Finding {
  code: Code;
  field?: string;
  message: string;
  /** For a reason that rests on a check which did not finish: the warning that says so. */
  caveat?: Finding;
}

export const EMPTY_ROW: Finding = { code: 'empty', message: 'This row is empty.' };

/** A value that can be read, but may not mean that. The policy says whether it is refused. */
export interface Doubt {
  check:
    | 'bad_number.note'
    | 'bad_message.broken'
    | 'bad_message.gap'
    | 'bad_message.invalidDate'
    | 'bad_message.noAnswer'
    | 'bad_message.typedExpression'
    | 'bad_message.manyCampaigns'
    | 'bad_message.mappedColumn'
    | 'bad_message.mappedName'
    | 'bad_time.odd'
    | 'bad_time.unclear'
    | 'bad_time.nightEvent'
    | 'bad_time.nightSend'
    | 'bad_value.brokenState'
    | 'bad_value.idleSharing'
    | 'bad_value.movedStatus'
    | 'bad_value.undatedKey'
    | 'bad_value.unknownStatus'
    | 'old_zone_data.time'
    | 'shared_id.delete';
  field: string;
  message: string;
  /** For a step that goes on with the value. Default: the field and the message. */
  warning?(): string;
}

/** It throws if the doubt is refused. */
export type OnDoubt = (doubt: Doubt) => void;
