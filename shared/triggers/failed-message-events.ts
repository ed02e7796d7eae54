import { StoppedError } from '../errors';
import type { Row } from '../fields/define';
import { messageFailedForm } from '../fields/triggers';
import { isFinal } from '../model/statuses';
import type { Job } from '../resources/jobs';
import type { Run } from '../run/run';
import {
  type FailedMessageEvent,
  newFailures,
  NONE_SEEN,
  readFailures,
  readFailuresInTime,
  type SeenFailures,
  timeOf,
} from './failures';
import {
  inLastDays,
  type JobCursor,
  readJobFilter,
  SeenJobs,
  withoutDirectSends,
} from './followed-jobs';
import type { Watcher } from './watcher';

type Cursor = JobCursor<SeenFailures> & { startedAt: string };

/** For hosts without state, which have to read every job in the window at each poll. */
export const FAILURE_WINDOW = { days: 7, jobs: 100 };

/** Turning the trigger on reads this many jobs; older ones are read only if they move again. */
const BASELINE_JOBS = 25;
/** So many kept events weigh as much as one kept job. */
const EVENTS_PER_JOB = 50;

export function watchFailedMessages(
  input: Row<typeof messageFailedForm>,
): Watcher<FailedMessageEvent, Cursor> {
  const filter = readJobFilter(input);
  const withUnsubscribes = messageFailedForm.includeUnsubscribes.read(input);
  const countOf = (job: Job): number =>
    job.failedCount + (withUnsubscribes ? job.unsubscribedCount : 0);

  async function inWindow(run: Run, anyAge = false): Promise<Job[]> {
    const jobs = (await filter.jobs(run)).filter((job) => countOf(job) > 0);
    return inLastDays(jobs, anyAge ? Infinity : FAILURE_WINDOW.days, run.now);
  }

  return {
    scope: `failed messages ${filter.scope} ${withUnsubscribes}`,

    async poll(run, cursor) {
      const jobs = await filter.jobs(run);
      const seenJobs = new SeenJobs(cursor);
      const startedAt = cursor?.startedAt ?? new Date(run.now).toISOString();
      const moved: Job[] = [];
      for (const job of jobs.toReversed()) {
        const entry = seenJobs.get(job.jobId);
        if (seenJobs.isForgotten(job.jobId)) continue;
        if (countOf(job) !== (entry?.count ?? 0) || entry?.rechecks) moved.push(job);
        // An unfinished job with no entry could later be taken for one that was forgotten.
        else if (!entry && !isFinal(job.status)) seenJobs.set(job.jobId, NONE_SEEN);
      }
      const toRead = cursor ? moved : moved.slice(-BASELINE_JOBS);
      // A baseline has every job, read or not. Later, a job that time left unread waits for the next poll.
      for (const job of cursor ? [] : moved)
        seenJobs.set(job.jobId, { count: countOf(job), seen: null, rechecks: 0 });

      const found = await readFailuresInTime(run, toRead, withUnsubscribes);
      const waiting = cursor ? found.filter((rows) => !rows).length : 0;
      if (waiting > 0 && waiting === toRead.length)
        throw new StoppedError("The time ran out before any job's failed messages were read.");
      const events = toRead.flatMap((job, index) => {
        const rows = found[index];
        if (!rows) return [];
        const before = seenJobs.get(job.jobId) ?? NONE_SEEN;
        const { fresh, after } = newFailures(cursor ? before : NONE_SEEN, rows, countOf(job));
        seenJobs.set(job.jobId, after);
        // In a job that was never read, what was flagged before the trigger started is history.
        return before.seen === null
          ? fresh.filter((row) => timeOf(row) >= `${startedAt.slice(0, 19)}.000Z`)
          : fresh;
      });
      // While jobs wait, none is forgotten: a waiting one could be taken for forgotten too.
      const weigh = ({ seen }: SeenFailures): number =>
        waiting > 0 ? 0 : 1 + (seen?.length ?? 0) / EVENTS_PER_JOB;
      return {
        events: cursor ? events : [],
        memory: { ...seenJobs.toCursor(jobs, weigh), startedAt },
      };
    },

    async recent(run, anyAge) {
      const jobs = await inWindow(run, anyAge);
      const latest = jobs.slice(0, anyAge ? BASELINE_JOBS : FAILURE_WINDOW.jobs);
      const events = await readFailures(run, latest, withUnsubscribes);
      return events.sort((a, b) => timeOf(b).localeCompare(timeOf(a)));
    },

    async pastEventIds(run) {
      const jobs = await inWindow(run);
      const older = jobs.splice(FAILURE_WINDOW.jobs);
      // Campaigns' jobs go first, as they enter the window when the month's direct sends are cleared.
      const byUrgency = [...new Set([...(await withoutDirectSends(run, older)), ...older])];
      const events = await readFailures(run, jobs, withUnsubscribes);
      const more = await readFailuresInTime(run, byUrgency, withUnsubscribes);
      return [events, ...more].flatMap((rows = []) => rows.map(({ eventId }) => eventId));
    },
  };
}
