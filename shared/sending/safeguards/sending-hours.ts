import { InputError } from '../../errors';
import type { SafeguardRow } from '../../fields/campaigns';
import { safeguardFields } from '../../fields/safeguards';
import { type Hours, HOURS_FIELD, isAlwaysOpen } from '../../input/hours';
import { ifReadable } from '../../input/values';
import { cached } from '../../model/cache';
import { oldZoneDoubt } from '../../model/old-zone-data';
import { delayUntil, showTime } from '../../model/time';
import type { Run } from '../../run/run';
import type { Send } from '../send';
import { OpenHours, zonesOf } from './open-hours';
import { type Rule, withOption } from './rule';

function read(row: SafeguardRow): { hours: Hours; zone?: string } | undefined {
  const hours = safeguardFields.sendingHours.read(row);
  if (!hours || isAlwaysOpen(hours)) return undefined;
  return { hours, zone: safeguardFields.recipientTimeZone.read(row) };
}

/** For a send with no Recipient Time Zone. A campaign has no one country, so it goes by the run's clock. */
function usualZones({ phone }: Send, { timeZone, howToSetZone }: Run): [string, ...string[]] {
  if (!phone && timeZone) return [timeZone];
  const [zone, ...others] = phone?.country ? zonesOf(phone.country) : [];
  if (zone) return [zone, ...others];
  const fix = phone ? 'Set' : `${howToSetZone ?? "Set the run's time zone."} Or set`;
  throw new InputError(
    HOURS_FIELD,
    `the time zone is not known. ${fix} Recipient Time Zone.`,
    'no_time_zone',
  );
}

/** The send time itself while the hours are open, else the next opening. Undefined means now. */
function withinHours(
  sendAt: Date | undefined,
  hours: OpenHours,
  { now, timeZone }: Run,
): Date | undefined {
  const wanted = sendAt?.getTime() ?? now;
  const opening = hours.nextOpening(wanted);
  if (opening === wanted) return sendAt;
  delayUntil(new Date(opening), now, HOURS_FIELD, timeZone);
  return new Date(opening);
}

/** Only where newer data would give the text another time, and Send At has not said so already. */
function warnOfOldZone(send: Send, hours: OpenHours, { now }: Run): void {
  const { policy, warnings } = send.settings;
  if (!hours.oldZone || warnings.some(({ code }) => code === 'old_zone_data')) return;
  const wanted = send.sendAt?.getTime() ?? now;
  if (hours.nextOpening(wanted) === ifReadable(() => hours.updated.nextOpening(wanted))) return;
  const onDoubt = policy.weighing(({ code, message }) => send.warn(code, message));
  onDoubt(oldZoneDoubt(HOURS_FIELD, hours.oldZone, { mayBeRecipients: true }));
}

export const sendingHours: Rule = (sends, { run }) => {
  // Zone look-ups are slow, and most texts of a run share their answer.
  const known = new Map<string, OpenHours>();
  for (const [send, { hours, zone }] of withOption(sends, read)) {
    const question = `${zone ?? send.phone?.country} ${JSON.stringify(hours)}`;
    try {
      const make = (): OpenHours => new OpenHours(hours, zone ? [zone] : usualZones(send, run));
      const open = cached(known, question, make);
      warnOfOldZone(send, open, run);
      send.sendAt = withinHours(send.sendAt, open, run);
    } catch (error) {
      send.refuse(error);
    }
  }
};

export function warnIfMoved(send: Send, zone?: string): void {
  const [asked, moved] = [send.settings.sendAt, send.sendAt];
  if (!asked || !moved || asked === moved) return;
  send.warn(
    'scheduled',
    `Sending Hours moved this from ${showTime(asked, zone)} to ${showTime(moved, zone)}. Check that its words still fit.`,
  );
}
