import { IANAZone } from 'luxon';
import { InputError } from '../../errors';
import { type Hours, HOURS_FIELD, isAlwaysOpen, type Opening } from '../../input/hours';
import { cached } from '../../model/cache';
import { hasOldData, updated } from '../../model/old-zone-data';
import { clockChange, DAY_MS, MINUTE_MS } from '../../model/time';

/**
 * Where most people live, for countries whose outlying zones would leave few hours or none, and
 * for three regions that Intl has no zone for. Every other country has to suit all its zones.
 */
const MAIN_ZONES: Record<string, string[]> = {
  AC: ['Atlantic/St_Helena'],
  AU: ['Sydney', 'Brisbane', 'Adelaide', 'Darwin', 'Perth'].map((city) => `Australia/${city}`),
  BR: ['America/Sao_Paulo', 'America/Manaus'],
  CA: ['Halifax', 'Toronto', 'Winnipeg', 'Edmonton', 'Vancouver'].map((city) => `America/${city}`),
  CL: ['America/Santiago'],
  CN: ['Asia/Shanghai'],
  EC: ['America/Guayaquil'],
  ES: ['Europe/Madrid'],
  NZ: ['Pacific/Auckland'],
  PT: ['Europe/Lisbon'],
  RU: ['Europe/Moscow', 'Asia/Yekaterinburg', 'Asia/Novosibirsk'],
  TA: ['Atlantic/St_Helena'],
  UA: ['Europe/Kiev'],
  US: ['New_York', 'Chicago', 'Denver', 'Los_Angeles'].map((city) => `America/${city}`),
  XK: ['Europe/Belgrade'],
};

/** Node 20 and 22 have the property, and later versions the method. */
type ZonedLocale = Intl.Locale & { timeZones?: string[]; getTimeZones?(): string[] | undefined };

function allZonesOf(country: string): string[] {
  const locale: ZonedLocale = new Intl.Locale('und', { region: country });
  return locale.getTimeZones?.() ?? locale.timeZones ?? [];
}

export const zonesOf = (country: string): string[] => MAIN_ZONES[country] ?? allZonesOf(country);

/** Under any of its names: Intl lists Asia/Kolkata as Asia/Calcutta. */
export function isZoneOf(country: string, zone: string): boolean {
  const zones = allZonesOf(country);
  if (zones.includes(zone)) return true;
  if (!IANAZone.create(zone).isValid) return false;
  const { timeZone } = new Intl.DateTimeFormat('en', { timeZone: zone }).resolvedOptions();
  return zones.includes(timeZone);
}

/** From one opening to the next closing, in epoch milliseconds. */
export interface Period {
  opens: number;
  closes: number;
}

const ALWAYS: Period = { opens: -Infinity, closes: Infinity };
/** So many days on either side hold the period before and after any time of a UTC day, in every zone. */
const DAYS_AROUND = { daily: 3, weekly: 9 };

/** 1 January 1970 was a Thursday. */
const weekdayOf = (day: number): number => (((day + 3) % 7) + 7) % 7;

/** In order, with those that touch made one. */
function joined(periods: Period[]): Period[] {
  const all: Period[] = [];
  for (const period of periods.toSorted((a, b) => a.opens - b.opens)) {
    const last = all.at(-1);
    if (last && period.opens <= last.closes) last.closes = Math.max(last.closes, period.closes);
    else all.push({ ...period });
  }
  return all;
}

/** Two, if the clocks go back to a time before the opening, or from one after the closing. */
function periodsOn(day: number, zone: string, { from, to, days }: Opening): Period[] {
  if (days && !days.includes(weekdayOf(day))) return [];
  const opens = day * DAY_MS + from * MINUTE_MS;
  const closes = (to > from ? day : day + 1) * DAY_MS + to * MINUTE_MS;
  const { before, after, at } = clockChange(opens - DAY_MS, closes + DAY_MS, zone);
  const early = { opens: opens - before, closes: Math.min(closes - before, at) };
  const late = { opens: Math.max(opens - after, at), closes: closes - after };
  return [early, late].filter((period) => period.opens < period.closes);
}

function overlaps(some: Period[], others: Period[]): Period[] {
  return some
    .flatMap((one) =>
      others.map(({ opens, closes }) => ({
        opens: Math.max(one.opens, opens),
        closes: Math.min(one.closes, closes),
      })),
    )
    .filter(({ opens, closes }) => opens < closes);
}

/** The Sending Hours of a recipient, who may be in any of several zones. */
export class OpenHours {
  readonly #periodsByDay = new Map<number, Period[]>();
  #updated?: OpenHours;
  /** The zone for which this Node's data is too old. Of several, the westernmost, where the hours open last. */
  readonly oldZone?: string;

  constructor(
    private readonly hours: Hours,
    readonly zones: [string, ...string[]],
  ) {
    this.oldZone = zones.findLast(hasOldData);
  }

  /** The same hours as newer zone data has them. */
  get updated(): OpenHours {
    const [first, ...others] = this.zones;
    return (this.#updated ??= new OpenHours(this.hours, [updated(first), ...others.map(updated)]));
  }

  /** The zone in which days are counted, and times are shown. */
  get zone(): string {
    return this.zones[0];
  }

  /** The last period that opened by `time`, which may still be open, and the one after it. */
  around(time: number): { last: Period; next: Period } {
    if (isAlwaysOpen(this.hours)) return { last: ALWAYS, next: ALWAYS };
    const day = Math.floor(time / DAY_MS);
    const periods = cached(this.#periodsByDay, day, () => this.#periodsNear(day));
    const index = periods.findLastIndex(({ opens }) => opens <= time);
    const [last, next] = [periods[index], periods[index + 1]];
    if (last && (next || time < last.closes)) return { last, next: next ?? last };
    throw new InputError(
      HOURS_FIELD,
      `they are never open in all of ${this.zones.join(', ')} at once. Widen them, or set Recipient Time Zone.`,
    );
  }

  /** The first instant, from `time` on, at which the hours are open. */
  nextOpening(time: number): number {
    const { last, next } = this.around(time);
    return time < last.closes ? time : next.opens;
  }

  #periodsNear(day: number): Period[] {
    const reach = DAYS_AROUND[this.hours.some(({ days }) => days) ? 'weekly' : 'daily'];
    const days = Array.from({ length: 2 * reach + 1 }, (_, step) => day - reach + step);
    const inZone = (zone: string): Period[] =>
      joined(days.flatMap((one) => this.hours.flatMap((opening) => periodsOn(one, zone, opening))));
    return this.zones.map(inZone).reduce(overlaps);
  }
}
