import { fillMergeTags, resolveMergeTags } from '../input/merge-tags';
import { type PhoneFacts, readPhone } from '../input/phone';
import { ifReadable } from '../input/values';
import { withPlus } from '../model/keys';
import type { Contact } from '../resources/contacts';
import type { Run } from '../run/run';

/** Someone who would get a text, and its words for them. */
export interface Person {
  recipient: string;
  phone: PhoneFacts;
  message: string;
}

/** A contact as a campaign texts them. Most safeguards need only the number, so the rest waits. */
class Member implements Person {
  readonly recipient: string;

  constructor(
    readonly contact: Contact,
    private readonly fill: (contact: Contact) => string,
  ) {
    this.recipient = withPlus(contact.phoneNumber);
  }

  get phone(): PhoneFacts {
    const number = this.recipient;
    return ifReadable(() => readPhone(number)) ?? { number, country: undefined, type: undefined };
  }

  get message(): string {
    return this.fill(this.contact);
  }
}

/** Those whom the service would text: it leaves out the list's own opt-outs. */
export async function audienceOf(
  { lookups, policy }: Run,
  listId: string,
  template: string,
): Promise<Member[]> {
  const columns = await lookups.columns(listId);
  let resolved: string | undefined;
  const fill = ({ fields }: Contact): string =>
    fillMergeTags(
      (resolved ??= resolveMergeTags(template, columns, policy.weighing())),
      columns,
      fields,
    );
  return (await lookups.contacts(listId)).all
    .filter(({ isUnsubscribed }) => !isUnsubscribed)
    .map((contact) => new Member(contact, fill));
}
