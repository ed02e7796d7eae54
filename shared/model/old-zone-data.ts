// Whether this Node's zone data is too old for a time. Times still go by that data, as the host's own do.

import type { Doubt } from '../errors/findings';
import { firstInstantAt, wallClockAt } from './time';
import { changeOf, UPDATED } from './zone-changes';

/**
 * The zone as newer data has it, or the zone itself if this Node's data is new enough. n8n's scanner
 * forbids asking for the data's version. The probe is of a past day, which no later law can change.
 */
export function updated(zone: string): string {
  const change = changeOf(zone);
  if (!change) return zone;
  const { from, sameClock } = change;
  return wallClockAt(from, zone) === wallClockAt(from, sameClock) ? zone : zone + UPDATED;
}

export const hasOldData = (zone: string): boolean => updated(zone) !== zone;

/** Old data is still right for the part of the year in which it had the same offset. */
export const isHourOut = (zone: string, time: number): boolean =>
  hasOldData(zone) && wallClockAt(time, zone) !== wallClockAt(time, updated(zone));

/** When a zone's clocks really show what this Node has them show at `time`. */
export const trueInstant = (time: number, zone: string): number =>
  firstInstantAt(wallClockAt(time, zone), updated(zone));

/** For a refusal that old data may have caused. */
export const useSameClock = (zone: string): string =>
  `This server's time zone data is too old for ${zone}: use ${changeOf(zone)?.sameClock} in its place.`;

/** `mayBeRecipients`: the zone may be the one that Recipient Time Zone names, or that the number suggests. */
export function oldZoneDoubt(
  field: string,
  zone: string,
  { more = '', mayBeRecipients = false } = {},
): Doubt {
  const places = mayBeRecipients ? 'or as Recipient Time Zone' : 'or in the time itself';
  return {
    check: 'old_zone_data.time',
    field,
    message: `this may be an hour out, as ${zone} has new rules for its clocks and this server's time zone data is older. If the server is yours, update n8n and its Node. Or use ${changeOf(zone)?.sameClock}, which has the right time, in its place: as the zone of the workflow or Zap, ${places}.${more}`,
  };
}
