import type { Doubt } from '../../errors/findings';
import { HOURS_FIELD } from '../../input/hours';
import { EVENT_TIME, type EventTime } from '../../input/send-time';
import { ifReadable } from '../../input/values';
import { oldZoneDoubt } from '../../model/old-zone-data';
import type { OpenHours } from '../safeguards/open-hours';
import { dueTime, type DueTime } from './due-time';
import type { Series } from './series';
import type { Timing } from './slots';

/** The doubt about a text that newer zone data would time differently. One that is past either way has none. */
export function oldZoneDoubtAbout(
  { noun }: Series,
  { timing, hours, due }: { timing: Timing; hours: OpenHours; due: DueTime },
  now: number,
): Doubt | undefined {
  const { event } = timing;
  const misread = 'instant' in event ? event.oldZone : undefined;
  const rightFor = (meant: EventTime): DueTime | undefined =>
    ifReadable(() => dueTime({ ...timing, event: meant }, hours.updated, now));
  if (misread) {
    const { zone, instant } = misread;
    const chance = due.nextChance ?? rightFor(instant ? { instant } : event)?.nextChance;
    // A text's key holds its event's instant.
    const repeats = ` A ${noun} that has gone and is still due then goes once more.`;
    return chance === undefined ? undefined : oldZoneDoubt(EVENT_TIME, zone, { more: repeats });
  }
  if (!hours.oldZone) return undefined;
  const right = rightFor(event);
  const isSame =
    right?.nextChance === due.nextChance &&
    (due.nextChance === undefined || right?.dueAt === due.dueAt);
  return isSame ? undefined : oldZoneDoubt(HOURS_FIELD, hours.oldZone, { mayBeRecipients: true });
}
