// SentlyPlus fills a campaign's merge tags itself, so a blank one can't be closed up or left out.

import { faultOf, InputError } from '../../errors';
import { waysOut } from '../../errors/ways-out';
import { sendFields } from '../../fields/send';
import { whyUnsendable } from '../../input/broken-text';
import { fillMergeTags, mergeTagsIn, resolveMergeTags } from '../../input/merge-tags';
import { isBlank, plural } from '../../input/values';
import type { Run } from '../../run/run';
import { audienceOf } from '../audience';
import type { Send } from '../send';
import { listNumbers, type Rule } from './rule';

/** A Zap can read so many in good time. A campaign that goes anyway must not fail for the sake of a warning. */
const MOST_READ_FOR_A_WARNING = 10_000;

/** An upload on the website may have brought a sheet's #N/A along. */
const isMissing = (value: string): boolean => isBlank(value) || !!whyUnsendable(value);

/** Each merge tag that is blank for someone, with their numbers. */
async function blanksIn(run: Run, send: Send): Promise<[tag: string, numbers: string[]][]> {
  const { recipient: listId, message, toRemove, settings } = send;
  const columns = await run.lookups.columns(listId);
  const tags = mergeTagsIn(resolveMergeTags(message, columns, settings.policy.weighing()));
  if (tags.length === 0) return [];
  const people = (await audienceOf(run, listId, message)).filter(
    ({ recipient }) => !toRemove?.has(recipient),
  );
  return [...new Set(tags)].flatMap((tag) => {
    const blank = people.filter(({ contact }) =>
      isMissing(fillMergeTags(tag, columns, contact.fields)),
    );
    return blank.length > 0 ? [[tag, blank.map(({ recipient }) => recipient)]] : [];
  });
}

async function refuseGaps(run: Run, send: Send): Promise<void> {
  const blanks = await blanksIn(run, send);
  if (blanks.length === 0) return;
  const who = blanks.map(
    ([tag, numbers]) =>
      `${tag} is blank or broken for ${plural(numbers.length, 'contact')}: ${listNumbers(numbers)}.`,
  );
  throw new InputError(
    sendFields.message.label,
    `nothing was sent, as a blank merge tag would leave a gap in someone's text. Fill in that column, or leave the tag out${waysOut.sendWithGap}. ${who.join(' ')}`,
    'bad_message',
  );
}

async function warnOfGaps(run: Run, send: Send): Promise<void> {
  const unknown = (why: string): void =>
    send.warn('not_checked', `It is not known whether a merge tag is blank for someone. ${why}`);
  function failed(error: unknown): [] {
    // A campaign that was saved on the website goes with a tag that matches no column.
    if (error instanceof InputError) send.warn('bad_message', error.message);
    else unknown(faultOf(error));
    return [];
  }
  const isAtHand = run.dryRun || run.lookups.hasRead(send.recipient);
  // A step with no purpose never reads a list for this alone.
  if (!isAtHand && !send.settings.options.whenEmpty) return;
  if (!isAtHand && send.count > MOST_READ_FOR_A_WARNING)
    return unknown(
      'The list is too long to check while sending. To check it, run the step with Preview Only.',
    );
  for (const [tag, numbers] of await blanksIn(run, send).catch(failed))
    send.warn(
      'bad_message',
      `${tag} is blank or broken for ${plural(numbers.length, 'contact')}, such as ${numbers[0]}, which leaves a gap in the text. Fill in that column, or reword the text.`,
    );
}

export const mergeGaps: Rule = async (sends, { run }) => {
  for (const send of sends) {
    if (send.phone || (mergeTagsIn(send.message).length === 0 && !run.dryRun)) continue;
    try {
      await (
        sendFields.whenEmpty.read(send.settings.options) === 'refuse' ? refuseGaps : warnOfGaps
      )(run, send);
    } catch (error) {
      send.refuse(error);
    }
  }
};
