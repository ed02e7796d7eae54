import { DateTime } from 'luxon';
import { startOfMonth } from '../../../sandbox/month-end';
import { MINUTE } from '../simulated-host';
import { hasAsked, isUnsubscribedIn, mayBeHeldBack, mustSkip } from './opt-outs';
import { hasFailed } from './record';
import { ABROAD, LANDLINE, LONG, messageOf } from './steps';

const AUSTRALIA = ['Sydney', 'Brisbane', 'Adelaide', 'Darwin', 'Perth'];

/** Each wait and retry of a request can make a text this much later than planned. */
const lateness = ({ startedAt, endedAt }) => endedAt - startedAt + 1_000;

export const total = (handovers) => handovers.reduce((sum, { count }) => sum + count, 0);

/** The step's runs for this account that began on the same day. */
export function runsOfDay(record, run) {
  const day = DateTime.fromMillis(run.startedAt, { zone: run.step.timeZone });
  const [first, last] = [+day.startOf('day'), +day.endOf('day')];
  return record.runs.filter(
    ({ step, account, startedAt }) =>
      step === run.step && account === run.account && startedAt >= first && startedAt <= last,
  );
}

/** The numbers that a line would have texted when its round began. */
export const reachOf = ({ audiences }, { to }) => audiences.get(to) ?? [to];

/** The safeguard that forbids a line, whatever else the run holds. */
export function forbiddenBy(run, line, numbers = reachOf(run, line)) {
  const [{ settings }, { wording }] = [run.step, line];
  if (settings.mobileOnly && numbers.includes(LANDLINE)) return 'Mobile Numbers Only';
  if (settings.allowedCountries?.includes('SG') === false && numbers.includes(ABROAD))
    return 'Allowed Countries';
  return settings.maxSegments && wording === LONG ? 'Max Segments' : undefined;
}

/** Whether the run has other words for the same list and time, which a step with a purpose refuses. */
export function hasRivalCampaign({ step, linesTo }, line) {
  const { purpose, allowDuplicates } = step.settings;
  if (!purpose || allowDuplicates || step.operation === 'send') return false;
  return linesTo
    .get(line.to)
    .some((other) => other.sendAt === line.sendAt && messageOf(other) !== messageOf(line));
}

function isWithinHours({ run, to, text, job }) {
  const { settings, timeZone } = run.step;
  const ofNumber = to === ABROAD ? ['Asia/Singapore'] : AUSTRALIA.map((at) => `Australia/${at}`);
  const zones = [settings.recipientTimeZone ?? (text ? ofNumber : timeZone)].flat();
  return zones.every((zone) =>
    [job.scheduled + 1_000, job.scheduled - lateness(run)].some((time) => {
      const { hour } = DateTime.fromMillis(time, { zone });
      return hour >= 9 && hour < 20;
    }),
  );
}

/** Each promise about one handover, by the field that makes it. */
const PROMISED = {
  sendingHours: (hours, handover) => isWithinHours(handover),
  skipUnsubscribedIn: (_list, { run, to }) => !isUnsubscribedIn(run, to),
  separateJobs: (isOn, { job }) => !isOn || job.texts.length === 1,
  unsubscribeLink: (isOn, { campaign }) => campaign.suppressUnsubscribe === !isOn,
  callbackUrl: (url, { campaign }) => campaign.callbackUrl.startsWith(url),
  description: (name, { campaign }) => campaign.name === name,
  sender: (name, { text }) => !text || text.from === name,
};

function* judgeHandover(record, handover) {
  const { run, line, job, campaign, numbers } = handover;
  const { settings } = run.step;
  const forbidden = forbiddenBy(run, line, numbers);
  if (forbidden) yield forbidden;
  for (const [field, holds] of Object.entries(PROMISED))
    if (settings[field] !== undefined && !holds(settings[field], handover)) yield field;
  if (numbers.some((to) => hasAsked(record, run, to))) yield 'Do Not Text';
  if (run.skipsOptedOut && numbers.some((to) => mustSkip(record, run, to))) yield 'Skip Opted Out';

  if (hasRivalCampaign(run, line)) yield 'One campaign at a time';
  const isInNextMonth = startOfMonth(job.scheduled - lateness(run)) > run.endedAt;
  if (settings.purpose && handover.text && isInNextMonth) yield "The month's end";

  const message = messageOf(line);
  if (campaign.text !== (settings.replaceLookalikes ? message.replace('’', "'") : message))
    yield 'Message';
  const late = job.scheduled - (line.sendAt ?? run.startedAt);
  const mayBeLate = settings.sendingHours ? 24 * 60 * MINUTE : 0;
  if (late < -1_000 || late > mayBeLate + 3 * MINUTE + lateness(run)) yield 'Send At';
}

/** No text that a safeguard forbids, and each as its row asked for it. */
export function* judgeSafeguards(record, run) {
  for (const handover of run.handovers)
    for (const field of judgeHandover(record, handover))
      yield [`sent against its settings: ${field}`, handover.line];

  for (const { to } of run.deleted)
    if (!run.step.settings.removeOptedOut || !mayBeHeldBack(record, run, to))
      yield ['a contact was deleted with no cause', { to }];

  const { maxRecipients, dailyLimit } = run.step.settings;
  const sizes = run.step.operation === 'send' ? [run.handovers] : run.handovers.map((one) => [one]);
  const counted = (handovers) => total(handovers.filter((one) => !hasFailed(one)));
  if (sizes.some((handovers) => counted(handovers) > maxRecipients))
    yield ['sent against its settings: Max Recipients'];
  if (dailyLimit && counted(runsOfDay(record, run).flatMap((one) => one.handovers)) > dailyLimit)
    yield ['sent against its settings: Daily Limit'];
}
