// Places that gave up a change of their clocks in 2026. A Node with older zone data is an hour out there.

export interface ZoneChange {
  /** The first instant at which older data is wrong. */
  from: number;
  until?: number;
  /** A zone that shows the place's time from then on, in data of any age. */
  sameClock: string;
}

/** Each with all its names, and the release of the tz database that brought it. */
const CHANGES: [names: string, from: string, sameClock: string, until?: string][] = [
  // 2026b
  ['America/Vancouver Canada/Pacific', '2026-11-01T09:00Z', 'America/Whitehorse'],
  // 2026c
  ['America/Edmonton America/Yellowknife Canada/Mountain', '2026-11-01T08:00Z', 'America/Regina'],
  ['Africa/Casablanca Africa/El_Aaiun', '2026-09-20T01:00Z', 'Africa/Abidjan'],
  // 2026d
  ['America/Inuvik', '2026-11-01T08:00Z', 'America/Regina'],
  // 2026e
  ['America/Winnipeg America/Rainy_River Canada/Central', '2026-11-01T07:00Z', 'America/Atikokan'],
  // 2026f
  ['America/Havana Cuba', '2026-11-01T05:00Z', 'America/Puerto_Rico', '2027-11-07T05:00Z'],
];

const BY_NAME = new Map<string, ZoneChange>(
  CHANGES.flatMap(([names, from, sameClock, end]) => {
    const change = { from: Date.parse(from), until: end ? Date.parse(end) : undefined, sameClock };
    return names.split(' ').map((name) => [name.toLowerCase(), change]);
  }),
);

export const changeOf = (zone: string): ZoneChange | undefined => BY_NAME.get(zone.toLowerCase());

/** After a zone's name: that zone with its change, whatever this Node knows of it. */
export const UPDATED = ' (updated)';

/** The zone to ask Intl for, about an instant. */
export function zoneInForce(zone: string, time: number): string {
  if (!zone.endsWith(UPDATED)) return zone;
  const name = zone.slice(0, -UPDATED.length);
  const { from = Infinity, until = Infinity, sameClock = name } = changeOf(name) ?? {};
  return from <= time && time < until ? sameClock : name;
}
