// What the send would say of a text, so that it can be corrected before it is due.

import type { Finding } from '../../errors/findings';
import { reminderFields } from '../../fields/reminders';
import type { PhoneFacts } from '../../input/phone/readings';
import type { Run } from '../../run/run';
import { expectToKeepKeys, KNOWS_ITS_REPEATS } from '../remembering';
import { differOnlyIn, reusingLast } from '../reuse';
import { expectAllowed } from '../safeguards/each-text';
import { readReference, slipsIn } from '../settings';
import { readDirectMessage, readText } from '../sms/settings';
import type { DatedRow } from './row';
import type { Series } from './series';

/** The fields that rows differ in, and that no other setting depends on. */
const OF_ONE_ROW = [
  'to',
  'message',
  'reference',
  'eventTime',
  'leadTime',
  'followUps',
  'stopWhen',
  'bookingId',
  'bookingStatus',
];

export interface Foreseen {
  /** As the send is to get them. */
  words: unknown;
  /** As the person is to get it. */
  message: string;
  warnings: Finding[];
}

/** Gives the function that gives a text's words, or throws what the send would refuse it for. */
export function foresight(
  run: Run,
  { noun }: Series,
): (row: DatedRow, phone: PhoneFacts, words: unknown) => Foreseen {
  function readFault(row: DatedRow): Error | undefined {
    expectToKeepKeys(run, row, `${noun}s need`);
    return readText(run, { ...row, ...KNOWS_ITS_REPEATS, message: '.', reference: undefined })
      .fault;
  }
  // Most rows of a run have the same settings, which are slow to read.
  const faultIn = reusingLast(readFault, (a, b) => differOnlyIn(OF_ONE_ROW, a, b));
  return (row, phone, words) => {
    const fault = faultIn(row);
    const [policy, warnings] = [run.policy.for(row), [] as Finding[]];
    const message = readDirectMessage(
      { message: words, replaceLookalikes: row.replaceLookalikes, whenEmpty: row.whenEmpty },
      policy.weighing((finding) => warnings.push(finding)),
    );
    warnings.push(...slipsIn(message, row, policy));
    if (fault) throw fault;
    readReference(row.reference);
    reminderFields.language.read(row);
    expectAllowed({ recipient: phone.number, phone, message }, row);
    return { words, message, warnings };
  };
}
