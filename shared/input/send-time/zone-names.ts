import { DateTime, IANAZone } from 'luxon';
import { cached } from '../../model/cache';
import { changeOf } from '../../model/zone-changes';
import { foldWord, glossary, once } from '../words';

/** A place's clock. "EST" and "Eastern Daylight Time" also say which half of its year is meant. */
export interface ZoneMeaning {
  zone: string;
  season?: 'standard' | 'summer';
}

/**
 * For the whole year, standard time and summer time. Intl knows few abbreviations in any one
 * language, and not that IST or CST is several zones.
 */
const ABBREVIATIONS: Record<string, string> = {
  'America/New_York': 'ET EST EDT',
  'America/Chicago': 'CT CST CDT',
  'America/Denver': 'MT MST MDT',
  'America/Phoenix': '- MST',
  'America/Los_Angeles': 'PT PST PDT',
  'America/Anchorage': 'AKT AKST AKDT',
  'Pacific/Honolulu': '- HST',
  'America/Halifax': '- AST ADT',
  'America/St_Johns': '- NST NDT',
  'America/Sao_Paulo': '- BRT',
  'America/Argentina/Buenos_Aires': '- ART',
  'America/Bogota': '- COT',
  'Europe/London': '- - BST',
  'Europe/Dublin': '- - IST',
  'Europe/Lisbon': '- WET WEST',
  'Europe/Paris': '- CET CEST',
  'Europe/Berlin': '- MEZ MESZ',
  'Europe/Athens': '- EET EEST',
  'Europe/Istanbul': '- TRT',
  'Europe/Moscow': '- MSK',
  'Africa/Lagos': '- WAT',
  'Africa/Maputo': '- CAT',
  'Africa/Nairobi': '- EAT',
  'Africa/Johannesburg': '- SAST',
  'Asia/Jerusalem': '- IST IDT',
  'Asia/Riyadh': '- AST',
  'Asia/Dubai': '- GST',
  'Atlantic/South_Georgia': '- GST',
  'Asia/Karachi': '- PKT',
  'Asia/Kolkata': '- IST',
  'Asia/Kathmandu': '- NPT',
  'Asia/Dhaka': '- BST',
  'Asia/Bangkok': '- ICT',
  'Asia/Jakarta': '- WIB',
  'Asia/Makassar': '- WITA',
  'Asia/Jayapura': '- WIT',
  'Asia/Singapore': '- SGT',
  'Asia/Kuala_Lumpur': '- MYT',
  'Asia/Manila': '- PHT',
  'Asia/Hong_Kong': '- HKT',
  'Asia/Shanghai': '- CST',
  'Asia/Seoul': '- KST',
  'Asia/Tokyo': '- JST',
  'Australia/Perth': '- AWST',
  'Australia/Darwin': '- ACST',
  'Australia/Adelaide': '- ACST ACDT',
  'Australia/Brisbane': '- AEST',
  'Australia/Sydney': 'AET AEST AEDT',
  'Pacific/Auckland': 'NZT NZST NZDT',
};

/** North America's abbreviations, where people use them for their own clock too. */
const ALSO_AT_HOME: Record<string, RegExp> = {
  pst: /^Asia\/(Manila|Karachi)$/,
  mst: /^Asia\/(Kuala_Lumpur|Kuching)$/,
};

const SEASONS = [undefined, 'standard', 'summer'] as const;

const abbreviations = once(() =>
  glossary<ZoneMeaning>(
    Object.entries(ABBREVIATIONS).flatMap(([zone, names]) =>
      names.split(' ').map((name, index) => [name, { zone, season: SEASONS[index] }] as const),
    ),
  ),
);

/** Any year with today's rules would do. */
const MIDWINTER_AND_MIDSUMMER = [Date.UTC(2026, 0, 15), Date.UTC(2026, 6, 15)];

/** A zone's offsets in minutes: standard time, then summer time. */
export const seasonOffsets = (zone: string): number[] =>
  MIDWINTER_AND_MIDSUMMER.map((time) => DateTime.fromMillis(time, { zone }).offset).sort(
    (a, b) => a - b,
  );

