import { DateTime } from 'luxon';
import { findingOf, InputError, refusingAs, toError } from '../errors';
import type { Doubt, Finding } from '../errors/findings';
import { reminderFields } from '../fields/reminders';
import { mergeTagsIn } from '../input/merge-tags';
import { TextWithGaps, withoutGaps } from '../input/gaps';
import { replaceLookalikes } from '../input/lookalikes';
import { doubtWords } from '../input/message';
import { EVENT_TIME, type EventTime } from '../input/send-time';
import { ifReadable, isBlank, onlyValue, readName, readScalar } from '../input/values';
import { cached } from '../model/cache';
import { isHourOut, oldZoneDoubt, updated } from '../model/old-zone-data';
import { DAY_MS, isZone, wallClockAt } from '../model/time';
import type { Run } from '../run/run';
import { type EventRow, readEvent } from './event';
import { isZoneOf } from './safeguards/open-hours';

const FIELD = reminderFields.message.label;

/** With the full stop that may follow, which "9:30 a.m." brings itself. */
const TAG = /\*\| *(date|time) *\|\*(\.?)/gi;
const TAG_LACKING_A_SIGN = /\*?\|(?:date|time)(?:\|\*|\*)|\*\|?(?:date|time)\|/i;

const NEARLY_A_YEAR_MS = 300 * DAY_MS;

const DATE = { weekday: 'long', day: 'numeric', month: 'long' } as const;

export function hasTags(message: unknown): boolean {
  const text = onlyValue(withoutGaps(message));
  return typeof text === 'string' && text.search(TAG) >= 0;
}

const hasTimeTag = (message: unknown): boolean => /\*\| *time/i.test(String(withoutGaps(message)));

function replaceTags(message: unknown, wordsFor: (name: string) => string): string | TextWithGaps {
  const text = refusingAs('bad_message', () => readScalar(withoutGaps(message), FIELD)).replace(
    TAG,
    (_tag, name: string, stop: string) => {
      const words = wordsFor(name.toLowerCase());
      return words.endsWith('.') ? words : words + stop;
    },
  );
  // A gap's place only matters in the greeting, which comes before any tag.
  return message instanceof TextWithGaps ? new TextWithGaps(text, message.gaps) : text;
}

/** The zone on whose clock the tags are written: the run's, unless the event's own place shows another time. */
export function zoneForTags({ timeZone, howToSetZone }: Run, event: EventTime): string {
  if ('instant' in event && event.place) {
    const { instant, place } = event;
    if (!timeZone || wallClockAt(instant, place) !== wallClockAt(instant, timeZone)) return place;
  }
  if (timeZone && isZone(timeZone)) return timeZone;
  const fix = howToSetZone ?? "Set the Zap's time zone, or pass timeZone in a script.";
  throw new InputError(FIELD, `*|Date|* and *|Time|* need a time zone. ${fix}`, 'no_time_zone');
}

function isMonthFirst(locale: string): boolean {
  const parts = new Intl.DateTimeFormat(locale, DATE).formatToParts(0).map(({ type }) => type);
  return parts.indexOf('month') < parts.indexOf('day');
}

/** How a country writes dates and times in a language. Intl's narrow spaces are not in GSM-7. */
class Customs {
  readonly #locale: string;
  readonly #date: Intl.DateTimeFormat;
  readonly #time: Intl.DateTimeFormat;
  readonly #written = new Map<string, string>();

  constructor(language: string, country = 'GB') {
    const wanted = new Intl.Locale(language, {
      region: new Intl.Locale(language).region ?? country,
    });
    const isKnown = new Intl.DateTimeFormat(wanted).resolvedOptions().locale !== wanted.language;
    // Intl's English for a country that it has none for is American, whatever is usual there.
    const own = new Intl.Locale('und', { region: country }).maximize().toString();
    const english = !isKnown && wanted.language === 'en' && (isMonthFirst(own) ? 'en-US' : 'en-GB');
    const { hourCycle } = new Intl.DateTimeFormat(isKnown ? wanted : own, {
      hour: 'numeric',
    }).resolvedOptions();
    const plain = { timeZone: 'UTC', calendar: 'gregory' };
    this.#locale = english || wanted.toString();
    this.#date = new Intl.DateTimeFormat(this.#locale, { ...plain, ...DATE });
    this.#time = new Intl.DateTimeFormat(this.#locale, { ...plain, timeStyle: 'short', hourCycle });
  }

  date(wallClock: number): string {
    return this.#write(`day ${Math.floor(wallClock / DAY_MS)}`, () => this.#date.format(wallClock));
  }

  time(wallClock: number): string {
    return this.#write(`time ${wallClock % DAY_MS}`, () => this.#time.format(wallClock));
  }

  zoneName(instant: number, zone: string): string {
    return this.#write(
      `${zone} ${wallClockAt(instant, zone) - instant}`,
      () => DateTime.fromMillis(instant, { zone, locale: this.#locale }).offsetNameShort ?? zone,
    );
  }

  #write(key: string, format: () => string): string {
    return cached(this.#written, key, () => replaceLookalikes(format()));
  }
}

/** Fills `*|Date|*` and `*|Time|*`. Intl is slow to set up, and most rows of a run share their country. */
export class Tags {
  readonly #customs = new Map<string, Customs>();
  readonly #isHome = new Map<string | undefined, boolean>();
  readonly #zones = new Map<unknown, string | undefined>();

