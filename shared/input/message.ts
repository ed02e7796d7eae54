import { InputError, refusingAs } from '../errors';
import type { OnDoubt } from '../errors/findings';
import { LIMITS } from '../limits';
import { whyUnsendable } from './broken-text';
import { fitsGsm } from './text-length';
import { optional, readScalar, readSwitch, readWholeNumber, show } from './values';

const FIELD = 'Message';

const LOOKALIKES: [RegExp, string][] = [
  [/[‘’‚‛′´`ʼ‹›]/g, "'"],
  [/[“”„‟″«»]/g, '"'],
  [/[\p{Pd}\u2212•]/gu, '-'],
  [/…/g, '...'],
  [/[\p{Zs}\t]/gu, ' '],
  [/[\u2028\u2029]/g, '\n'],
  [/\p{Cf}/gu, ''],
];

const NOTES =
  '(?:think(?:ing)?|thoughts?|reasoning|reflection|analysis|scratchpad|tool_(?:call|use)s?)';
/** What an AI model puts around its private notes. One end is enough: the other is often cut off. */
const MODEL_MARK = new RegExp(
  `(?:<|&lt;|◁)/?(?:\\w+:)?${NOTES}(?: \\w+="[^"]*")*\\s*(?:>|&gt;|▷)|\\[/?think\\]|\\[/${NOTES}\\]|<[|｜][\\w▁]{2,30}[|｜]>`,
  'i',
);

/** Changes nothing unless the result fits GSM-7: otherwise there is nothing to gain. */
export function replaceLookalikes(text: string): string {
  const plain = LOOKALIKES.reduce(
    (result, [from, to]) => result.replace(from, to),
    text.normalize('NFC'),
  );
  return fitsGsm(plain) ? plain : text;
}

/** Reports words that look broken. Where they may go all the same, it returns. */
export const doubtWords = (onDoubt: OnDoubt, message: string): void =>
  onDoubt({ check: 'bad_message.broken', field: FIELD, message });

function readWords(value: unknown, onDoubt: OnDoubt): string {
  const text = readScalar(value, FIELD);
  if (text.length > LIMITS.textLength) {
    throw new InputError(
      FIELD,
      `this has ${text.length} characters, and the limit is ${LIMITS.textLength}. Shorten it.`,
    );
  }
  const broken = whyUnsendable(text);
  if (broken) doubtWords(onDoubt, `${show(text)} ${broken}`);
  const mark = MODEL_MARK.exec(text)?.[0];
  if (mark) {
    doubtWords(
      onDoubt,
      `this holds ${show(mark)}, which marks an AI model's own notes. Map only the model's answer, or turn off its reasoning output.`,
    );
  }
  if (!text.isWellFormed())
    doubtWords(
      onDoubt,
      'this holds half an emoji, which happens when a text is cut short. Remove it.',
    );
  return text.toWellFormed();
}

export function readMessage(
  input: { message?: unknown; replaceLookalikes?: unknown },
  onDoubt: OnDoubt,
): string {
  const text = refusingAs('bad_message', () => readWords(input.message, onDoubt));
  return readSwitch(input.replaceLookalikes, 'Replace Look-Alike Characters')
    ? replaceLookalikes(text)
    : text;
}

/** These words are what a date becomes when it can't be read. */
export function expectNoInvalidDate(text: string): void {
  const words = /\bInvalid Date(?:Time)?\b/.exec(text)?.[0];
  if (!words) return;
  throw new InputError(
    FIELD,
    `this holds "${words}", where a date could not be read. Check the date that is mapped into it.`,
    'bad_message',
  );
}

export const readMaxSegments = (value: unknown): number | undefined =>
  optional(value, 'Max Segments', readWholeNumber);

const SLIPS: [sign: RegExp, cause: string][] = [
  [
    /\b(?:undefined|null(?! and void)|NaN|Invalid Date(?:Time)?)\b|\[Object: /,
    'a mapped field that held no value',
  ],
  [
    /\d{4}-\d\d-\d\dT\d\d:\d\d[\d:.]*(?:Z|[+-][\d:]+)?|\d\d:\d\d:\d\d GMT[+-]\d{4}/,
    "a computer's time stamp, which is hard to read and may be in another time zone",
  ],
  [
    /^(?:Hi|Hello|Hey|Dear|Hallo|Hola|Olá|Ciao|Bonjour) +,|^(?:Hi|Hello|Hey|Dear) +[!.](?!\.)/,
    'a name that came through empty',
  ],
  [
    /\{\{[^{}]{1,200}\}\}|\$\{[^{}]{1,200}\}|\{!?[a-z][\w .]{1,40}\}|<<[\w .]{1,40}>>|[[%][\w ]{0,20}name[\]%]/i,
    'a placeholder that was not filled',
  ],
  [
    /&(?:amp|lt|gt|quot|apos|nbsp|[lr][sd]quo|[mn]dash|hellip|euro|pound|szlig|[a-z](?:acute|grave|uml|tilde|circ|cedil)|#\d+|#x[\da-f]+);|<\/?(?:br|p|b|i|a|div|span|strong|em)(?: [^<>]{0,200})?\/?>/i,
    'HTML, which a phone shows as it is',
  ],
  [
    // Bold, struck or code text, a link, a heading and a code block; not a masked "**** 1234".
    /(?<![*\w|])(\*{2,3}|__|~~|`)(?![\s*_~`|])[^\n]{1,200}?(?<![\s*_~`|])\1(?![*\w])|\[[^[\]\n]{1,200}\]\((?:https?:|www\.|tel:|mailto:)[^\s)]{1,500}\)|^#{1,6} \p{L}.{0,30}|```/mu,
    'Markdown, whose marks a phone shows as they are',
  ],
];

/** What looks like a slip in a text that is sent all the same, as an alert may say such things. */
export function messageWarning(text: string): string | null {
  for (const [sign, cause] of SLIPS) {
    const slip = sign.exec(text)?.[0];
    if (slip) return `The text holds ${show(slip)}, and is left unchanged. It looks like ${cause}.`;
  }
  return null;
}
