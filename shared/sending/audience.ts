import { findingOf } from '../errors';
import type { Finding } from '../errors/findings';
import { fillMergeTags, mergeTagsIn, resolveMergeTags } from '../input/merge-tags';
import { type PhoneFacts, readPhone } from '../input/phone';
import { measureText } from '../input/text-length';
import { ifReadable, isBlank, plural } from '../input/values';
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

/** A warning for each merge tag that leaves a gap in someone's text. A preview may show only the first texts. */
export async function gapWarnings(run: Run, listId: string, template: string): Promise<Finding[]> {
  const columns = await run.lookups.columns(listId);
  let tags: Set<string>;
  try {
    tags = new Set(mergeTagsIn(resolveMergeTags(template, columns, run.policy.weighing())));
  } catch (error) {
    // A campaign that was saved on the website goes as it is, so its preview only warns.
    return [findingOf(error)];
  }
  if (tags.size === 0) return [];
  const contacts = (await audienceOf(run, listId, template)).map(({ contact }) => contact);
  return [...tags].flatMap((tag) => {
    const blank = contacts.filter(({ fields }) => isBlank(fillMergeTags(tag, columns, fields)));
    if (!blank[0]) return [];
    const message = `${tag} is blank for ${plural(blank.length, 'contact')}, such as ${blank[0].phoneNumber}, which leaves a gap in the text. Fill in that column, or reword the text.`;
    return { code: 'bad_message', message };
  });
}