  constructor(private readonly run: Run) {}

  /** A message of the row as this person is to read it. */
  fill(
    message: unknown,
    row: EventRow,
    event: EventTime,
    country: string | undefined,
  ): string | TextWithGaps {
    const filled = replaceTags(message, (name) => this.#wordsFor(name, row, event, country));
    const text = String(withoutGaps(filled));
    const other = mergeTagsIn(text)[0] ?? TAG_LACKING_A_SIGN.exec(text)?.[0];
    // Where such a text may go, the send warns of the tag.
    if (other)
      doubtWords(
        this.run.policy.for(row).weighing(),
        `the merge tag ${other} can't be filled. This step has *|Date|* and *|Time|*; map other values from an earlier step.`,
      );
    return filled;
  }

  /** A single text's row, with its tags filled if it has an Event Time. A fault takes the place of its message. */
  inText<R extends EventRow & { message: unknown }>(
    row: R,
    country: string | undefined,
    warn: (finding: Finding) => void,
  ): R {
    if (isBlank(row.eventTime) || !hasTags(row.message)) return row;
    const policy = this.run.policy.for(row);
    const onDoubt = policy.weighing(warn);
    try {
      const event = readEvent(row, this.run, warn);
      const message = this.fill(row.message, row, event, country);
      const old = this.oldZoneDoubt(row.message, row, event, country);
      if (old) onDoubt(old);
      const doubt = this.#doubtAbout(event, row.message);
      if (doubt) onDoubt({ check: 'bad_time.odd', field: EVENT_TIME, message: doubt });
      return { ...row, message };
    } catch (error) {
      if (policy.refuses('bad_message.broken')) return { ...row, message: toError(error) };
      warn(findingOf(error));
      // An alert goes, with the time as it was given in its first tag.
      const given = [ifReadable(() => readName(row.eventTime, EVENT_TIME))];
      return { ...row, message: replaceTags(row.message, () => given.pop() ?? '?') };
    }
  }

  /** The doubt about tags that newer zone data would fill differently. */
  oldZoneDoubt(
    message: unknown,
    row: EventRow,
    event: EventTime,
    country: string | undefined,
  ): Doubt | undefined {
    if ('day' in event || !hasTags(message)) return undefined;
    const { instant, place, oldZone } = event;
    const zone = place ?? this.run.timeZone ?? 'UTC';
    const theirZone = ifReadable(() => this.#zoneOf(row)) ?? zone;
    const old = [zone, theirZone].find((one) => isHourOut(one, instant));
    if (!old) return undefined;
    const truly = (one: string): number => wallClockAt(oldZone?.instant ?? instant, updated(one));
    const shown = wallClockAt(instant, zone);
    const isOut = hasTimeTag(message)
      ? shown !== truly(zone) ||
        // The zone's name after the time is missing, or is that of an offset which is gone.
        (this.#isOnOurClock(row, instant, zone, country)
          ? truly(theirZone) !== shown
          : old === zone)
      : Math.floor(shown / DAY_MS) !== Math.floor(truly(zone) / DAY_MS);
    return isOut ? oldZoneDoubt(EVENT_TIME, old, { mayBeRecipients: old !== zone }) : undefined;
  }

  /** A reminder with such a time would not be due. A single text goes at once. */
  #doubtAbout(event: EventTime, message: unknown): string | undefined {
    const wallClock =
      'day' in event ? event.day : wallClockAt(event.instant, zoneForTags(this.run, event));
    if (Math.abs(wallClock - this.run.now) > NEARLY_A_YEAR_MS)
      return `this is in ${new Date(wallClock).getUTCFullYear()}, and the text shows no year. Check it.`;
    return wallClock % DAY_MS === 0 && hasTimeTag(message)
      ? 'this is midnight, which may stand for a date alone. If so, leave *|Time|* out.'
      : undefined;
  }

  #wordsFor(name: string, row: EventRow, event: EventTime, country?: string): string {
    const language = reminderFields.language.read(row) ?? 'en';
    const key = `${language} ${country}`;
    const customs = cached(this.#customs, key, () => new Customs(language, country));
    if ('day' in event) {
      if (name === 'date') return customs.date(event.day);
      throw new InputError(
        FIELD,
        "*|Time|* has nothing to show, as Event Time is a date alone. Fill in the booking's time, or leave the tag out.",
        'bad_message',
      );
    }
    const zone = zoneForTags(this.run, event);
    const wallClock = wallClockAt(event.instant, zone);
    if (name === 'date') return customs.date(wallClock);

    const time = customs.time(wallClock);
    return this.#isOnOurClock(row, event.instant, zone, country)
      ? time
      : `${time} ${customs.zoneName(event.instant, zone)}`;
  }

  #zoneOf(row: EventRow): string | undefined {
    const { read } = reminderFields.recipientTimeZone;
    return cached(this.#zones, row.recipientTimeZone, () => read(row));
  }

  #isOnOurClock(row: EventRow, instant: number, zone: string, country?: string): boolean {
    const theirZone = this.#zoneOf(row) ?? zone;
    return (
      zone === this.run.timeZone &&
      cached(this.#isHome, country, () => country !== undefined && isZoneOf(country, zone)) &&
      wallClockAt(instant, theirZone) === wallClockAt(instant, zone)
    );
  }
}
