/** JSON alone would not tell an empty mapping, which is a symbol, from a value that is not set. */
export const spell = (value: unknown): string => `${typeof value} ${JSON.stringify(value)}`;

export function cached<Key, Value>(known: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!known.has(key)) known.set(key, make());
  return known.get(key) as Value;
}

/** A host gives an Error for a field whose expression failed. */
export function expectEvaluated(values: unknown[]): void {
  const failed = values.find((value) => value instanceof Error);
  if (failed) throw failed;
}

/** Reads each value once. Most rows of a run have the same times and one of a few statuses. */
export function readOnce<T>(read: (...values: unknown[]) => T): (...values: unknown[]) => T {
  const known = new Map<string, T>();
  return (...values) => {
    expectEvaluated(values);
    return cached(known, values.map(spell).join(), () => read(...values));
  };
}
