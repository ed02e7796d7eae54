import { InputError } from '../errors';
import { type Hours, HOURS_FIELD } from '../input/hours';
import { DAY_MS, firstInstantAt, MINUTE_MS } from '../model/time';

/** From one opening to the next closing, in epoch milliseconds. */
export interface Period {
  opens: number;
  closes: number;
}

const ALWAYS: Period = { opens: -Infinity, closes: Infinity };
/** Enough to hold the period before and after any time of a UTC day, in every zone. */
const DAYS_AROUND = [-3, -2, -1, 0, 1, 2, 3];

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

  constructor(
    private readonly hours: Hours,
    readonly zones: [string, ...string[]],
  ) {}

  /** The zone in which days are counted, and times are shown. */
  get zone(): string {
    return this.zones[0];
  }

  /** The last period that opened by `time`, which may still be open, and the one after it. */
  around(time: number): { last: Period; next: Period } {
    if (this.hours.to - this.hours.from === 24 * 60) return { last: ALWAYS, next: ALWAYS };
    const periods = this.#periodsNear(Math.floor(time / DAY_MS));
    const index = periods.findIndex(({ opens }) => opens > time);
    const [last, next] = [periods[index - 1], periods[index]];
    if (last && next) return { last, next };
    throw new InputError(
      HOURS_FIELD,
      `they are never open in all of ${this.zones.join(', ')} at once. Widen them, or set Recipient Time Zone.`,
    );
  }

  #periodsNear(day: number): Period[] {
    const periods =
      this.#periodsByDay.get(day) ??
      this.zones
        .map((zone) => DAYS_AROUND.map((step) => this.#periodOn(day + step, zone)))
        .reduce(overlaps);
    this.#periodsByDay.set(day, periods);
    return periods;
  }

  #periodOn(day: number, zone: string): Period {
    const { from, to } = this.hours;
    const closingDay = to > from ? day : day + 1;
    return {
      opens: firstInstantAt(day * DAY_MS + from * MINUTE_MS, zone),
      closes: firstInstantAt(closingDay * DAY_MS + to * MINUTE_MS, zone),
    };
  }
}
