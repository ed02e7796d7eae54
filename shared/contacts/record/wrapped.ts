import { labelKind } from '../../input/phone/labels';
import { switchMeant } from '../../input/switch-words';
import { isBlank, onlyValue } from '../../input/values';
import { isRecord } from '../../model/json';

type Group = Record<string, unknown>;

export const firstText = (group: Group, keys: string[]): string | undefined =>
  keys.map((key) => group[key]).find((text) => typeof text === 'string');

const CHOICE_TEXT = ['text', 'label', 'name', 'title'];
const CHOICE_ID = ['id', 'key', 'ref', 'value'];

/** A group is no ID, and `String` throws on one that has a field named toString. */
const idText = (id: unknown): string => (typeof id === 'object' ? '' : String(id));

/** What was picked, in words, where a form gives the IDs of its choices beside a list of them. */
export function chosenText(picked: unknown, question: Group): unknown {
  const offered = question.options ?? question.choices;
  if (!Array.isArray(offered) || isBlank(picked)) return picked;
  const choices = new Map(
    offered
      .filter(isRecord)
      .flatMap((choice) => CHOICE_ID.map((key) => [idText(choice[key]), choice] as const))
      .filter(([id]) => id !== '')
      .reverse(),
  );
  const ids: unknown[] = [picked].flat();
  const texts = ids.map((id) => {
    // A plain yes says more than its label, such as "Sure, keep me posted".
    if (/^\D+$/.test(idText(id)) && switchMeant(idText(id)) !== undefined) return undefined;
    const choice = choices.get(idText(id));
    return choice && firstText(choice, CHOICE_TEXT);
  });
  return texts.some(Boolean)
    ? texts.map((text, index) => text ?? idText(ids[index])).join(', ')
    : picked;
}

/** A value that names its own type, as in `{ type: 'email', email: 'kim@example.com' }`. */
export function isTyped(value: unknown): value is Group & { type: string } {
  if (!isRecord(value) || typeof value.type !== 'string') return false;
  const { type } = value;
  return (
    Object.hasOwn(value, type) &&
    labelKind(type) !== 'unfit' &&
    Object.keys(value).every((key) => [type, 'type', 'id', 'object', 'has_more'].includes(key))
  );
}

function pieceOfText(piece: unknown): string | undefined {
  if (!isRecord(piece)) return undefined;
  return firstText({ ...(isRecord(piece.text) && piece.text), ...piece }, [
    'plain_text',
    'content',
  ]);
}

/** The plain form of a typed value: a text in pieces, one or more choices, a date or a serial ID. */
export function plainContent(content: unknown): unknown {
  if (isTyped(content)) return plainContent(content[content.type]);
  if (Array.isArray(content) && content.length > 0) {
    const pieces = content.map(pieceOfText);
    if (!pieces.includes(undefined)) return pieces.join('');
    const parts = content.map(plainContent);
    if (parts.length === 1) return parts[0];
    return parts.some((part) => typeof part === 'object') ? content : parts.join(', ');
  }
  if (!isRecord(content)) return content;
  if (Array.isArray(content.labels)) return content.labels.join(', ');
  if ('prefix' in content && typeof content.number === 'number')
    return [content.prefix ?? [], content.number].flat().join('-');
  return firstText(content, ['label', 'name', 'start']) ?? content;
}

/** A value that an app wraps, as in `{ value, versions }` or `[{ value, primary: true }, …]`. */
export function unwrap(given: unknown): unknown {
  if (typeof given !== 'object') return given;
  if (isTyped(given)) return plainContent(given);
  const entries: unknown[] = [given].flat();
  const primary = entries.filter((entry) => isRecord(entry) && entry.primary === true);
  const entry = onlyValue(primary.length === 1 ? primary : entries);
  return isRecord(entry) && 'value' in entry ? chosenText(entry.value, entry) : given;
}
