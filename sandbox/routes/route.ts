import type { Settings } from '../settings';
import type { List, Store } from '../store';

/** A request body as ASP.NET binds it: keys in any case, unknown keys ignored. */
export class Body {
  private readonly values: Map<string, unknown>;

  constructor(
    source: unknown,
    private readonly renamed: Record<string, string> = {},
  ) {
    this.values = new Map(Body.entries(source).map(([key, value]) => [key.toLowerCase(), value]));
  }

  static entries(source: unknown): [string, unknown][] {
    return typeof source === 'object' && source !== null ? Object.entries(source) : [];
  }

  raw(key: string): unknown {
    return this.values.get((this.renamed[key] ?? key).toLowerCase());
  }

  text(key: string): string {
    return String(this.raw(key) ?? '');
  }

  flag(key: string): boolean {
    return this.text(key).toLowerCase() === 'true';
  }

  array(key: string): unknown[] {
    const value = this.raw(key);
    return Array.isArray(value) ? value : [];
  }

  /** A form repeats the key of an array, so one entry looks like a plain value. */
  static fromForm(text: string, arrayKey: string): Record<string, unknown> {
    const form = new URLSearchParams(text);
    return { ...Object.fromEntries(form), [arrayKey]: form.getAll(arrayKey) };
  }

  objects(key: string): Body[] {
    return this.array(key).map((entry) => new Body(entry, this.renamed));
  }
}

export interface RouteRequest {
  store: Store;
  settings: Settings;
  now: number;
  /** The path's segments after the resource, decoded. */
  params: string[];
  query: URLSearchParams;
  body: Body;
}

/** Keyed like "GET list/{id}". A route gives `responseData`, or throws a Refusal. */
export type Routes = Record<string, (request: RouteRequest) => unknown>;

/** An error of a resource, which travels under HTTP 200. */
export class Refusal extends Error {
  constructor(
    readonly code: number,
    message: string,
    readonly data: unknown = null,
  ) {
    super(message);
  }
}

export function found<T>(value: T | undefined, code: number, what: string): T {
  if (value === undefined) throw new Refusal(code, `No such ${what}.`);
  return value;
}

export const listOf = (store: Store, id = ''): List =>
  found(store.lists.get(id.toLowerCase()), 5005, 'list');

/** The list that a GET names in its path. */
export function listToRead({ store, params, settings }: RouteRequest): List {
  const list = listOf(store, params[0]);
  return found(list.temporary && settings.hideDirectLists ? undefined : list, 5005, 'list');
}

/** `code` is the one for a single such thing that does not exist. */
export function collection<T>(rows: T[], code: number, { emptyAs }: Settings): T[] | null {
  if (rows.length > 0 || emptyAs === 'array') return rows;
  if (emptyAs === 'null') return null;
  throw new Refusal(code, 'Nothing was found.');
}

export function page<T>(rows: T[], { query, settings }: RouteRequest): T[] {
  const [take, skip] = [query.get('take'), query.get('skip')];
  if (take === null || skip === null) throw new Refusal(5012, 'Both take and skip are needed.');
  if (!/^\d+$/.test(take) || !/^\d+$/.test(skip))
    throw new Refusal(5021, 'Take and skip must be whole numbers.');
  const start = settings.ignoreSkip ? 0 : Number(skip);
  return rows.slice(start, start + Math.min(Number(take), settings.pageCap));
}

export const trueOrFalse = (value: boolean): string => (value ? 'True' : 'False');

/** The service's three ways of writing a UTC date. */
export const dates = {
  stored: (time: number): string => new Date(time).toISOString().slice(0, -1),
  fresh: (time: number): string => new Date(time).toISOString().replace('Z', '0000Z'),
  flagged: (time: number): string => new Date(time).toISOString().slice(0, 19).replace('T', ' '),
};