/** The best known first. */
const allZones = (): string[] => [
  ...new Set([...Object.keys(ABBREVIATIONS), ...Intl.supportedValuesOf('timeZone')]),
];

/** "Eastern Standard Time", and "Eastern Time" for the places that change their clocks. */
const longNames = once(() => {
  const named = allZones().flatMap((zone) => {
    const format = new Intl.DateTimeFormat('en', { timeZone: zone, timeZoneName: 'long' });
    const names = new Set(
      MIDWINTER_AND_MIDSUMMER.map((time) => format.formatToParts(time).at(-1)?.value ?? ''),
    );
    return [...names]
      .filter((name) => !/\d/.test(name))
      .map((name) => ({ name, zone, changes: names.size > 1 }));
  });
  const seasonal = named.map(({ name, zone }): [string, ZoneMeaning] => [
    name,
    { zone, season: /Daylight|Summer|Irish/.test(name) ? 'summer' : 'standard' },
  ]);
  const allYear = (changes: boolean): [string, ZoneMeaning][] =>
    named
      .filter((entry) => entry.changes === changes)
      .map(({ name, zone }) => [name.replace(/ (Standard|Daylight|Summer)/, ''), { zone }]);
  return [allYear(true), seasonal, allYear(false)].map((entries) => glossary(entries));
});

const cities = once(() => glossary(allZones().map((zone) => [zone.replace(/.*\//, ''), zone])));

export const isAbbreviation = (word: string): boolean => abbreviations().has(foldWord(word));

/** An abbreviation that is also an everyday word, and is not in capitals. */
export const mayBeWord = (name: string): boolean =>
  name !== name.toUpperCase() && /^(?:art|cat|cot|eat|west|wet|wit|est\.)$/i.test(name);

/** Intl knows the abbreviations of North America and Australia, and Kolkata only as Calcutta. */
function sharesNames(home: string, zone: string): boolean {
  const [own, other] = [home, zone].map((timeZone) => {
    const formats = ['en-US', 'en-AU'].map(
      (locale) => new Intl.DateTimeFormat(locale, { timeZone, timeZoneName: 'short' }),
    );
    const names = formats.map(
      (format) => format.formatToParts(MIDWINTER_AND_MIDSUMMER[0]).at(-1)?.value,
    );
    return (
      names.find((name) => !/\d|GMT|UTC/.test(name ?? '0')) ??
      formats[0]?.resolvedOptions().timeZone
    );
  });
  return own === other;
}

/** Vancouver had Pacific Time in 2026, and has since left the clock of the others that have it. */
function withoutLeavers(zones: ZoneMeaning[]): ZoneMeaning[] {
  const others = zones.filter(({ zone }) => !changeOf(zone));
  return others.length > 0 ? others : zones;
}

const atHome = new Map<string, boolean>();

/** What an abbreviation or an English name could mean. One that their own zone `home` uses means that. */
export function zonesNamed(name: string, home = ''): ZoneMeaning[] {
  const word = foldWord(name);
  const long = (): ZoneMeaning[] | undefined =>
    word.endsWith('time')
      ? longNames()
          .find((names) => names.has(word))
          ?.get(word)
      : undefined;
  const meant = abbreviations().get(word) ?? withoutLeavers(long() ?? []);
  if (ALSO_AT_HOME[word]?.test(home)) return [...meant, { zone: home }];
  const isHome = ({ zone }: ZoneMeaning): boolean =>
    cached(
      atHome,
      `${home} ${zone}`,
      () => IANAZone.create(home).isValid && sharesNames(home, zone),
    );
  const own = home ? meant.find(isHome) : undefined;
  return own ? [{ ...own, zone: home }] : meant;
}

export const zonesOfCity = (name: string): ZoneMeaning[] =>
  (cities().get(foldWord(name)) ?? []).map((zone) => ({ zone }));
