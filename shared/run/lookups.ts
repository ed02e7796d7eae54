import { InputError, isNotFound, onCode } from '../errors';
import { NO_SUCH } from '../errors/codes';
import { spellingsOf } from '../input/custom-id';
import { isBlank, quoteAll, readName, show, visible } from '../input/values';
import { cached, PromiseCache } from '../model/cache';
import type { Column } from '../model/column';
import { idKey, phoneKey, spellingKey } from '../model/keys';
import { expectListOfPeople } from '../model/list-kinds';
import type { Resources } from '../resources';
import type { Campaign } from '../resources/campaigns';
import { contactPages, ContactScan } from '../resources/contact-pages';
import type { Contact } from '../resources/contacts';
import { isSurelyTemporary, mayBeTemporary, temporaryAmong } from '../resources/direct-sends';
import type { Job } from '../resources/jobs';
import { type List, type OptOuts, readOptOuts } from '../resources/lists';
import type { Sender } from '../resources/senders';

export interface ContactIndex {
  all: Contact[];
  byPhone: Map<string, Contact>;
}

function once<T>(load: (key: string) => Promise<T>): (key?: string) => Promise<T> {
  const loaded = new PromiseCache<string, T>();
  return (key = '') => loaded.get(idKey(key), () => load(key));
}

export const readListId = (value: unknown): string => readName(value, 'List');

/** What many rows of one run need from the service, read at most once. */
export class Lookups {
  private readonly answers = new PromiseCache<string, unknown>();
  private readonly readWhole = new Set<string>();
  private readonly scans = new Map<string, ContactScan>();

  /** `concurrency` bounds the pages that a scan asks for at once. */
  constructor(
    private readonly client: Resources,
    private readonly concurrency?: number,
  ) {}

  readonly senders: () => Promise<Sender[]> = once(() => this.client.senders.getAll());

  readonly campaigns: () => Promise<Campaign[]> = once(() => this.client.campaigns.getAll());

  readonly lists: () => Promise<List[]> = once(() => this.client.lists.getAll());

  /** Without those that direct sends made, should the service list them. */
  readonly ownCampaigns: () => Promise<Campaign[]> = once(async () => {
    const campaigns = await this.campaigns();
    if (!campaigns.some(mayBeTemporary)) return campaigns;
    const temporary = temporaryAmong(campaigns, await this.lists());
    return campaigns.filter((campaign) => !temporary.has(campaign));
  });

  readonly list: (listId: string) => Promise<List> = once((listId) =>
    this.client.lists.get(listId),
  );

  readonly columns: (listId: string) => Promise<Column[]> = once((listId) =>
    this.client.columns.getAll(listId),
  );

  /** The whole list. */
  readonly contacts: (listId: string) => Promise<ContactIndex> = once(async (listId) => {
    const scan = await this.scan(listId);
    await scan.readUntil(() => false);
    this.readWhole.add(idKey(listId));
    return {
      all: scan.all,
      get byPhone() {
        return scan.byPhone();
      },
    };
  });

  private readonly optOuts: (listId: string) => Promise<OptOuts> = once((listId) =>
    readOptOuts(this.client.api, listId),
  );

  /** Somebody who opts out during a scan fills the count early, which a second look at it shows. */
  private readonly foundAllOptOuts: (listId: string) => Promise<boolean> = once(async (listId) => {
    const found = (await this.scan(listId)).unsubscribedCount;
    return (await readOptOuts(this.client.api, listId)).count === found;
  });

  /** Whether `contacts` needs no request. */
  hasRead(listId: string): boolean {
    return this.readWhole.has(idKey(listId));
  }

  /** For what a task works out from these. Each question has answers of one type. */
  answer<T>(question: string, load: () => Promise<T>): Promise<T> {
    return this.answers.get(question, load) as Promise<T>;
  }

  /** Throws `NO_SUCH.contact` for an absent contact. Where that takes a scan, the run's rows share it. */
  async contactById(listId: string, customId: string): Promise<Contact> {
    return this.client.contacts.get(listId, customId, await this.columns(listId), async () =>
      (await this.scan(listId)).findById(customId),
    );
  }

  /** As `contactById`, but 1001 also finds a contact that is stored as '1001 or 1001.0. */
  async contactByAnySpelling(listId: string, customId: string): Promise<Contact> {
    try {
      return await this.contactById(listId, customId);
    } catch (error) {
      const others = isNotFound(error, 'contact') ? spellingsOf(customId).slice(1) : [];
      const found = await Promise.all(others.map((id) => this.contactIfAny(listId, id)));
      return found.find(Boolean) ?? Promise.reject(error);
    }
  }

