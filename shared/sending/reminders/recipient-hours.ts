import { InputError } from '../../errors';
import { reminderFields } from '../../fields/reminders';
import { HOURS_FIELD } from '../../input/hours';
import { ifReadable } from '../../input/values';
import { readOnce } from '../reuse';
import { isZoneOf, OpenHours, zonesOf } from '../safeguards/open-hours';
import type { DatedRow } from './row';

type HoursRow = Pick<DatedRow, 'sendingHours' | 'recipientTimeZone'>;

/** Finds each recipient's hours. Zone look-ups are slow, and most rows of a run share their answer. */
export class RecipientHours {
  readonly #read = readOnce((sendingHours, recipientTimeZone, country) => {
    const zones = this.#zonesOf({ recipientTimeZone }, country as string | undefined);
    const open = new OpenHours(reminderFields.sendingHours.read({ sendingHours }), zones);
    // Hours that are never open are refused here, like any other fault of the row.
    open.around(this.now);
    return open;
  });

  constructor(
    private readonly workflowZone: string | undefined,
    private readonly now: number,
  ) {}

  of(row: HoursRow, country: string | undefined): OpenHours {
    return this.#read(row.sendingHours, row.recipientTimeZone, country);
  }

  /** For a row whose number or hours can't be read. They say when it is due, and so when it fails. */
  closestTo({ sendingHours, recipientTimeZone }: HoursRow): OpenHours {
    const home = this.workflowZone ?? 'UTC';
    const attempt = (row: HoursRow): OpenHours | undefined =>
      ifReadable(() => this.of(row, undefined));
    return (
      attempt({ sendingHours, recipientTimeZone }) ??
      attempt({ sendingHours, recipientTimeZone: home }) ??
      new OpenHours(reminderFields.sendingHours.read({}), [home])
    );
  }

  #zonesOf(row: HoursRow, country: string | undefined): [string, ...string[]] {
    const named = reminderFields.recipientTimeZone.read(row);
    if (named) return [named];
    // A workflow whose zone was never set is in New York, which says nothing of a number abroad.
    if (country && this.workflowZone && isZoneOf(country, this.workflowZone))
      return [this.workflowZone];
    const [first, ...others] = country ? zonesOf(country) : [];
    if (first) return [first, ...others];
    throw new InputError(
      HOURS_FIELD,
      "this number's time zone is not known. Set Recipient Time Zone.",
      'no_time_zone',
    );
  }
}
