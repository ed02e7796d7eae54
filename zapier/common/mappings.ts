import { isRecord } from 'sentlyplus-core/hosted';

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
