import { randomUUID } from 'node:crypto';
import { type Item, List, sameName, type SavedList } from './list';

export { type Column, type Item, List } from './list';

export interface Identity {
  id: string;
  name: string;
  approved: boolean;
}

export interface Campaign {
  id: number;
  name: string;
  text: string;
  listId: string;
  senderId: string;
  callbackUrl: string | null;
  suppressUnsubscribe: boolean;
  suppressHeader: boolean;
  created: number;
  modified: number;
  /** Made by a direct send, and left out of listings. */
  temporary: boolean;
}

export interface Text {
  jobId: number;
  itemId: string;
  to: string;
  from: string;
  message: string;
  sendAt: number;
  status: 'scheduled' | 'sent' | 'delivered' | 'failed' | 'cancelled';
}

export const JobStatus = {
  pending: 1,
  calculating: 2,
  queueing: 3,
  sending: 4,
  completed: 5,
  failed: 6,
} as const;

export interface Job {
  id: number;
  campaignId: number;
  listId: string;
  status: number;
  failureReason: number | null;
  scheduled: number;
  updated: number;
  texts: Text[];
  /** Recipients who were deleted from the list. A new contact with the same ID is somebody else. */
  deletedItemIds?: string[];
  flags: { itemId: string; at: number; failed: boolean; unsubscribed: boolean }[];
  /** For `failBetweenReads`: how many flags it had when it was last read. */
  flagsShown?: number;
}

export interface SavedStore {
  lists: SavedList[];
  campaigns: Campaign[];
  /** A job's texts are those of `texts` with its ID. */
  jobs: Omit<Job, 'texts'>[];
  identities: Identity[];
  texts: Text[];
  serial: number;
  listsMade: number;
}

/** The service names this column in three ways; new lists take them in turn. */
const MOBILE_NAMES = ['Mobile phone number', 'Mobile Number', 'Mobile Phone Number'];

/** One account's data. */
export class Store {
  readonly lists = new Map<string, List>();
  readonly campaigns = new Map<number, Campaign>();
  readonly jobs = new Map<number, Job>();
  identities: Identity[] = [];
  /** Every text that was accepted, in order. */
  readonly texts: Text[] = [];
  private serial = 0;
  private listsMade = 0;

  nextId(): number {
    return ++this.serial;
  }

  addList(name: string, { temporary = false, id = randomUUID() as string } = {}): List {
    const mobileName = MOBILE_NAMES[temporary ? 0 : this.listsMade++ % MOBILE_NAMES.length];
    const list = new List(id, name, mobileName ?? '', temporary);
    this.lists.set(list.id, list);
    return list;
  }

  addIdentity(name: string, approved = true, id: string = randomUUID()): Identity {
    const identity = { id, name, approved };
    this.identities.push(identity);
    return identity;
  }

  identity(id: string): Identity | undefined {
    return this.identities.find((identity) => sameName(identity.id, id));
  }

  removeItem(list: List, item: Item): void {
    list.remove(item);
    for (const job of this.jobs.values()) {
      if (job.listId === list.id && job.texts.some(({ itemId }) => itemId === item.id))
        (job.deletedItemIds ??= []).push(item.id);
    }
  }

  /** The contact that a job texted, while it is still in the list. */
  recipient(job: Job, itemId: string): Item | undefined {
    if (job.deletedItemIds?.includes(itemId)) return undefined;
    return this.lists.get(job.listId)?.item(itemId, true);
  }

  visibleLists(): List[] {
    return [...this.lists.values()].filter(({ temporary }) => !temporary);
  }

  visibleCampaigns(): Campaign[] {
    return [...this.campaigns.values()].filter(({ temporary }) => !temporary);
  }

  toJSON(): SavedStore {
    const { identities, texts, serial, listsMade } = this;
    const campaigns = [...this.campaigns.values()];
    const jobs = [...this.jobs.values()].map(({ texts: _, ...job }) => job);
    return {
      lists: [...this.lists.values()].map((list) => list.toJSON()),
      ...structuredClone({ campaigns, jobs, identities, texts, serial, listsMade }),
    };
  }

  /** Replaces everything with what `toJSON` gave. */
  restore({ lists, ...rest }: SavedStore): void {
    const { campaigns, jobs, identities, texts, serial, listsMade } = structuredClone(rest);
    for (const map of [this.lists, this.campaigns, this.jobs]) map.clear();
    this.texts.length = 0;
    for (const list of lists) this.lists.set(list.id, List.fromJSON(list));
    for (const campaign of campaigns) this.campaigns.set(campaign.id, campaign);
    for (const job of jobs) this.jobs.set(job.id, { ...job, texts: [] });
    for (const text of texts) {
      this.texts.push(text);
      this.jobs.get(text.jobId)?.texts.push(text);
    }
    Object.assign(this, { identities, serial, listsMade });
  }
}
