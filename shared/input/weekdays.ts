// Days of the week as opening hours name them, in lower case. Monday is 0.

const NAMES = [
  'mo|mon|mondays?',
  'tu|tues?|tuesdays?',
  'we|weds?|wednesdays?',
  'th|thu|thurs?|thursdays?',
  'fr|fri|fridays?',
  'sa|sat|saturdays?',
  'su|sun|sundays?',
];

const GROUPS: [spelling: string, days: number[]][] = [
  ['weekdays?|m-f', [0, 1, 2, 3, 4]],
  ['weekends?', [5, 6]],
  ['daily|every ?day', [0, 1, 2, 3, 4, 5, 6]],
];

const word = (spelling: string): string => `\\b(?:${spelling})\\b\\.?`;

const DAY = word(NAMES.join('|'));
const UNTIL = '(?: ?- ?| (?:to|through|thru) )';
const ITEM = `(?:${word(GROUPS.map(([spelling]) => spelling).join('|'))}|${DAY}(?:${UNTIL}${DAY})?)`;

/** One or more days and ranges, as in "mon-wed, fri & sun". It captures the whole. */
export const DAYS_OF_WEEK = new RegExp(`(${ITEM}(?:(?: ?[,&/+] ?|,? and | )${ITEM})*)`);

const is = (text: string, spelling: string): boolean =>
  new RegExp(`^${word(spelling)}$`).test(text);

function daysOf(item: string): number[] {
  const group = GROUPS.find(([spelling]) => is(item, spelling));
  if (group) return group[1];
  const [first = 0, last = first] = item
    .split(new RegExp(UNTIL))
    .map((name) => NAMES.findIndex((spelling) => is(name, spelling)));
  // A range may cross the weekend, as Sun-Thu does.
  return Array.from({ length: ((last - first + 7) % 7) + 1 }, (_, step) => (first + step) % 7);
}

/** The days in a match of `DAYS_OF_WEEK`. */
export const daysIn = (text: string): number[] => [
  ...new Set(text.match(new RegExp(ITEM, 'g'))?.flatMap(daysOf)),
];
