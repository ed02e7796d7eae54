import { SentlyPlusError } from '../errors';
import type { Finding } from '../errors/findings';
import { waysOut } from '../errors/ways-out';
import { plural } from '../input/values';
import { isCap } from '../memory/identity';
import type { Earlier } from '../memory/memory';
import { DAY_MS, MINUTE_MS, showTime } from '../model/time';
import type { Run } from '../run/run';
import type { Send } from './send';

/** Who is held back, and how to speak of them. */
interface Wording {
  send: Send;
  run: Run;
  /** For a step that makes its own keys: what to call the earlier text, in place of the key's words. */
  keyedText?: string;
}

function showWindow(ms = 0): string {
  const count = Number((ms / MINUTE_MS).toFixed(2));
  if (ms > DAY_MS && ms % DAY_MS === 0) return plural(ms / DAY_MS, 'day');
  if (count > 60 && count % 60 === 0) return `${count / 60} hours`;
  return count === 1 ? 'minute' : `${count} minutes`;
}

/** What is known to have become of the earlier text, and no more. */
function fate({ isConfirmed, isFromHost, jobId, job }: Earlier, { send, run }: Wording): string {
  const { whom } = send;
  if (!isConfirmed)
    return `may have gone to ${whom}: its request was cut off, or is still under way. Look for its job in SentlyPlus.`;
  if (isFromHost) return `was handed to SentlyPlus for ${whom}. Its job there shows how it went.`;
  if (job === 'cancelled') return `was scheduled for ${whom} in job ${jobId}, which was cancelled.`;
  if (job === 'gone')
    return `was handed to SentlyPlus for ${whom} as job ${jobId}, which is no longer there. It may have been cancelled, or cleared at a month's end.`;
  if (job === 'unread') return `was handed to SentlyPlus for ${whom} as job ${jobId}.`;
  if (job?.status === 'completed') return `already went to ${whom}, in job ${jobId}.`;
  if (job?.status === 'failed')
    return `was handed to SentlyPlus for ${whom} as job ${jobId}, which failed and may have sent some texts.`;
  const due = Date.parse(job?.scheduledAt ?? '');
  if (job?.status === 'pending' && due > run.now + MINUTE_MS)
    return `is scheduled for ${whom} in job ${jobId}, for ${showTime(due, run.timeZone)}.`;
  return `was handed to SentlyPlus for ${whom}${jobId === undefined ? '' : ` as job ${jobId}`}.`;
}

/** Why a text is held back. */
export function findingAbout(earlier: Earlier, wording: Wording): Finding {
  const message = `Job ${earlier.jobId} could not be read, so it is not known whether it sent anything. If it did not, a later run sends this.`;
  return {
    code: isCap(earlier.identity) ? 'too_soon' : earlier.isConfirmed ? 'repeat' : 'outcome_unknown',
    message: explain(earlier, wording),
    ...(earlier.job === 'unread' && { caveat: { code: 'not_checked', message } }),
    ...(earlier.caveat && { caveat: earlier.caveat }),
  };
}

const nounFor = ({ phone }: Send): string => (phone ? 'text' : 'campaign');

const withinCap = (ms: number | undefined, send: Send): string =>
  `At Most Once Every: within the same ${showWindow(ms)}, another ${nounFor(send)}`;

/** For a preview, in which the other text is an earlier row's. */
export const capReached = (send: Send): Finding => ({
  code: 'too_soon',
  message: `${withinCap(send.settings.remembering.capMs, send)} of this run would go to ${send.whom}.`,
});

/** It also says how to send the text anyway. */
function explain(earlier: Earlier, wording: Wording): string {
  const { identity, isFromHost, job } = earlier;
  const cause = identity.use ?? identity.kind;
  if (cause === 'key' && wording.keyedText) return `${wording.keyedText} ${fate(earlier, wording)}`;
  const { send } = wording;
  const same = send.phone ? 'the same text' : 'the same template, whatever its merge values,';
  // n8n's store keeps a time only to an eighth of the window.
  const last = `${isFromHost ? 'about ' : ''}the last ${showWindow(identity.windowMs)}`;
  const [what, wayOut] = {
    key: [`Send Once Key: a ${nounFor(send)} with this key`, waysOut.anotherKey],
    window: [`Repeat Window: within ${last}, ${same}`, waysOut.noWindow],
    retry: [`Retry: in an earlier try of this execution, a ${nounFor(send)}`, waysOut.newExecution],
    wait: [`Repeat Window: while Sending Hours were closed, ${same}`, waysOut.noWindow],
    cap: [withinCap(identity.windowMs, send), waysOut.noCap],
  }[cause];
  const advice = job === 'cancelled' ? waysOut.anotherTime + wayOut : wayOut;
  return `${what} ${fate(earlier, wording)}${waysOut.sendAnyway}${advice}`;
}

export function dailyLimitReached({ settings, count }: Send, { store }: Run): SentlyPlusError {
  const { key, own, isShared, dailyLimit: limit = 0 } = settings.remembering;
  const hasKey = (key ?? own) !== undefined;
  const withoutKey = store ? 'retry this execution tomorrow' : 'send the rest tomorrow';
  const tomorrow = hasKey ? 'run it again tomorrow' : withoutKey;
  const who = isShared ? 'the steps that share this connection' : 'this step';
  const caution = hasKey ? '' : ' With no Send Once Key, a new run can repeat the texts that went.';
  const rest =
    count > limit
      ? `this campaign alone has ${count}.${waysOut.raiseOrSplit}`
      : `this would pass that.${waysOut.raiseOrWait} ${tomorrow}.${caution}`;
  return new SentlyPlusError(
    `Daily Limit: ${who} may send ${plural(limit, 'text')} a day, and ${rest}`,
    { field: 'Daily Limit', reasonCode: 'daily_limit' },
  );
}
