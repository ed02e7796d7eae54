import { NO_SUCH } from '../errors/codes';
import { InputError } from '../errors';
import { quoteAll, readName, isBlank, show, visible } from '../input/values';
import type { Resources } from '../resources';
import type { Campaign } from '../resources/campaigns';
import type { Column } from '../model/column';
import type { Contact } from '../resources/contacts';
import { idKey, phoneKey } from '../model/keys';
import type { Job } from '../resources/jobs';
import { collect } from '../resources/paging';
import type { Sender } from '../resources/senders';

export interface ContactIndex {
  all: Contact[];
  byPhone: Map<string, Contact>;
}

/** Keeps failures too, so that a thousand rows don't repeat one failing request. */
function once<T>(load: (key: string) => Promise<T>): (key?: string) => Promise<T> {
  const loaded = new Map<string, Promise<T>>();
  return (key = '') => {
    const result = loaded.get(idKey(key)) ?? load(key);
    loaded.set(idKey(key), result);
    return result;
  };
}

export const readListId = (value: unknown, field = 'List'): string => readName(value, field);

/** What many rows of one run need from the service, read at most once. */
export class Lookups {
  constructor(private readonly client: Resources) {}

  readonly senders: () => Promise<Sender[]> = once(() => this.client.senders.getAll());

  readonly campaigns: () => Promise<Campaign[]> = once(() => this.client.campaigns.getAll());

  readonly columns: (listId: string) => Promise<Column[]> = once((listId) =>
    this.client.columns.getAll(listId),
  );

  /** The service has no search by number, so this is a scan of the whole list. */
  readonly contacts: (listId: string) => Promise<ContactIndex> = once(async (listId) => {
    const all = await collect(
      this.client.contacts.iterate(listId, { columns: await this.columns(listId) }),
    );
    let byPhone: ContactIndex['byPhone'] | undefined;
    return {
      all,
      get byPhone() {
        return (byPhone ??= new Map(
          all.map((contact) => [phoneKey(contact.phoneNumber), contact]),
        ));
      },
    };
  });

  async contactByPhone(listId: string, phoneNumber: string): Promise<Contact | undefined> {
    return (await this.contacts(listId)).byPhone.get(phoneKey(phoneNumber));
  }

  async isUnsubscribedIn(listId: string, phoneNumber: string): Promise<boolean> {
    return (await this.contactByPhone(listId, phoneNumber))?.isUnsubscribed ?? false;
  }

  /** A direct send makes a campaign of its own, which is none of the account's. */
  async isDirectSend({ campaignId }: Pick<Job, 'campaignId'>): Promise<boolean> {
    return !(await this.campaigns()).some((campaign) => campaign.campaignId === campaignId);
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
