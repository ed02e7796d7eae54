import { randomUUID } from 'node:crypto';

export interface Column {
  name: string;
  type: string;
  isRequired: boolean;
  defaultValue: string | null;
}

export interface Item {
  id: string;
  /** By column; the first column is the mobile number. */
  values: Map<Column, string | null>;
  unsubscribed: boolean;
  bouncing: boolean;
}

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
  flags: { itemId: string; at: number; failed: boolean; unsubscribed: boolean }[];
}

const sameName = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

export class List {
  readonly mobile: Column;
  columns: Column[];
  items: Item[] = [];
  private readonly byId = new Map<string, Item>();
  private readonly byPhone = new Map<string, Item>();

  constructor(
    readonly id: string,
    public name: string,
    mobileName: string,
    readonly temporary: boolean,
  ) {
    this.mobile = { name: mobileName, type: 'phone', isRequired: true, defaultValue: null };
    this.columns = [this.mobile];
  }

  column(name: string): Column | undefined {
    return this.columns.find((column) => sameName(column.name, name));
  }

  item(id: string): Item | undefined {
    return this.byId.get(id.toLowerCase());
  }

  itemWithPhone(phone: string): Item | undefined {
    return this.byPhone.get(phone);
  }

  phoneOf(item: Item): string {
    return item.values.get(this.mobile) ?? '';
  }

  add(values: Item['values'], id: string = randomUUID()): Item {
    const item = { id, values, unsubscribed: false, bouncing: false };
    this.items.push(item);
    this.byId.set(id.toLowerCase(), item);
    this.byPhone.set(this.phoneOf(item), item);
    return item;
  }

  change(item: Item, values: Item['values']): void {
    this.byPhone.delete(this.phoneOf(item));
    for (const [column, value] of values) item.values.set(column, value);
    this.byPhone.set(this.phoneOf(item), item);
  }

  remove(item: Item): void {
    this.items = this.items.filter((other) => other !== item);
    this.byId.delete(item.id.toLowerCase());
    this.byPhone.delete(this.phoneOf(item));
  }

  /** The columns of an item as the API shows them. */
  row(item: Item): Record<string, string | null> {
    return Object.fromEntries(
      this.columns.map((column) => [column.name, item.values.get(column) ?? null]),
    );
  }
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

  visibleLists(): List[] {
    return [...this.lists.values()].filter(({ temporary }) => !temporary);
  }

  visibleCampaigns(): Campaign[] {
    return [...this.campaigns.values()].filter(({ temporary }) => !temporary);
  }
}
