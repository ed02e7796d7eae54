import { fillMergeTags, mergeTagsIn, resolveMergeTags } from '../../input/merge-tags';
import { measureText } from '../../input/text-length';
import { isBlank, plural } from '../../input/values';
import type { personalText } from '../../outputs/sending';
import type { Output } from '../../outputs/shape';
import { audienceOf } from '../gate';
import type { Run } from '../run';

export type PersonalText = Output<typeof personalText>;

/** The text that each subscribed contact would get. */
export async function personalTexts(
  run: Run,
  listId: string,
  template: string,
): Promise<PersonalText[]> {
  // An empty list must not hide a wrong tag.
  resolveMergeTags(template, await run.lookups.columns(listId));
  return (await audienceOf(run, listId, template)).map(({ contact, message }) => {
    const { customId, phoneNumber } = contact;
    return { customId, phoneNumber, message, ...measureText(message) };
  });
}

/** A warning for each merge tag that leaves a gap in someone's text. A preview may show only the first texts. */
export async function gapWarnings(run: Run, listId: string, template: string): Promise<string[]> {
  const columns = await run.lookups.columns(listId);
  const contacts = (await audienceOf(run, listId, template)).map(({ contact }) => contact);
  const tags = new Set(mergeTagsIn(resolveMergeTags(template, columns)));
  return [...tags].flatMap((tag) => {
    const blank = contacts.filter(({ fields }) => isBlank(fillMergeTags(tag, columns, fields)));
    return blank[0]
      ? `${tag} is blank for ${plural(blank.length, 'contact')}, such as ${blank[0].phoneNumber}, which leaves a gap in the text. Fill in that column, or reword the text.`
      : [];
  });
}
