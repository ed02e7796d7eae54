import { onCode, toError } from '../errors';
import { NO_SUCH } from '../errors/codes';
import { LIMITS } from '../limits';
import { mapLimited } from '../model/batching';
import type { Api } from '../resources';
import { FailedMessages } from '../resources/failed-messages';
import { type Job, Jobs } from '../resources/jobs';
import {
  type Audience,
  type DeliveryOutcome,
  JOB_GONE,
  judge,
  type Listed,
  type Verdicts,
} from './judge';

const nobodyListed = (): Listed => ({ failed: new Set(), optedOut: new Set() });

const isComplete = (listed: Listed, job: Job): boolean =>
  listed.failed.size >= job.failedCount && listed.optedOut.size >= job.unsubscribedCount;

/** Who failed or opted out. It asks only if neither the counters nor an earlier answer tell. */
async function readListed(
  api: Api,
  job: Job,
  { people, knownFrom }: Audience,
  earlier: Listed,
): Promise<Listed> {
  if (isComplete(earlier, job)) return earlier;
  const counts = [job.failedCount, job.unsubscribedCount];
  if (knownFrom === 'send' && counts.every((count) => count === 0 || count === people.length)) {
    const everyoneIf = (count: number): Set<string> =>
      new Set(count > 0 ? people.map(({ phoneNumber }) => phoneNumber) : []);
    return { failed: everyoneIf(job.failedCount), optedOut: everyoneIf(job.unsubscribedCount) };
  }
  const listed = nobodyListed();
  for await (const message of new FailedMessages(api).iterate(job.jobId, { jobExists: true })) {
    if (message.failedInJob) listed.failed.add(message.phoneNumber);
    if (message.unsubscribedInJob) listed.optedOut.add(message.phoneNumber);
    if (isComplete(listed, job)) break;
  }
  return listed;
}

/** With more jobs than this, one request for all the account's jobs is the cheaper way. */
const MOST_JOBS_BY_ID = 3;

/** What the last good look at a job showed. `job` is absent when the service does not have it. */
export interface Sighting {
  job?: Job;
  verdicts: Verdicts;
}

/** One person's text in a job. */
export interface JobText {
  jobId: number;
  phoneNumber: string;
}

/** Looks at jobs, again and again, and keeps what it last saw of each. It does not throw. */
export class Tracker {
  readonly sightings = new Map<number, Sighting>();
  /** Why the last look at a job failed. */
  readonly faults = new Map<number, Error>();
  /** How many jobs took requests of their own in the last look. */
  askedOneByOne = 0;
  private readonly listed = new Map<number, Listed>();
  private listingHelps = true;

  constructor(
    private readonly concurrency: number,
    private readonly audienceOf: (job: Job, api: Api) => Audience | Promise<Audience>,
  ) {}

  /** Undefined if the job has not been seen, or is known not to have this number. */
  verdictOn({ jobId, phoneNumber }: JobText): DeliveryOutcome | undefined {
    return this.sightings.get(jobId)?.verdicts(phoneNumber);
  }

  async look(api: Api, texts: JobText[]): Promise<void> {
    const jobIds = [...new Set(texts.map(({ jobId }) => jobId))];
    const listing = await this.readListing(api, jobIds);
    this.askedOneByOne = 0;
    let faultsInARow = 0;
    let lastFault: Error | undefined;

    await mapLimited(jobIds, this.concurrency, async (jobId) => {
      if (lastFault && faultsInARow >= LIMITS.failuresInARow) {
        this.faults.set(jobId, lastFault);
        return;
      }
      const earlier = this.listed.get(jobId) ?? nobodyListed();
      let usedApi = false;
      const counted: Api = { ...api, call: (call) => ((usedApi = true), api.call(call)) };
      try {
        const job =
          listing.get(jobId) ??
          (await new Jobs(counted).get(jobId).catch(onCode([NO_SUCH.job], undefined)));
        if (job) {
          const audience = await this.audienceOf(job, api);
          const listed = await readListed(counted, job, audience, earlier);
          this.listed.set(jobId, listed);
          this.sightings.set(jobId, { job, verdicts: judge(job, audience, listed) });
        } else this.sightings.set(jobId, { verdicts: () => JOB_GONE });
        this.faults.delete(jobId);
        faultsInARow = 0;
      } catch (error) {
        lastFault = toError(error);
        this.faults.set(jobId, lastFault);
        faultsInARow++;
      }
      if (usedApi) this.askedOneByOne++;
    });
  }

  /** The service may leave direct sends out of its listing. Those are then read by ID. */
  private async readListing(api: Api, jobIds: number[]): Promise<Map<number, Job>> {
    if (jobIds.length <= MOST_JOBS_BY_ID || !this.listingHelps) return new Map();
    const jobs = await new Jobs(api).getAll().catch(() => undefined);
    const byId = new Map(jobs?.map((job) => [job.jobId, job]));
    if (jobs) this.listingHelps = jobIds.some((jobId) => byId.has(jobId));
    return byId;
  }
}
