import { withFewMarks } from './characters';

/** The languages whose names of countries, months and weekdays are read. Intl supplies the names. */
export const LANGUAGES = `ar bg bn ca cs da de el es et fa fi fil fr he hi hr hu id it ja ko lt lv
  ms nb nl pl pt pt-PT ro ru sk sl sr sr-Latn sv sw ta th tr uk ur vi zh zh-Hant`.split(/\s+/);

export const withoutAccents = (text: string): string =>
  withFewMarks(text)
    .normalize('NFD')
    .replace(/[\u0300-\u036F]/g, '')
    .normalize('NFC');

export const setOf = (words: string): Set<string> => new Set(withoutAccents(words).split(/\s+/));

/** A word without its case, accents, spaces and punctuation. */
export const foldWord = (text: string): string =>
  withoutAccents(text.toLowerCase()).replace(/[^\p{L}\p{M}\d]/gu, '');

/** Every meaning of each word, so that a word with two is never read as the first. */
export type Glossary<T> = Map<string, T[]>;

export function glossary<T>(entries: Iterable<readonly [string, T]>): Glossary<T> {
  const words: Glossary<T> = new Map();
  for (const [word, meaning] of entries) {
    const key = foldWord(word);
    const known = words.get(key) ?? [];
    if (key && !known.includes(meaning)) words.set(key, [...known, meaning]);
  }
  return words;
}

/** Asking Intl for every name takes a moment, which most runs never need to spend. */
export function once<T>(build: () => T): () => T {
  let built: T | undefined;
  return () => (built ??= build());
}
