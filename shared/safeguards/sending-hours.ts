import { InputError } from '../errors';
import { safeguardFields } from '../fields/safeguards';
import { type Hours, HOURS_FIELD } from '../input/hours';
import { delayUntil } from '../model/delay';
import { zonesOf } from './country-zones';
import { OpenHours } from './open-hours';
import { type Rule, type SafeguardRow, withOption, type World } from './rule';

export interface SendingHours {
  hours: Hours;
  /** The zone that the user named for the recipient. */
  zone?: string;
}

export function readSendingHours(row: SafeguardRow): SendingHours | undefined {
  const hours = safeguardFields.sendingHours.read(row);
  return hours && { hours, zone: safeguardFields.recipientTimeZone.read(row) };
}

/** The send time itself while the hours are open, else the next opening. Undefined means now. */
export function withinHours(
  sendAt: Date | undefined,
  hours: Hours,
  zones: string[],
  { now, timeZone }: Pick<World, 'now' | 'timeZone'>,
): Date | undefined {
  const wanted = sendAt?.getTime() ?? now;
  const [zone, ...others] = zones;
  if (!zone) {
    const problem = "the time zone is not known. Set the run's time zone, or Recipient Time Zone.";
    throw new InputError(HOURS_FIELD, problem);
  }
  const opening = new OpenHours(hours, [zone, ...others]).nextOpening(wanted);
  if (opening === wanted) return sendAt;
  delayUntil(new Date(opening), now, HOURS_FIELD, timeZone);
  return new Date(opening);
}

export const sendingHours: Rule = (texts, world) => {
  // Zone look-ups are slow, and most texts of a run share their answer.
  const known = new Map<string, Date | undefined>();
  for (const [text, { hours, zone }] of withOption(texts, world, readSendingHours)) {
    const { country } = text.phone;
    const question = `${zone ?? country} ${hours.from} ${hours.to} ${text.sendAt?.getTime()}`;
    try {
      if (!known.has(question)) {
        const zones = zone ? [zone] : country ? zonesOf(country) : [];
        known.set(question, withinHours(text.sendAt, hours, zones, world));
      }
      text.sendAt = known.get(question);
    } catch (error) {
      world.reject(text, error);
    }
  }
};
