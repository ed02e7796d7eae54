import { DateTime, Info } from 'luxon';

function inZone(time: Date | number, zone = 'UTC'): DateTime {
  const known = Info.normalizeZone(zone).isValid ? zone : 'UTC';
  return DateTime.fromMillis(Number(time), { zone: known, locale: 'en-US' });
}

/** A time for people to read: "Fri 15 Jan 2027, 09:00 (Australia/Sydney)". With no zone, in UTC. */
export function showTime(time: Date | number, zone?: string): string {
  return inZone(time, zone).toFormat('ccc d LLL yyyy, HH:mm (z)');
}
