import { InputError, refusingAs } from '../errors';
import type { OnDoubt } from '../errors/findings';
import { LIMITS } from '../limits';
import { whyUnsendable } from './broken-text';
import { settleGaps, TextWithGaps, WHEN_EMPTY, type WhenEmpty, withoutGaps } from './gaps';
import { replaceLookalikes } from './lookalikes';
import { optional, readChoice, readScalar, readSwitch, readWholeNumber, show } from './values';

const FIELD = 'Message';

const NOTES =
  '(?:think(?:ing)?|thoughts?|reasoning|reflection|analysis|scratchpad|tool_(?:call|use)s?)';
/** What an AI model puts around its private notes. One end is enough: the other is often cut off. */
const MODEL_MARK = new RegExp(
  `(?:<|&lt;|◁)/?(?:\\w+:)?${NOTES}(?: \\w+="[^"]*")*\\s*(?:>|&gt;|▷)|\\[/?think\\]|\\[/${NOTES}\\]|<[|｜][\\w▁]{2,30}[|｜]>`,
  'i',
);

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

export const readWhenEmpty = (value: unknown): WhenEmpty | undefined =>
  optional(value, 'When a Field Is Empty', (given, field) => readChoice(given, field, WHEN_EMPTY));

/** A step with no `whenEmpty` has no purpose, and sends a text with gaps as it is. */
export function readMessage(
  input: { message?: unknown; replaceLookalikes?: unknown; whenEmpty?: unknown },
  onDoubt: OnDoubt,
): string {
  const [{ message }, whenEmpty] = [input, readWhenEmpty(input.whenEmpty)];
  const whole =
    whenEmpty && message instanceof TextWithGaps
      ? settleGaps(message, whenEmpty, onDoubt)
      : withoutGaps(message);
  const text = refusingAs('bad_message', () => readWords(whole, onDoubt));
  return readSwitch(input.replaceLookalikes, 'Replace Look-Alike Characters')
    ? replaceLookalikes(text)
    : text;
}

export const readMaxSegments = (value: unknown): number | undefined =>
  optional(value, 'Max Segments', readWholeNumber);
