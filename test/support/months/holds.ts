import { startOfMonth } from '../../../sandbox/month-end';
import { DAY, HOUR, MINUTE } from '../simulated-host';
import { knowsJobs, knowsOf } from './places';
import { PROMISES } from './promises';
import { windowMinutesOf } from './purposes';
import { hasFailed, neverWent } from './record';
import { CAPS, messageOf } from './steps';

// Which earlier handovers the manual says hold a line back, and which it says are freed.

const windowOf = ({ step }) => windowMinutesOf(step) * MINUTE;

/** "In an hour" is the same Send At in every run, or a repeating workflow would undo each cancel. */
const isSameTime = (a, b) =>
  a.isFromNow || b.isFromNow ? a.isFromNow && b.isFromNow : a.sendAt === b.sendAt;
const isOtherTime = (a, b) =>
  !isSameTime(a, b) && Math.abs((a.sendAt ?? 0) - (b.sendAt ?? 0)) > 4 * MINUTE;

/** A text that never went may go again, unless it was cancelled and is asked for at the same time. */
export const stillCounts = (earlier, line) =>
  !neverWent(earlier) ||
  (earlier.job.isCancelled && !hasFailed(earlier) && isSameTime(earlier.line, line));

/** The runs of that memory with a line for the same recipient, from the earlier text's own on. */
export const runsSince = (record, { run, to }) =>
  record.runs.filter(
    (other) => knowsOf(other, run) && other.endedAt >= run.startedAt && other.linesTo.has(to),
  );

/** Whether more has gone through the memory since than the manual says it holds. */
export function isPastBound(record, earlier, run) {
  if (earlier.run.place === 'redis') return false;
  if (earlier.run.place === 'list') {
    // A run alone drops nothing that it needs. One that met a fault may have reserved all its lines.
    const placesOf = (other) =>
      other.isTroubled
        ? other.linesTo.get(earlier.to).length
        : other.handovers.filter(({ to, index }) => to === earlier.to && index >= earlier.index)
            .length;
    // A Send At with seconds takes two of a row's windows.
    const sizeOf = (other) => (other.step.times === 'fromNow' && windowOf(other) ? 2 : 1);
    const others = runsSince(record, earlier).filter((other) => other !== run || run.hasCompany);
    return (
      others.reduce((sum, other) => sum + placesOf(other) * sizeOf(other), 0) >
      PROMISES.keysInListRow
    );
  }
  const bound = run.step.wasFlooded ? PROMISES.keyedTextsInDatabase : PROMISES.textsInDatabase;
  return run.textsOfStepBefore - earlier.run.textsOfStepBefore > bound;
}

/** Whether the run can prove that the earlier text sent nothing, and so has to send. */
export function isFreed(earlier, line, run) {
  const { job } = earlier;
  if (earlier.run.isTroubled || earlier.run.endedAt > run.startedAt) return false;
  // A list has no lock, so a rival's write can bring back what a run has just freed.
  if (earlier.wasReportedUnsent && !(earlier.run.place === 'list' && earlier.run.hasRival))
    return true;
  // A run that met a fault may not have been able to ask about the job.
  if (!knowsJobs(earlier.run) || run.isTroubled) return false;
  if (hasFailed(earlier)) return job.updated < run.startedAt && run.account.store.jobs.has(job.id);
  // The service's own zone is unknown, so a month may end up to a day earlier or later.
  const isSameMonth = startOfMonth(earlier.at - DAY) === startOfMonth(run.endedAt + DAY);
  return (
    job.isCancelled &&
    isSameMonth &&
    run.endedAt < job.scheduled - 5 * MINUTE &&
    isOtherTime(earlier.line, line)
  );
}

const isSameExecution = (earlier, line, run) =>
  earlier.run.execution === run.execution && earlier.run.step === run.step;

const capOf = ({ step }) => CAPS[step.settings.atMostEvery];

const hasSameCap = (earlier, run) => capOf(run) && capOf(run) === capOf(earlier.run);

const hasSameKey = (earlier, line) => line.key !== undefined && earlier.line.key === line.key;

/**
 * For each safeguard: `must` says that an earlier handover has to hold the line back, and `may` that
 * it makes the safeguard's reason true.
 */
export const HOLDS = {
  'Send Once Key': { must: hasSameKey, may: hasSameKey },
  'Repeat Window': {
    must: (earlier, line, run) =>
      windowOf(earlier.run) === windowOf(run) &&
      run.endedAt - earlier.run.startedAt < windowOf(run) &&
      earlier.run.step.settings.replaceLookalikes === run.step.settings.replaceLookalikes &&
      messageOf(earlier.line) === messageOf(line) &&
      isSameTime(earlier.line, line),
    may(earlier, line, run) {
      const longest = Math.max(windowOf(earlier.run), windowOf(run));
      const isDue = (one, { startedAt }) => (one.sendAt ?? 0) <= startedAt + MINUTE;
      const { purpose, sendingHours } = run.step.settings;
      const isWaiting = purpose && sendingHours && earlier.job.scheduled > run.startedAt;
      if (messageOf(earlier.line) !== messageOf(line)) return false;
      if (isWaiting && earlier.run.step.settings.sendingHours) return true;
      return (
        run.startedAt - earlier.run.endedAt <=
          longest * (knowsJobs(earlier.run) ? 1 : PROMISES.windowStretch) + MINUTE &&
        (!isOtherTime(earlier.line, line) || (isDue(earlier.line, earlier.run) && isDue(line, run)))
      );
    },
  },
  'At Most Once Every': {
    must: (earlier, _line, run, { job } = {}) =>
      hasSameCap(earlier, run) &&
      !neverWent(earlier) &&
      Math.abs(job?.scheduled - earlier.job.scheduled) < capOf(run) - 5 * MINUTE,
    may: (earlier, _line, run) =>
      hasSameCap(earlier, run) && run.startedAt < earlier.job.scheduled + capOf(run) + HOUR,
  },
  Retry: {
    must: (earlier, line, run) =>
      isSameExecution(earlier, line, run) &&
      earlier.line.topic === line.topic &&
      run.endedAt - earlier.run.startedAt < PROMISES.retryDays * DAY,
    may: isSameExecution,
  },
};

/** Whether the line's key certainly held it back when the run began. */
export const isHeldByKey = (record, line, run) =>
  record
    .knownTo(run, line.to)
    .some(
      (earlier) =>
        earlier.run.endedAt <= run.startedAt &&
        earlier.run !== run &&
        hasSameKey(earlier, line) &&
        !neverWent(earlier) &&
        !isPastBound(record, earlier, run),
    );

/** How many copies of a line its run may send. */
export function copiesOf(line, { step, linesTo }) {
  const { allowDuplicates, purpose } = step.settings;
  if (line.key !== undefined && step.operation === 'send') return 1;
  const topics = linesTo.get(line.to).map(({ topic }) => topic);
  // An alert goes again after other words.
  const isAgain = (index) =>
    allowDuplicates || (purpose === 'alert' && topics[index - 1] !== line.topic);
  return Math.max(
    1,
    topics.filter((topic, index) => topic === line.topic && isAgain(index)).length,
  );
}
