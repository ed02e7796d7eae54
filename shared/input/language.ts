import { InputError } from '../errors';
import { readName, show } from './values';
import { LANGUAGES } from './words';

const NAMES = new Intl.DisplayNames('en', { type: 'language' });

export const LANGUAGE_CHOICES = ['en', ...LANGUAGES.filter((code) => !code.includes('-'))]
  .map((id) => ({ id, label: NAMES.of(id) ?? id }))
  .sort((a, b) => (a.label < b.label ? -1 : 1));

/** A language's English name, or a code such as `fr` or `pt-BR`. Gives the code. */
export function readLanguage(value: unknown, label: string): string {
  const text = readName(value, label).toLowerCase().replace('_', '-');
  const choice = LANGUAGE_CHOICES.find((one) => [one.id, one.label.toLowerCase()].includes(text));
  if (choice) return choice.id;
  const isCode = /^[a-z]{2,3}(-[a-z]{4})?(-[a-z]{2})?$/.test(text);
  const [code] = isCode ? Intl.DateTimeFormat.supportedLocalesOf(text) : [];
  if (code) return code;
  throw new InputError(
    label,
    `${show(value)} is not a known language. Choose one, or use a code such as fr.`,
  );
}
