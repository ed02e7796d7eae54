import { DateTime } from 'luxon';
import { sendFields } from '../../fields/send';
import { skipsOptedOut } from '../../opt-outs/held-back';
import type { Run } from '../../run/run';
import { warnIfMoved } from '../safeguards/sending-hours';
import type { Text } from './read';

const PAST_MONTH_END =
  'SentlyPlus clears direct sends at the end of the month, so this text may be lost before it is due. Send it closer to the time, or put the people in a list and use Send to a List.';

const LATER_OPT_OUTS =
  'This text is scheduled, and will go even if the person opts out before then.';

/** The service's own zone is unknown, so the month ends with whichever of the two is first. */
function monthEnd({ now, timeZone = 'utc' }: Run): number {
  const ends = ['utc', timeZone].map((zone) => DateTime.fromMillis(now, { zone }).endOf('month'));
  return Math.min(...ends.filter(({ isValid }) => isValid).map(Number));
}

/** For the texts that go, or would: one that is held back has no time to warn about. */
export function warnOfSchedules(run: Run, texts: Text[]): void {
  const lastDay = monthEnd(run);
  for (const text of texts) {
    const { sendAt, settings, result } = text;
    if (!sendAt || (result.status !== 'sent' && result.status !== 'ready')) continue;
    warnIfMoved(text, run.timeZone);
    if (sendAt.getTime() > lastDay) text.warn('scheduled', PAST_MONTH_END);
    if (skipsOptedOut(settings.options) || sendFields.skipUnsubscribedIn.read(settings.options))
      text.warn('scheduled', LATER_OPT_OUTS);
  }
}
