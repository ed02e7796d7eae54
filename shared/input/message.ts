import { InputError } from '../errors';
import { LIMITS } from '../limits';
import { fitsGsm, type TextMeasure } from './text-length';
import {
  isErrorText,
  optional,
  plural,
  readScalar,
  readSwitch,
  readWholeNumber,
  show,
} from './values';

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

/** Changes nothing unless the result fits GSM-7: otherwise there is nothing to gain. */
export function replaceLookalikes(text: string): string {
  const plain = LOOKALIKES.reduce(
    (result, [from, to]) => result.replace(from, to),
    text.normalize('NFC'),
  );
  return fitsGsm(plain) ? plain : text;
}

export function readMessage(input: { message?: unknown; replaceLookalikes?: unknown }): string {
  const text = readScalar(input.message, FIELD);
  if (text.length > LIMITS.textLength) {
    throw new InputError(
      FIELD,
      `this has ${text.length} characters, and the limit is ${LIMITS.textLength}. Shorten it.`,
    );
  }
  if (isErrorText(text)) {
    throw new InputError(
      FIELD,
      `${show(text)} comes from a mapped field that holds no text. Check the mapping.`,
    );
  }
  if (!text.isWellFormed()) {
    throw new InputError(
      FIELD,
      'this holds half an emoji, which happens when a text is cut short. Remove it.',
    );
  }
  return readSwitch(input.replaceLookalikes, 'Replace Look-Alike Characters')
    ? replaceLookalikes(text)
    : text;
}

export const readMaxSegments = (value: unknown): number | undefined =>
  optional(value, 'Max Segments', readWholeNumber);

export function expectWithinSegments(
  measure: TextMeasure,
  max: number | undefined,
  whose = 'this text',
): void {
  if (max === undefined || measure.segments <= max) return;
  const causes = measure.unicodeCharacters.slice(0, 10).join(' ');
  const hint = causes && ` These characters cut a segment from 160 to 70 places: ${causes}`;
  throw new InputError(
    FIELD,
    `${whose} takes ${plural(measure.segments, 'segment')}, and Max Segments is ${max}. Shorten it, or raise the maximum.${hint}`,
  );
}

/** What looks like a slip in a text that is sent all the same, as an alert may say such things. */
export function messageWarning(text: string): string | null {
  const slip = /\bundefined\b|\{\{.*?\}\}|&amp;/.exec(text);
  return slip && `The text holds ${show(slip[0])}, and goes out that way. Check the mapping.`;
}
