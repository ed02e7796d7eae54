// All that differs between reminders, which go before their event, and follow-ups, which go after it.

import { followUpFields, followUpParts } from '../../fields/follow-ups';
import { reminderFields } from '../../fields/reminders';
import { readAfters } from '../../input/follow-ups';
import type { Duration, Offset } from '../../input/send-time/duration';
import type { DatedRow } from './row';

export interface Series {
  kind: 'reminder' | 'followUp';
  /** The sign of its offsets. */
  sign: -1 | 1;
  /** What one of its texts is called. Stored keys begin with it. */
  noun: 'reminder' | 'follow-up';
  /** The label of its offsets. */
  label: string;
  /** Each text's offset, as it was given, and its words. */
  textsOf(row: DatedRow): { offset: unknown; message: unknown }[];
  readOffsets(values: unknown[]): Offset[];
  readCutoff(cutoff: unknown): Duration | undefined;
}

export const REMINDERS: Series = {
  kind: 'reminder',
  sign: -1,
  noun: 'reminder',
  label: reminderFields.leadTime.label,
  // One entry stands for all, as they share their words.
  textsOf: ({ leadTime, message }) => [{ offset: leadTime, message }],
  readOffsets: ([leadTime]) => reminderFields.leadTime.read({ leadTime }),
  readCutoff: (cutoff) => reminderFields.cutoff.read({ cutoff }),
};

export const FOLLOW_UPS: Series = {
  kind: 'followUp',
  sign: 1,
  noun: 'follow-up',
  label: followUpParts.after.label,
  textsOf: (row) =>
    followUpFields.followUps.read(row).map(({ after, message }) => ({ offset: after, message })),
  readOffsets: (values) => readAfters(values, followUpParts.after.label),
  readCutoff: (cutoff) => followUpFields.cutoff.read({ cutoff }),
};
