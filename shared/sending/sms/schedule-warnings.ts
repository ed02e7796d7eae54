import { DateTime } from 'luxon';
import { showTime } from '../../model/time';
import { addWarning } from '../../run/report';
import type { Run } from '../../run/run';
import { checksOptOuts } from '../safeguards/said-no';
import type { Text } from './text';

const PAST_MONTH_END =
  'SentlyPlus clears direct sends at the end of the month, so this text may be lost before it is due. Send it closer to the time, or put the people in a list and use Send to a List.';

const LATER_OPT_OUTS =
  'This text is scheduled, and will go even if the person opts out before then.';

/** The service's own zone is unknown, so the month ends with whichever of the two is first. */
function monthEnd({ now, timeZone = 'utc' }: Run): number {
  const ends = ['utc', timeZone].map((zone) => DateTime.fromMillis(now, { zone }).endOf('month'));
  return Math.min(...ends.filter(({ isValid }) => isValid).map(Number));
}

export const movedByHours = (asked: Date, moved: Date, zone?: string): string =>
  `Sending Hours moved this from ${showTime(asked, zone)} to ${showTime(moved, zone)}. Check that its words still fit.`;

/** For the texts that go, or would: one that is held back has no time to warn about. */
export function warnOfSchedules(run: Run, texts: Text[]): void {
  const lastDay = monthEnd(run);
  for (const { sendAt, settings, options, result } of texts) {
    if (!sendAt || (result.status !== 'sent' && result.status !== 'ready')) continue;
    const asked = settings.sms.sendAt;
    if (asked && asked.getTime() !== sendAt.getTime())
      addWarning(result, movedByHours(asked, sendAt, run.timeZone));
    if (sendAt.getTime() > lastDay) addWarning(result, PAST_MONTH_END);
    if (checksOptOuts(options)) addWarning(result, LATER_OPT_OUTS);
  }
}
