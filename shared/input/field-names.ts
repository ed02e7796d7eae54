// What the name of a field or a column means, however an app spells it.

import { setOf, withoutAccents } from './words';

/** What a form's question puts around a name, as in "What is your first name?". */
const QUESTION = setOf(`q what whats is s your the please enter optional required ihre deine votre
  ton tu su seu sua uw je`);

export const wordsOf = (name: string): string[] =>
  (
    withoutAccents(name)
      .replace(/(?<=\p{Ll})(?<!Whats)(?=\p{Lu})/gu, ' ')
      .toLowerCase()
      .match(/[\p{L}\p{M}]+/gu) ?? []
  ).filter((word) => !QUESTION.has(word));

const SYNONYMS: [RegExp, string][] = [
  [/^(f|given|fore)name$/, 'firstname'],
  [/^(l|family|sur)name$/, 'lastname'],
  [/^(full|display)name$/, 'name'],
  [/^emailaddress(es)?$|^emails$/, 'email'],
];

/** Equal for "FNAME", "Given Name" and "Your first name". Digits count: "Address 2" is another field. */
export function meaningOf(name: string): string {
  const numbered = name.replace(/^q\d+_/, '');
  const plain = wordsOf(numbered).join('');
  const synonym = SYNONYMS.find(([pattern]) => pattern.test(plain))?.[1] ?? plain;
  return synonym && synonym + numbered.replace(/\D/g, '');
}

/** Whether a column holds what a person is called. */
export const isNameColumn = (name: string): boolean => /^(first|last)?name$/.test(meaningOf(name));
