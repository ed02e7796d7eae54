import { idKey, phoneKey } from '../model/keys';
import type { Contact } from './contact-rows';

/** Built when it is first asked for: on a long list, an index that nobody uses is much memory. */
function lazyIndex(
  all: Contact[],
  keyOf: (contact: Contact) => string,
): () => Map<string, Contact> {
  const index = new Map<string, Contact>();
  let count = 0;
  return () => {
    for (const contact of all.slice(count)) {
      const key = keyOf(contact);
      // Of two spellings of one number, the one that opted out counts.
      if (contact.isUnsubscribed || !index.has(key)) index.set(key, contact);
    }
    count = all.length;
    return index;
  };
}

/** One reading of a list that many questions share. It reads only as far as they need. */
export class ContactScan {
  /** The contacts read so far. */
  readonly all: Contact[] = [];
  readonly byPhone = lazyIndex(this.all, ({ phoneNumber }) => phoneKey(phoneNumber));
  unsubscribedCount = 0;
  isComplete = false;
  private readonly byId = lazyIndex(this.all, ({ customId }) => idKey(customId));
  /** A failure stays here, so that a thousand rows don't repeat it. */
  private reading?: Promise<void>;

  constructor(private readonly pages: AsyncIterator<Contact[], void>) {}

  async readUntil(isEnough: () => boolean): Promise<void> {
    while (!this.isComplete && !isEnough()) await (this.reading ??= this.readPage());
  }

  findByPhone(phoneNumber: string): Promise<Contact | undefined> {
    return this.find(this.byPhone, phoneKey(phoneNumber));
  }

  findById(customId: string): Promise<Contact | undefined> {
    return this.find(this.byId, idKey(customId));
  }

  private async find(index: () => Map<string, Contact>, key: string): Promise<Contact | undefined> {
    await this.readUntil(() => index().has(key));
    return index().get(key);
  }

  private async readPage(): Promise<void> {
    const page = await this.pages.next();
    this.isComplete = page.done ?? false;
    for (const contact of page.value ?? []) {
      this.all.push(contact);
      if (contact.isUnsubscribed) this.unsubscribedCount++;
    }
    this.reading = undefined;
  }
}
