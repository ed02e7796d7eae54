import type { Job } from '../../resources/jobs';

export interface OptOut {
  phoneNumber: string;
  jobId: number;
  /** The contact has subscribed again. */
  isLifted: boolean;
}

/** The opt-outs that a memory has seen. They outlast the jobs that they came through. */
export interface OptOutMemory {
  /** The jobs whose opt-outs it lacks, in portions that are each kept before the next is read. */
  unread(jobs: Job[]): Promise<Job[][]>;
  keep(portion: Job[], optOuts: OptOut[]): Promise<void>;
  /** Those who opted out, each with the jobs to ask about it. With no job, it can't be lifted. */
  find(phoneNumbers: string[]): Promise<Map<string, number[]>>;
  /** Whether this number opted out through no other jobs than these. */
  cameOnlyThrough(phoneNumber: string, jobIds: number[]): Promise<boolean>;
  forget(phoneNumber: string, jobIds: number[]): Promise<void>;
}