  async contactIfAny(listId: string, customId: string): Promise<Contact | undefined> {
    return this.contactById(listId, customId).catch(onCode([NO_SUCH.contact], undefined));
  }

  /** The service has no search by number, so this reads the list as far as the match. */
  async contactByPhone(listId: string, phoneNumber: string): Promise<Contact | undefined> {
    return (await this.scan(listId)).findByPhone(phoneNumber);
  }

  /** Reads no further than the match, or the last of the opt-outs that the list counts. */
  async isUnsubscribedIn(listId: string, phoneNumber: string): Promise<boolean> {
    const { count, columns } = await this.optOuts(listId);
    expectListOfPeople(columns, 'Skip Unsubscribed In');
    if (count === 0) return false;
    const scan = await this.scan(listId, columns);
    const key = spellingKey(phoneNumber);
    const isMatched = (): boolean => scan.byPhone().has(key);
    await scan.readUntil(() => isMatched() || scan.unsubscribedCount >= (count ?? Infinity));
    if (!isMatched() && !scan.isComplete && !(await this.foundAllOptOuts(listId)))
      await scan.readUntil(isMatched);
    return scan.byAnySpelling().get(phoneKey(phoneNumber))?.isUnsubscribed ?? false;
  }

  private async scan(listId: string, knownColumns?: Column[]): Promise<ContactScan> {
    const key = idKey(listId);
    const started = this.scans.get(key);
    if (started) return started;
    const columns = knownColumns ?? (await this.columns(listId));
    const options = { columns, concurrency: this.concurrency };
    return cached(
      this.scans,
      key,
      () => new ContactScan(contactPages(this.client.api, listId, options)),
    );
  }

  /**
   * Those of the lists that no direct send made, should the service list such. `isMeant` narrows
   * what is taken for a direct send's, for a caller that must not miss a real list.
   */
  async ownAmong<T extends List>(lists: T[], isMeant = mayBeTemporary): Promise<T[]> {
    if (lists.every(({ columns }) => columns.length > 1)) return lists;
    const [campaigns, own] = [await this.campaigns(), new Set(await this.ownCampaigns())];
    const temporary = new Set(campaigns.map(({ listId }) => idKey(listId)));
    for (const campaign of campaigns)
      if (own.has(campaign) || !isMeant(campaign)) temporary.delete(idKey(campaign.listId));
    return lists.filter(({ listId }) => !temporary.has(idKey(listId)));
  }

  /** Every list that may be one of the account's own. */
  async maybeOwnAmong<T extends List>(lists: T[]): Promise<T[]> {
    return this.ownAmong(lists, isSurelyTemporary);
  }

  /** A direct send makes a campaign of its own, which is none of the account's. */
  async isDirectSend({ campaignId }: Pick<Job, 'campaignId'>): Promise<boolean> {
    return !(await this.ownCampaigns()).some((campaign) => campaign.campaignId === campaignId);
  }

  /** As `isDirectSend`, but false for one that only looks like it. */
  async isSurelyDirectSend(job: Pick<Job, 'campaignId'>): Promise<boolean> {
    const campaign = (await this.campaigns()).find(
      ({ campaignId }) => campaignId === job.campaignId,
    );
    return (await this.isDirectSend(job)) && (!campaign || isSurelyTemporary(campaign));
  }

  /** By ID or by name. A sender is no recipient: "55501" gets no phone clean-up. */
  async sender(value: unknown): Promise<Sender> {
    const senders = await this.senders();
    const wanted = visible(readName(value, 'Sender'));
    const exact = senders.filter(
      ({ senderId, name }) => idKey(senderId) === idKey(wanted) || name === wanted,
    );
    const loose = senders.filter(({ name }) => name.toLowerCase() === wanted.toLowerCase());
    const sender =
      exact.find(({ isApproved }) => isApproved) ??
      exact[0] ??
      (loose.length === 1 ? loose[0] : undefined);
    if (sender) return sender;
    const choices = senders.length
      ? `Choose one of ${quoteAll(senders.slice(0, 20).map(({ name }) => name))}.`
      : 'It has none yet; add one on the SentlyPlus website.';
    throw new InputError(
      'Sender',
      `this account has no sender ${show(value)}. ${choices}`,
      NO_SUCH.sender,
    );
  }

  /** May be left empty when the account has just one approved sender. */
  async approvedSender(value: unknown): Promise<Sender> {
    if (isBlank(value)) {
      const [only, other] = (await this.senders()).filter(({ isApproved }) => isApproved);
      if (only && !other) return only;
    }
    const sender = await this.sender(value);
    if (sender.isApproved) return sender;
    throw new InputError(
      'Sender',
      `"${sender.name}" is not approved by SentlyPlus yet. Choose an approved sender, or ask their support.`,
    );
  }
}
