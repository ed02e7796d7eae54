// What the user mapped into a field. Zapier gives the template beside the finished value, and no more.

import { type Gap, isRecord, LIMITS, TextWithGaps } from 'sentlyplus-core/hosted';
import type { Bundle } from 'zapier-platform-core';

const MAPPING = /\{\{[^{}]*\}\}/g;

/**
 * What the user entered in a field, such as `order-{{1__id}}`. A line's field may stand inside its
 * parent, at the top level, or under a path such as `texts[]send_at`.
 */
function templatesOf(raw: unknown, key: string): string[] {
  if (Array.isArray(raw)) return raw.flatMap((line) => templatesOf(line, key));
  return Object.entries(isRecord(raw) ? raw : {}).flatMap(([path, value]) => {
    if (path.split(/[.[\]]|__/).findLast(Boolean) !== key) return templatesOf(value, key);
    return typeof value === 'string' ? value : JSON.stringify(value ?? '');
  });
}

/** What the user mapped into a field, such as `{{1__rows[]phone}}`. */
export const mappingsOf = (raw: unknown, key: string): string[] =>
  templatesOf(raw, key).flatMap((template) => template.match(MAPPING) ?? []);

const namesIn = (mapping: string): string[] => mapping.split(/__|[{}[\]"'.]/).filter(Boolean);

/** The names in the paths of what is mapped into a field, such as `first_name` in `{{1__contact__first_name}}`. */
export const namesMappedInto = ({ inputDataRaw }: Bundle, key: string): string[] =>
  mappingsOf(inputDataRaw, key).flatMap(namesIn);

/** Whether the value has something before, between and after a template's fixed words. */
function fillsEveryGap(value: string, [first = '', ...rest]: string[]): boolean {
  let at = first.length;
  for (const [index, words] of rest.entries()) {
    const filled = value.slice(at).search(/\S/);
    const from = at + filled + 1;
    const next =
      index === rest.length - 1 ? value.length - words.length : value.indexOf(words, from);
    if (filled < 0 || next < from) return false;
    at = next + words.length;
  }
  return true;
}

/** Gives the function that tells whether a field's value lacks one of the parts that are mapped into it. */
export function emptyPartCheck(raw: unknown, key: string): (value: string) => boolean {
  const templates = [...new Set(templatesOf(raw, key))].map((template) =>
    template.trim().split(MAPPING),
  );
  return (value) =>
    templates.length > 0 && !templates.some((words) => fillsEveryGap(value.trim(), words));
}

/** Nothing tells where one ends and the next begins, so mappings that touch count as one. */
const TOUCHING = /((?:\{\{[^{}]*\}\})+)/;

/** A value of more spaces than this is not taken for a blank. */
const MOST_SPACES = 20;

/** Where in the value the mapping at `empty` stands, if the value fits the template with that one blank. */
function placeOfBlank(value: string, words: string[], empty: number): number | undefined {
  const last = words.length - 1;
  const isAt = (index: number, at: number): boolean =>
    value.startsWith(words[index] ?? '', at) &&
    (index < last || at + (words[index]?.length ?? 0) === value.length);
  /** Where the words at `index` end, at their first place from `from` on that `fits`. */
  function find(index: number, from: number, fits: (end: number) => boolean = () => true): number {
    for (let at = from; at <= (index === 0 ? 0 : value.length); at++)
      if (isAt(index, at) && fits(at + (words[index]?.length ?? 0)))
        return at + (words[index]?.length ?? 0);
    return Infinity;
  }
  function nextFollows(end: number): boolean {
    for (let at = end; at < end + MOST_SPACES; at++) {
      if (isAt(empty + 1, at)) return true;
      if (!/\s/.test(value.charAt(at))) break;
    }
    return false;
  }
  let [at, place] = [0, 0];
  for (let index = 0; index <= last; index++) {
    at = find(index, at, index === empty ? nextFollows : undefined);
    if (index === empty) place = at;
  }
  return at < Infinity ? place : undefined;
}

function gapsIn(value: string, template: string[]): Gap[] {
  const words = template.filter((_, index) => index % 2 === 0);
  const possible = words.slice(1).flatMap((after, index) => {
    const at = placeOfBlank(value, words, index);
    if (at === undefined) return [];
    const before = words[index] ?? '';
    // A value may hold line breaks and double spaces of its own, so those alone prove no gap.
    const isSure =
      /\S/.test(before + after) && ![before, after].some((one) => /^\s*\n\s*$/.test(one));
    const field = namesIn(template[2 * index + 1] ?? '').at(-1) ?? '';
    return { index, isSure, gap: { field, at, typedBefore: words.slice(0, index + 1).join('') } };
  });
  const left = words.reduce<string[]>((kept, one, index) => {
    const isJoined = possible.some((gap) => gap.isSure && gap.index === index - 1);
    return isJoined ? [...kept.slice(0, -1), kept.at(-1) + one] : [...kept, one];
  }, []);
  const fillsOthers = fillsEveryGap(value, left);
  return possible.filter(({ isSure }) => isSure || !fillsOthers).map(({ gap }) => gap);
}

/** Gives the function that notes which of the fields that are mapped into a message came through empty. */
export function gapFinder(raw: unknown, key: string): (value: unknown) => unknown {
  const templates = [...new Set(templatesOf(raw, key))].map((one) => one.split(TOUCHING));
  return (value) => {
    if (typeof value !== 'string' || value.trim() === '' || value.length > LIMITS.textLength)
      return value;
    for (const template of templates) {
      // Zapier may have trimmed the space before a last field that was empty.
      const [lastWords = '', , end] = template.slice(-3);
      const isTrimmed =
        end === '' && /\S\s+$/.test(lastWords) && value.endsWith(lastWords.trimEnd());
      const gaps = gapsIn(
        isTrimmed ? value + lastWords.slice(lastWords.trimEnd().length) : value,
        template,
      );
      if (gaps.length > 0) return new TextWithGaps(value, gaps);
    }
    return value;
  };
}
