import { FixedOffsetZone, IANAZone } from 'luxon';
import { InputError } from '../../errors';
import { instantsAt } from '../../model/time';
import { readName, show, toAscii } from '../values';
import { foldWord, glossary, once } from '../words';
import { WINDOWS_ZONES } from './windows-zone-table';
import { seasonOffsets, type ZoneMeaning, zonesNamed, zonesOfCity } from './zone-names';

const UTC =
  /^(?:utc|gmt|z|coordinated universal time|greenwich mean time|tzone:\/\/microsoft\/utc)$/i;
const OFFSET = /^(?:utc|gmt)? ?([+-]) ?(\d{1,2})(?::?([0-5]\d))?$/i;

/** The fixed zone of "UTC", "+08:00" or "GMT-5". */
export function fixedZone(text: string): string | undefined {
  if (UTC.test(text)) return 'UTC';
  const [, sign, hours, minutes = 0] = OFFSET.exec(text) ?? [];
  if (!sign || Number(hours) > 14) return undefined;
  return FixedOffsetZone.instance(Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes))).name;
}

/** UTC and a bare offset are nobody's clock. */
export const isPlace = (zone: string): boolean => /^(?!Etc\/)\w+\//i.test(zone);

const WHOLE_HOURS = /^UTC(?:-(?:\d|1[01])|\+\d+)?$/;
const PART_HOURS = /^UTC(?:-[239]:30|\+(?:[34569]|10):30|\+(?:5|8|12|13):45)$/;

/** Whether any place sets its clocks to an offset such as "-09:30". */
export function isOffsetInUse(offset: string): boolean {
  const zone = fixedZone(offset) ?? '';
  return WHOLE_HOURS.test(zone) || PART_HOURS.test(zone);
}

/** Every zone that a text could mean. */
export function zonesMeant(text: string, home?: string): ZoneMeaning[] {
  const fixed = fixedZone(text);
  if (fixed) return [{ zone: fixed }];
  // Only with a slash: Intl also takes IST and BST, each as just one of their zones.
  const name = text.replace(/ /g, '_');
  if (name.includes('/')) return IANAZone.create(name).isValid ? [{ zone: name }] : [];
  return /^[\p{L} .&'’-]+$/u.test(text) ? zonesNamed(text, home) : [];
}

/** The instants that a clock reading could mean in a zone. */
export function instantsIn(wallClock: number, { zone, season }: ZoneMeaning): number[] {
  const shown = instantsAt(wallClock, zone);
  if (!season) return shown;
  // "EST" in July is an hour off New York's clocks, and people mean either.
  const offset = seasonOffsets(zone)[season === 'summer' ? 1 : 0] ?? 0;
  const literal = wallClock - offset * 60_000;
  return shown.includes(literal) ? [literal] : [literal, ...shown];
}

/** An IANA or fixed-offset zone, by its name, offset, abbreviation or city. */
export function readTimeZone(value: unknown, field: string): string {
  const text = toAscii(readName(value, field));
  const meant = zonesMeant(text);
  const zones = (meant.length > 0 ? meant : zonesOfCity(text)).map(({ zone }) => zone);
  const clocks = zones.map((zone) => seasonOffsets(zone).join());
  const [zone, ...others] = zones.filter(
    (_zone, index) => clocks.indexOf(clocks[index] ?? '') === index,
  );
  if (zone && others.length === 0) return zone;
  const problem = zone ? `could be ${[zone, ...others].join(' or ')}` : 'is not a time zone';
  throw new InputError(field, `${show(value)} ${problem}. Write it like Asia/Singapore or +08:00.`);
}

const zones = once(() => glossary(Object.entries(WINDOWS_ZONES)));

/** To Outlook, "Pacific Standard Time" is the clock of Los Angeles all year, summer time included. */
export const windowsZone = (name: string): string | undefined => zones().get(foldWord(name))?.[0];
