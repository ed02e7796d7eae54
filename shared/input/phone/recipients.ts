import type { OnDoubt } from '../../errors/findings';
import { isRecord, parseJson } from '../../model/json';
import { ifReadable, isTooLong, show, toAscii } from '../values';
import { labelKind, withoutLabel } from './labels';
import { isLabelledList } from './shapes';
import { digitsOf, EXTENSION_WORD, IN_THOUSANDS, LONGEST_SPELLING, SCIENTIFIC } from './spelling';

/** Most numbers come like this, and there is nothing to split or strip. */
export const PLAIN_NUMBER = /^\+?\d{1,7}(?:\d{0,10}|(?: \d{1,7}){1,6})$/;

const SHORTEST_NUMBER = 7;
const SEPARATOR =
  /(:::|[,;|\r\n\t\u0085\u2028\u2029\u060C\u061B\u3001]|(?<=\d[ /&]{0,9})(?=\(?\+)|(?<=\d) (?=[A-Za-z]{1,12}: ?[+(\d][\d ()-]{7}))/;
/** These also stand inside one number, as in 0171/2345678. */
const WEAK_SEPARATOR = /[/&]|\b(?:and|or)\b/i;
/** After a number, these say more about it: ";27", ",,27", ", ext. 27", ";phone-context=…". */
const TAIL = new RegExp(
  `^(?:[,;]+\\d{1,6}#?|[,; ]+\\d{1,4}|[\\s,;]+${EXTENSION_WORD.source}\\d{1,6}|;[a-z-]+=.*)$`,
  'iu',
);

const isLabel = (text: string): boolean =>
  /^\D*\p{L}{2}\D*$/u.test(text) && labelKind(text) !== undefined;

function splitAtSeparators(text: string): string[] {
  const [first = '', ...pieces] = text.split(SEPARATOR);
  const parts = [first];
  let gaps: string[] = [];
  for (let index = 0; index < pieces.length; index += 2) {
    const piece = pieces[index + 1] ?? '';
    gaps.push(pieces[index] ?? '');
    if (piece.trim() === '') continue;
    const last = parts.at(-1) ?? '';
    const tail = gaps.join('') + piece.trimEnd();
    const isShort = last.length + tail.length <= LONGEST_SPELLING;
    const follows =
      isShort &&
      digitsOf(last).length >= SHORTEST_NUMBER &&
      (TAIL.test(tail) || (isLabel(piece) && !piece.includes(':')));
    if (follows) parts[parts.length - 1] = last + tail.replace(/\s+/g, ' ');
    else if (isShort && isLabel(last)) parts[parts.length - 1] = `${last} ${piece}`;
    else parts.push(piece);
    gaps = [];
  }
  return parts;
}

function splitWhenWhole(text: string, separator: RegExp, shortest: number): string[] {
  const parts = text.split(separator).filter((part) => part.trim() !== '');
  return parts.every((part) => digitsOf(part).length >= shortest) ? parts : [text];
}

/** Every number in a text. */
export function splitText(raw: string): string[] {
  if (PLAIN_NUMBER.test(raw)) return [raw];
  const text = toAscii(raw).replace(/^\[(.*)\]$/s, '$1');
  // A comma here is a decimal or thousands mark, and the parts would be no numbers.
  if (SCIENTIFIC.test(text) || IN_THOUSANDS.test(text)) return [text];
  return splitAtSeparators(text)
    .flatMap((part) => splitWhenWhole(part, WEAK_SEPARATOR, SHORTEST_NUMBER))
    .flatMap((part) => splitWhenWhole(part, / /, SHORTEST_NUMBER + 1))
    .map((part) => part.trim());
}

/** "Mobile: …, Work: …" is likely one person, who must not be texted on every line. */
function isOnePerson(parts: string[]): boolean {
  if (parts.length < 2 || parts.some((part) => part.length > LONGEST_SPELLING)) return false;
  const labels = new Set(parts.map((part) => withoutLabel(part).label));
  const isKnown = (label: string): boolean => !/^(tel|sms|)$/.test(label) && !!labelKind(label);
  return labels.size > 1 && [...labels].every(isKnown);
}

const LINE_BREAK = /[\r\n\u0085\u2028\u2029]/;
const EXTENSION_LINE = new RegExp(`^\\s*${EXTENSION_WORD.source}\\d{1,6}\\s*$`, 'iu');
/** How deep arrays are opened: rows of cells, each with a list. */
const DEEPEST = 3;

const isLineOfWords = (line: string): boolean =>
  /\p{L}/u.test(line) && digitsOf(line).length < SHORTEST_NUMBER && !EXTENSION_LINE.test(line);

/** Words on a line of their own, as in a calendar's note, whose numbers may be anybody's. */
export const hasLineOfWords = (text: string): boolean =>
  LINE_BREAK.test(text) && toAscii(text).split(LINE_BREAK).some(isLineOfWords);

export const IS_A_NOTE =
  "has words on a line of their own, so it looks like a note, whose numbers may be anybody's. Map a field that holds only phone numbers.";

function split(value: unknown, depth: number, onDoubt?: OnDoubt): unknown[] {
  if (typeof value === 'string' && !isTooLong(value)) {
    // A group of fields that a sheet or a Zap has turned into text.
    const groups = /^\s*(?:\[\s*)?\{/.test(value) ? parseJson(value) : undefined;
    if (isRecord(groups) || Array.isArray(groups)) return split(groups, depth, onDoubt);
    const parts = splitText(value);
    if (parts.length === 0 || isOnePerson(parts)) return [value];
    if (parts.length === 1 || !hasLineOfWords(value)) return parts;
    const message = `${show(value)} ${IS_A_NOTE}`;
    // A note that is refused stays whole, so that it fails in its own place among the recipients.
    return (
      ifReadable(() => (onDoubt?.({ check: 'bad_number.note', field: 'To', message }), parts)) ?? [
        value,
      ]
    );
  }
  if (!Array.isArray(value) || depth === 0 || isLabelledList(value)) return [value];
  return value.flatMap((entry) => split(entry, depth - 1, onDoubt));
}

/**
 * The people in an array or a separated text, each still as it was typed. An empty value gives
 * one empty entry, and so does a gap in an array, so that neither goes unreported.
 */
export function splitRecipients(value: unknown, onDoubt?: OnDoubt): unknown[] {
  const recipients = split(value, DEEPEST, onDoubt);
  return recipients.length > 0 ? recipients : [undefined];
}
