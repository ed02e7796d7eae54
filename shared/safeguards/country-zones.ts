import { IANAZone } from 'luxon';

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
