// Most rows of a run have the same words and settings, which are slow to read 100,000 times.

import { expectEvaluated } from '../input/values';
import { cached } from '../model/cache';

/** Gives `make`, which answers as it last did for as long as it is asked the same. It keeps no failure. */
export function reusingLast<Given, Made>(
  make: (given: Given) => Made,
  isSame: (a: Given, b: Given) => boolean = Object.is,
): (given: Given) => Made {
  let last: { given: Given; made: Made } | undefined;
  return (given) => {
    if (!last || !isSame(last.given, given)) last = { given, made: make(given) };
    return last.made;
  };
}

export function differOnlyIn<Row extends object>(own: readonly string[], a: Row, b: Row): boolean {
  for (const row of [a, b])
    for (const key in row) if (a[key] !== b[key] && !own.includes(key)) return false;
  return true;
}

/** JSON alone would not tell an empty mapping, which is a symbol, from a value that is not set. */
const spell = (value: unknown): string => `${typeof value} ${JSON.stringify(value)}`;

const areSame = (a: unknown[], b: unknown[]): boolean =>
  a.length === b.length && a.every((one, index) => one === b[index]);

/** Reads each value once. Most rows of a run have the same times and one of a few statuses. */
export function readOnce<T>(read: (...values: unknown[]) => T): (...values: unknown[]) => T {
  const known = new Map<string, T>();
  const readAll = reusingLast((values: unknown[]) => {
    expectEvaluated(values);
    return cached(known, values.map(spell).join(), () => read(...values));
  }, areSame);
  return (...values) => readAll(values);
}
