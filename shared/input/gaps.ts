// A mapped field that came through empty leaves no trace in the finished words, so the host says where it was.

import { InputError } from '../errors';
import type { OnDoubt } from '../errors/findings';
import { waysOut } from '../errors/ways-out';
import { wordsOf } from './field-names';
import { quoteAll } from './values';

export interface Gap {
  /** The name of the field that was empty. */
  field: string;
  /** Its place in the text. */
  at: number;
  /** What the builder typed before it, without the values of other fields. */
  typedBefore: string;
}

/** What a host passes as a Message in which a mapped field was empty. */
export class TextWithGaps {
  constructor(
    readonly text: string,
    readonly gaps: Gap[],
  ) {}
}

export const withoutGaps = (message: unknown): unknown =>
  message instanceof TextWithGaps ? message.text : message;

export const WHEN_EMPTY = ['refuse', 'send'] as const;

export type WhenEmpty = (typeof WHEN_EMPTY)[number];

const GREETINGS = `hi, hi there, hiya, hello, hey, hey there, dear, greetings, howdy, g['’]?day, kia ora, (?:good )?(?:morning|afternoon|evening),
  thanks, thank you, welcome, welcome back, congrats, congratulations, happy birthday, hallo, hoi, hej, hei, moin, guten (?:morgen|tag|abend),
  hola, buenos d[ií]as, buenas tardes, ol[aá], oi, bom dia, ciao, salve, buongiorno, bonjour, bonsoir, salut, merhaba, cze[sś][cć], namaste`;

/** A sender may put its name first, as in "Fern Cafe: Hi". */
const OPENING = new RegExp(
  `^(?:[^:\\]\\n*]{1,30}[:\\]])?[^\\p{L}\\d]{0,8}(?:${GREETINGS.split(/,\s+/).join('|')})(,?) *$`,
  'iu',
);

const isName = (field: string): boolean =>
  wordsOf(field).some((word) =>
    /name$|^(?:first|last|title|salutation|nom|prenom|nome|nombre)$/.test(word),
  );

/** A sheet's columns have no telling names in a Zap. */
const REST_OF_NAME = /^\p{Lu}[\p{L}'’-]{0,40}[,!]/u;

/** The text without the hole, if that is a name's right after the opening greeting. */
function closedUp(text: string, { field, at, typedBefore }: Gap): string | undefined {
  const [opening, comma] = OPENING.exec(typedBefore) ?? [];
  if (opening === undefined) return undefined;
  const [before, after] = [text.slice(0, at).trimEnd(), text.slice(at).replace(/^[^\S\n]+/, '')];
  if (/^[,.!?:;]/.test(after)) return before.replace(/,$/, '') + after;
  // In "Hi, Kim called", the name is what the text is about.
  const goesOn = isName(field) ? /^[\p{L}\d]/u : REST_OF_NAME;
  const isAddress = /^[\n\p{Pd}\p{So}]|^$/u.test(after) || (!comma && goesOn.test(after));
  return isAddress ? `${before}${after.startsWith('\n') || !after ? '' : ' '}${after}` : undefined;
}

/** Closes up a missing name. Any other gap is refused or warned of, as `whenEmpty` says. */
export function settleGaps(
  { text, gaps }: TextWithGaps,
  whenEmpty: WhenEmpty,
  onDoubt: OnDoubt,
): string {
  const open: string[] = [];
  // From the end, so that the places of the others stay true.
  for (const gap of gaps.toReversed()) {
    const closed = closedUp(text, gap);
    if (closed === undefined) open.unshift(gap.field);
    else text = closed;
  }
  const fields = [...new Set(open)];
  if (fields.length === 0) return text;
  const problem = `the mapped field${fields.length > 1 ? 's' : ''} ${quoteAll(fields)} ${fields.length > 1 ? 'are' : 'is'} empty, which leaves a gap in the text.`;
  if (whenEmpty === 'refuse')
    throw new InputError(
      'Message',
      `${problem} Fill in the row, or correct the mapping${waysOut.sendWithGap}.`,
      'bad_message',
    );
  onDoubt({ check: 'bad_message.gap', field: 'Message', message: problem });
  return text;
}
