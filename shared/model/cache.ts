/** Loads each key once, and gives every caller that one promise. */
export class PromiseCache<Key, Value> {
  readonly #loading = new Map<Key, Promise<Value>>();

  /** A failure that is kept saves a thousand rows from repeating one failing request. */
  constructor(private readonly failures: 'keep' | 'forget' = 'keep') {}

  get size(): number {
    return this.#loading.size;
  }

  has(key: Key): boolean {
    return this.#loading.has(key);
  }

  get(key: Key, load: () => Promise<Value>): Promise<Value> {
    const known = this.#loading.get(key);
    if (known) return known;
    const loading = load();
    this.#loading.set(key, loading);
    if (this.failures === 'forget') loading.catch(() => this.#loading.delete(key));
    return loading;
  }
}

export function cached<Key, Value>(known: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!known.has(key)) known.set(key, make());
  return known.get(key) as Value;
}
