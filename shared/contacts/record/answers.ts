// Whether a value is a yes, a no, or neither.

import { InputError } from '../../errors';
import { contactFields } from '../../fields/contacts';
import { foldName } from '../../input/column-names';
import { switchMeant } from '../../input/switch-words';
import { isBlank, onlyValue, toAscii } from '../../input/values';
import { foldWord } from '../../input/words';
import type { Policy } from '../../run/policy';
import { unwrap } from './wrapped';

const YES = /^(subscribed|opt(ed)?in|granted|given|consent(ed|given)|i?(agreed?|accept(ed)?))$/;
const NO =
  /^(unsubscribed|(no[nt]|never)subscribed|opt(ed)?out|denied|declined|withdrawn|revoked)$/;

/** What a value says. Undefined when it is neither yes nor no; a blank is a no. */
export type AnswerReader = (given: unknown) => boolean | undefined;

/** Commas separate the builder's words. So "Yes, please" is listed as `Yes please`, or as both `Yes` and `please`. */
function isListed(text: string, words?: string[]): boolean {
  if (!words) return false;
  const parts = text.split(/[,;]/).map(foldName);
  return words.includes(parts.join('')) || parts.every((part) => words.includes(part));
}

interface OwnWords {
  yes?: string[];
  no?: string[];
}

function usualAnswer(text: string, takesStatus: boolean): boolean | undefined {
  const word = foldWord(text);
  const isStatus = takesStatus && (YES.test(word) || NO.test(word));
  return isStatus ? YES.test(word) : switchMeant(toAscii(text));
}

/** The builder's own words for yes, or for no, take the place of the usual ones. */
function answerReader(takesStatus: boolean, { yes, no }: OwnWords = {}): AnswerReader {
  return (given) => {
    const value = onlyValue(unwrap(given));
    if (isBlank(value)) return false;
    if (typeof value === 'object') return undefined;
    const text = String(value);
    if (isListed(text, yes)) return true;
    if (isListed(text, no)) return false;
    const usual = usualAnswer(text, takesStatus);
    return (usual ? yes : no) ? undefined : usual;
  };
}

const CHANNEL =
  /^(sms|texts?|textmessages?|e?mail|post|letter|(tele)?phone|(phone)?calls?|mobile|whatsapp|push|app)$/;

/** A form's boxes, such as `["sms", "email"]`. Some apps join them into one text. */
function tickedAnswer(value: unknown, isInverted: boolean, own: OwnWords): boolean | undefined {
  const boxes = (Array.isArray(value) ? value : String(value).split(/[,;|/\n]/)).map(unwrap);
  if (!own.yes || boxes.some((box) => typeof box !== 'string')) return undefined;
  const names = boxes.map((box) => String(box).trim()).filter(Boolean);
  const isTicked = names.some((name) => isListed(name, own.yes));
  // A box such as "Email" says nothing about texts, even if it is listed as a no.
  const isOfChannels = own.yes.some((word) => CHANNEL.test(word));
  const others = names.filter((name) => !isOfChannels || !CHANNEL.test(foldWord(name)));
  if (others.length === 0 && names.length > 0) return isTicked;
  // With Yes Means Do Not Text, a no lets the person be texted. An unticked box is too little for that.
  if (isInverted) return isTicked || undefined;
  // "Yes, by email" and "No, SMS is fine" are sentences, and no boxes.
  if (others.some((name) => usualAnswer(name, true) !== undefined || isListed(name, own.no)))
    return undefined;
  return isTicked || (Array.isArray(value) ? false : undefined);
}

/** For a value that is not among the builder's own words: reads it as a plain yes or no, or as ticked boxes. */
function plainOrTicked(given: unknown, isInverted: boolean, own: OwnWords): boolean | undefined {
  const whole = unwrap(given);
  const value = onlyValue(whole);
  if (typeof value === 'object')
    return Array.isArray(value) ? tickedAnswer(value, isInverted, own) : undefined;
  const text = String(value);
  // Among an app's own codes, 0 and 1 may mean anything.
  const hasCodes = [own.yes, own.no].flat().some((word) => /^\d+$/.test(word ?? ''));
  if (hasCodes && /^\d/.test(text)) return undefined;
  const isUsualNo = !isInverted && NO.test(foldWord(text));
  return isUsualNo ? false : (switchMeant(toAscii(text)) ?? tickedAnswer(whole, isInverted, own));
}

export const plainAnswer = answerReader(false);

/** "No, I don't mind" among the words for yes would make a plain "No" a yes. A code such as 1 may mean either. */
function expectNoOpposite(words: string[] | undefined, means: boolean, label: string): void {
  const word = words?.find((one) => /^\p{L}{2,}$/u.test(one) && switchMeant(one) === !means);
  if (!word) return;
  throw new InputError(
    label,
    `"${word}" means the opposite. A comma starts the next value, so write an answer that holds one without it.`,
  );
}

export function answersOf(
  row: { yesValues?: unknown; noValues?: unknown },
  isInverted: boolean,
  policy: Policy,
): AnswerReader {
  const { yesValues, noValues } = contactFields;
  const [yes, no] = [yesValues.read(row), noValues.read(row)];
  const both = yes?.find((word) => no?.includes(word));
  if (both)
    throw new InputError(noValues.label, `"${both}" is in ${yesValues.label} too. Remove one.`);
  expectNoOpposite(yes, true, yesValues.label);
  expectNoOpposite(no, false, noValues.label);
  // "Subscribed" is no answer to "Do Not Text".
  const listed = answerReader(!isInverted, { yes, no });
  if (!policy.has('readsPlainAnswers')) return listed;
  return (given) => listed(given) ?? plainOrTicked(given, isInverted, { yes, no });
}
