import { DateTime } from 'luxon';
import { TEST_NUMBERS } from '../../../sandbox/settings';
import { DAY, MINUTE } from '../simulated-host';
import { HOLDS, isHeldByKey } from './holds';
import { forbiddenBy, hasRivalCampaign, reachOf, runsOfDay, total } from './judge-safeguards';
import { mayBeHeldBack } from './opt-outs';
import { mayKnowOf } from './places';
import { PROMISES } from './promises';
import { hasFailed } from './record';
import { NO_NUMBER, waitsForJobs } from './steps';

const hasFailedStatus = ({ status }) => ['rejected', 'not_sent', 'unknown'].includes(status);

const sizeOf = (run, line) => reachOf(run, line).length;

function isOverMaxRecipients(record, run, line) {
  const limit = run.step.settings.maxRecipients;
  if (!limit) return false;
  if (run.step.operation !== 'send') return sizeOf(run, line) > limit;
  // What an earlier try of the execution sent is part of the same run.
  const wasTried = ({ line: own }) =>
    record.knownTo(run, own.to).some((earlier) => HOLDS.Retry.must(earlier, own, run));
  const counts = (other) =>
    wasTried(other) ||
    /^Retry/.test(other.reason) ||
    (other.status !== 'skipped' && !isHeldByKey(record, other.line, run));
  return (run.recipientCount ??= run.results.filter(counts).length) > limit;
}

const dayOf = ({ startedAt, step }) =>
  DateTime.fromMillis(startedAt, { zone: step.timeZone }).toISODate();

/** In Redis, all steps that share and have a Daily Limit count together. */
const sharersOfDay = (record, run) =>
  record.runs.filter(
    (other) =>
      run.sharesCount &&
      other.sharesCount &&
      other.step.settings.dailyLimit &&
      other.account === run.account &&
      dayOf(other) === dayOf(run),
  );

function isOverDailyLimit(record, run, line) {
  const runs = [...new Set([...runsOfDay(record, run), ...sharersOfDay(record, run)])];
  // A run that was cut off, or is under way, may hold places for texts that never go.
  if (runs.some((other) => other.isTroubled) || run.hasCompany) return true;
  const used = runs.flatMap(({ handovers }) => handovers);
  const kept = used.filter((one) => !one.wasReportedUnsent || one.run === run);
  const pending = run.results.filter(
    (one) => one.status === 'ready' || /did not accept/.test(one.reason),
  );
  return total(kept) + pending.length + sizeOf(run, line) > run.step.settings.dailyLimit;
}

/** Sending Hours can put a text off by up to a day. */
function mayBeCleared({ step, startedAt }, { sendAt = startedAt }) {
  const { purpose, sendingHours } = step.settings;
  const ends = ['utc', step.timeZone].map(
    (zone) => +DateTime.fromMillis(startedAt, { zone }).endOf('month'),
  );
  const latest = sendAt + (sendingHours ? DAY : 0);
  return purpose && step.operation === 'send' && latest > Math.min(...ends);
}

/** Whether the manual gives a run that met no fault a cause not to send the line. */
function hasCause(record, run, { line, status, reason, row }) {
  if (forbiddenBy(run, line) || [NO_NUMBER, TEST_NUMBERS.rejected].includes(line.to)) return true;
  if (status === 'rejected') {
    if (/different words/.test(reason)) return hasRivalCampaign(run, line);
    if (isHeldByKey(record, line, run)) return false;
    if (/list holds 40 texts/.test(reason))
      return run.step.settings.purpose && run.linesTo.get(line.to).length > PROMISES.keysInListRow;
    if (/end of the month/.test(reason)) return mayBeCleared(run, line);
    if (/^Do Not Text/.test(reason))
      return (
        !run.step.settings.removeOptedOut &&
        reachOf(run, line).some((to) => mayBeHeldBack(record, run, to))
      );
    return line.sendAt < run.endedAt - 3 * MINUTE || isOverMaxRecipients(record, run, line);
  }
  if (/Other runs kept changing/.test(reason)) return run.hasCompany;
  if (reason.includes('Daily Limit:') && isOverDailyLimit(record, run, line)) return true;
  const others = run.results.filter((other) => other.row !== row && hasFailedStatus(other));
  return (
    (run.options.stopOnError && run.step.settings.purpose !== 'alert' && others.length > 0) ||
    others.some((other) => other.row < row && other.line.to === line.to) ||
    (!run.step.store && run.endedAt - run.startedAt > 10_000)
  );
}

/** A list has no lock, so a rival can undo a confirmation. A Zap's time can end before it. */
const mayBeUnconfirmed = (run, to) =>
  run.isTroubled ||
  (run.place === 'list' && run.hasRival) ||
  run.results?.some(({ line, warning }) => line.to === to && /could not be told/.test(warning));

// A look at format 1 that was cut off leaves an entry that holds for each of the step's accounts.
export const isInDoubt = (record, run, { to }) =>
  record.runs.some(
    (other) =>
      other.linesTo.has(to) &&
      mayBeUnconfirmed(other, to) &&
      (other.step === run.step || mayKnowOf(record, run, other)),
  );

function* judgeResult(record, run, result, unreported) {
  const { status, line, jobId, smsId, reason, scheduledAt, delivery } = result;
  const own = record
    .knownTo(run, line.to)
    .filter((one) => one.line.topic === line.topic && unreported.has(one));
  if (!['sent', 'ready'].includes(status) && !reason) {
    yield 'a row gives no reason';
  } else if (status === 'sent') {
    const handover = own.find(({ job, text }) => job.id === jobId && text?.itemId === smsId);
    if (!unreported.delete(handover)) return yield 'reported as sent, but not sent';
    const planned = scheduledAt ? Date.parse(scheduledAt) : handover.at;
    if (Math.abs(handover.job.scheduled - planned) > run.endedAt - run.startedAt + 1_000)
      yield 'scheduledAt is not when the text goes';
    if (['delivered', 'failed'].includes(delivery) && delivery !== handover.text.status)
      yield 'a delivery is reported that was not';
  } else if (status === 'unknown') {
    unreported.delete(own.find((one) => !run.reportedJobs.has(one.job.id)));
    if (!run.isTroubled && !run.hasRival && !isInDoubt(record, run, line))
      yield 'unknown, with no fault to cause it';
  } else if (hasFailedStatus(result) && !own.some((one) => one.wasReportedUnsent)) {
    if (!run.isTroubled && !hasCause(record, run, result))
      yield `${status} with no cause: ${/Max Recipients|in the past/.exec(reason) ?? 'other'}`;
  }
}

/** Every status is true, and every text is reported. */
export function* judgeStatuses(record, run) {
  if (run.results.length !== run.lines.length) return yield ['not one result for each row'];
  const sent = run.results.filter(({ status }) => status === 'sent');
  run.reportedJobs = new Set(sent.map(({ jobId }) => jobId));
  // A send that waits reports a job that failed as not sent, and its next try may send again.
  if (waitsForJobs(run.step))
    for (const one of run.handovers.filter(hasFailed))
      one.wasReportedUnsent = !run.reportedJobs.has(one.job.id);

  const unreported = new Set(run.handovers);
  for (const result of run.results)
    for (const kind of judgeResult(record, run, result, unreported)) yield [kind, result];
  for (const { line, wasReportedUnsent } of unreported)
    if (!wasReportedUnsent) yield ['sent, but reported as not sent', line];
}
