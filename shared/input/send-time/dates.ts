import { DateTime, Info } from 'luxon';
import { type Glossary, glossary, LANGUAGES, once, withoutAccents } from '../words';
import { isAbbreviation } from './zone-names';

interface Calendar {
  months: Glossary<number>;
  weekdays: Glossary<number>;
}

const numbered = (names: string[]): [string, number][] =>
  names.map((name, index) => [name, index + 1]);

function calendarOf(locales: string[]): Calendar {
  const styles = locales.flatMap((locale) =>
    (['long', 'short'] as const).map((length) => [length, { locale }] as const),
  );
  const months = styles.flatMap((style) => [Info.months(...style), Info.monthsFormat(...style)]);
  const weekdays = styles.map((style) =>
    Info.weekdays(...style).map((day) => day.replace(/-feira$/, '')),
  );
  return {
    months: glossary([...months.flatMap(numbered), ['sept', 9]]),
    weekdays: glossary([
      ...weekdays.flatMap(numbered),
      ['tues', 2],
      ['weds', 3],
      ['thur', 4],
      ['thurs', 4],
    ]),
  };
}

const english = once(() => calendarOf(['en-US']));
const foreign = once(() => calendarOf(LANGUAGES));

function meaningsOf(word: string, kind: keyof Calendar): number[] {
  const known = english()[kind].get(word);
  // "PT" is Pacific Time before it is a Polish Friday.
  return known ?? (isAbbreviation(word) ? [] : (foreign()[kind].get(word) ?? []));
}

export const isEnglishWeekday = (word: string): boolean =>
  english().weekdays.has(word.toLowerCase());

/** A zone's abbreviation that is spelt just as that date's weekday: Polish "pt." or Czech "čt". */
export function mayBeWeekday(word: string, date: number): boolean {
  if (word === word.toUpperCase() || !isAbbreviation(word)) return false;
  const day = DateTime.fromMillis(date, { zone: 'utc' });
  return LANGUAGES.some((locale) => day.setLocale(locale).weekdayShort === word.toLowerCase());
}

const FILLER = /^(?:of|on|the|de|del|den|le|feira|г|года)$/;
const ORDINAL = /(?<=\d)(?:st|nd|rd|th|er|º)(?!\p{L})/gu;

type Day = [year: string, month: string | number, day: string];

export const DATE_ORDERS = ['dayFirst', 'monthFirst'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

function inFigures([a = '', b = '', c = '']: string[], order?: DateOrder): Day[] {
  if (a.length === 4) return [[a, b, c]];
  const days: Record<DateOrder, Day> = { dayFirst: [c, b, a], monthFirst: [c, a, b] };
  return order ? [days[order]] : Object.values(days);
}

function withMonthName([a = '', b = '']: string[], word: string): Day[] {
  return meaningsOf(word, 'months').map((month) =>
    a.length === 4 ? [a, month, b] : [b, month, a],
  );
}

function toDate([year, month, day]: Day): number[] {
  if (![2, 4].includes(year.length) || day.length > 2 || String(month).length > 2) return [];
  const date = new Date(0);
  date.setUTCFullYear(Number(year.padStart(4, '20')), Number(month) - 1, Number(day));
  // The 30th of February has become a day in March.
  return date.getUTCMonth() + 1 === Number(month) ? [date.getTime()] : [];
}

/** Monday is 1, and Sunday 7. */
const weekdayOf = (date: number): number => new Date(date).getUTCDay() || 7;

const plainDate = (written: string): string =>
  withoutAccents(written.toLowerCase())
    .replace(ORDINAL, '')
    .replace(/(?<=\d)[年月日년월일] ?/g, '/');

/** A date's three parts with one mark throughout, as in 15/1/27, 15-Jan-27 and 15JAN27. */
const EVEN_DATE = /\d([./-] ?| )\d+\1\d|\d([./-]?)[\p{L}\p{M}]+\.?\2\d|[\p{L}\p{M}]([./-])\d+\3\d/u;
/** Day, month and a number that is too large for an hour. */
const SPACED_DATE = /\d\.? [\p{L}\p{M} ]+[.,]* (?:2[5-9]|[3-9]\d)/u;
/** The last number stands apart, as in "Jan 15, 27". */
const LOOSE_DATE = /\p{L}.*(?<![/-]) \d\d\D*$/u;

/** Whether a readable date's year is one. In "Jan 15-17" it is a day, and in "Jan 15 2130" a time. */
export function yearIn(written: string): 'sure' | 'unsure' | 'none' {
  const text = plainDate(written);
  if (/\d\D* (?:0\d|1[0-7]|2[1-3])[0-5]\d/.test(text)) return 'none';
  if (/\d{4}/.test(text) || EVEN_DATE.test(text) || SPACED_DATE.test(text)) return 'sure';
  return LOOSE_DATE.test(text) && text.match(/\d+/g)?.length === 2 ? 'unsure' : 'none';
}

/** Every day that a text could mean, at midnight UTC. None if any part of it is not understood. */
export function datesMeant(written: string, order?: DateOrder): number[] {
  const text = plainDate(written);
  if (/[^\p{L}\p{M}\d ,./-]/u.test(text)) return [];
  const tokens = (text.match(/\d+|[\p{L}\p{M}]+/gu) ?? []).filter((token) => !FILLER.test(token));
  const numbers = tokens.filter((token) => /\d/.test(token));
  const words = tokens.filter((token) => !/\d/.test(token));
  if (numbers.length < 2 || numbers.length > 3) return [];

  // A weekday leads. Further on, a short foreign word might as well be a zone.
  const hasWeekday = words.length + numbers.length === 4;
  const weekday = hasWeekday ? (words.find(isEnglishWeekday) ?? tokens[0]) : undefined;
  const [month, ...unread] = words.filter((_word, index) => index !== words.indexOf(weekday ?? ''));
  if (unread.length > 0 || (month === undefined) !== (numbers.length === 3)) return [];
  const dates = (month ? withMonthName(numbers, month) : inFigures(numbers, order))
    .flatMap(toDate)
    .filter((date) => !weekday || meaningsOf(weekday, 'weekdays').includes(weekdayOf(date)));
  return [...new Set(dates)];
}
