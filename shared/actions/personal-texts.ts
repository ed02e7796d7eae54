import { fillMergeTags, resolveMergeTags } from '../input/merge-tags';
import { measureText } from '../input/text-length';
import type { personalText } from '../outputs/sending';
import type { Output } from '../outputs/shape';
import type { Run } from '../tasks/run';

export type PersonalText = Output<typeof personalText>;

/** The text that each subscribed contact would get. */
export async function personalTexts(
  { lookups }: Run,
  listId: string,
  template: string,
): Promise<PersonalText[]> {
  const columns = await lookups.columns(listId);
  const resolved = resolveMergeTags(template, columns);
  const subscribed = (await lookups.contacts(listId)).all.filter(
    ({ isUnsubscribed }) => !isUnsubscribed,
  );
  return subscribed.map(({ customId, phoneNumber, fields }) => {
    const message = fillMergeTags(resolved, columns, fields);
    return { customId, phoneNumber, message, ...measureText(message) };
  });
}
