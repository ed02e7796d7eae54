import type { Crm, CrmRecord } from './crm';

/** The pretend CRM's table that the reminder example reads. */
export const CALENDAR = 'calendar';

const [CONFIRMED, CANCELLED] = ['Confirmed', 'Cancelled'];

const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;

/** A button beside a booking on the sandbox's page. */
export interface BookingClick {
  action: keyof typeof BOOKING_BUTTONS;
  booking: unknown;
}

const BOOKING_BUTTONS = {
  moveSoon: 'Move to 90 minutes from now',
  moveAway: 'Move to a week from now',
  cancelBooking: 'Cancel booking',
  confirmBooking: 'Confirm booking',
  removeBooking: 'Remove',
};

/** As a sheet in the example's time zone holds a time: "2027-01-15 18:30". */
export function inSydney(time: number): string {
  const timeZone = 'Australia/Sydney';
  const text = new Date(time).toLocaleString('sv-SE', { timeZone }).slice(0, 16);
  // People practise at any hour, and a bare 03:30 would be taken for a slip.
  return / 0[1-5]:/.test(text) ? `${text} ${timeZone}` : text;
}

/** None is due yet, so that the first reminder is one that the user brings about. */
export function addSampleBookings(crm: Crm, now = Date.now()): void {
  const hour = now - (now % HOUR_MS);
  for (const [id, name, mobile, days] of [
    ['B-1040', 'Sam', '0491 570 158', -7],
    ['B-1041', 'Priya', '0491 570 110', 2],
    ['B-1042', 'Tom', '0491 570 313', 3],
    ['B-1043', 'Mei', '0491 571 266', 42],
    ['B-1044', 'Omar', 'ask his sister', 3],
  ] as const) {
    crm.save(CALENDAR, {
      id,
      name,
      mobile,
      start: inSydney(hour + days * DAY_MS),
      status: CONFIRMED,
    });
  }
}

export const isBookingClick = (click: { action?: string }): click is BookingClick =>
  Object.hasOwn(BOOKING_BUTTONS, click.action ?? '');

/** False when the booking is gone. */
export function changeBooking(crm: Crm, { action, booking }: BookingClick): boolean {
  const record = crm.find(CALENDAR, booking);
  if (!record) return false;
  if (action === 'removeBooking') crm.remove(CALENDAR, record);
  else if (action === 'cancelBooking') record.status = CANCELLED;
  else if (action === 'confirmBooking') record.status = CONFIRMED;
  else record.start = inSydney(Date.now() + (action === 'moveSoon' ? 1.5 * HOUR_MS : 7 * DAY_MS));
  return true;
}

export function bookingButtons({ id, status }: CrmRecord): (BookingClick & { label: string })[] {
  const statusChange = status === CANCELLED ? 'confirmBooking' : 'cancelBooking';
  return (['moveSoon', 'moveAway', statusChange, 'removeBooking'] as const).map((action) => ({
    label: BOOKING_BUTTONS[action],
    action,
    booking: id,
  }));
}
