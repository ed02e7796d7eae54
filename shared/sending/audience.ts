import { fillMergeTags, resolveMergeTags } from '../input/merge-tags';
import { type PhoneFacts, readPhone } from '../input/phone';
import { measureText } from '../input/text-length';
import { ifReadable } from '../input/values';
import { withPlus } from '../model/keys';
import type { personalText } from '../outputs/sending';
import type { Output } from '../outputs/shape';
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

export type PersonalText = Output<typeof personalText>;

/** The text that each subscribed contact would get. */
export async function personalTexts(
  run: Run,
  listId: string,
  template: string,
): Promise<PersonalText[]> {
  return (await audienceOf(run, listId, template)).map(({ contact, message }) => {
    const { customId, phoneNumber } = contact;
    return { customId, phoneNumber, message, ...measureText(message) };
  });
}
