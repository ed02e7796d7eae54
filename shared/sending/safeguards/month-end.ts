import { DateTime } from 'luxon';
import { InputError } from '../../errors';
import { HOURS_FIELD } from '../../input/hours';
import { showTime } from '../../model/time';
import type { Run } from '../../run/run';
import type { Send } from '../send';
import type { Rule } from './rule';

const MAY_BE_LOST =
  'SentlyPlus clears direct sends at the end of the month, so this text may be lost before it is due.';

const IN_A_LIST = 'put the people in a list and use Send to a List';

/** The service's own zone is unknown, so the month ends with whichever of the two is first. */
function monthEndOf({ now, timeZone = 'utc' }: Run): number {
  const ends = ['utc', timeZone].map((zone) => DateTime.fromMillis(now, { zone }).endOf('month'));
  return Math.min(...ends.filter(({ isValid }) => isValid).map(Number));
}

/** A campaign's job is not cleared. */
function pastMonthEnd(sends: Send[], run: Run): Send[] {
  const end = monthEndOf(run);
  return sends.filter(({ phone, sendAt }) => phone && Number(sendAt) > end);
}

export const monthEnd: Rule = (sends, { run }) => {
  const strict = sends.filter(({ settings }) => settings.policy.refuses('bad_time.monthEnd'));
  const end = showTime(monthEndOf(run), run.timeZone);
  for (const send of pastMonthEnd(strict, run)) {
    const time = showTime(Number(send.sendAt), run.timeZone);
    const [field, problem] =
      send.sendAt === send.settings.sendAt
        ? [
            'Send At',
            `${time} is too late: the month may end on ${end}. ${MAY_BE_LOST} Use Send Reminders on a schedule`,
          ]
        : [HOURS_FIELD, `they next open on ${time}. ${MAY_BE_LOST} Run this again then`];
    send.refuse(new InputError(field, `${problem}, or ${IN_A_LIST}.`, 'bad_time'));
  }
};

/** For the texts that went all the same, or would. */
export function warnOfMonthEnd(sends: Send[], run: Run): void {
  for (const send of pastMonthEnd(sends, run))
    send.warn('scheduled', `${MAY_BE_LOST} Send it closer to the time, or ${IN_A_LIST}.`);
}
