import { DateTime } from 'luxon';
import { findingOf, InputError, refusingAs, toError } from '../errors';
import type { Finding } from '../errors/findings';
import { reminderFields } from '../fields/reminders';
import { mergeTagsIn } from '../input/merge-tags';
import { TextWithGaps, withoutGaps } from '../input/gaps';
import { replaceLookalikes } from '../input/lookalikes';
import { doubtWords } from '../input/message';
import type { EventTime } from '../input/send-time';
import { isBlank, onlyValue, readScalar } from '../input/values';
import { cached } from '../model/cache';
import { DAY_MS, isZone, wallClockAt } from '../model/time';
import type { Run } from '../run/run';
import { type EventRow, readEvent } from './event';
import { isZoneOf } from './safeguards/open-hours';

const FIELD = reminderFields.message.label;

/** With the full stop that may follow, which "9:30 a.m." brings itself. */
const TAG = /\*\| *(date|time) *\|\*(\.?)/gi;
const TAG_LACKING_A_SIGN = /\*?\|(?:date|time)(?:\|\*|\*)|\*\|?(?:date|time)\|/i;

const DATE = { weekday: 'long', day: 'numeric', month: 'long' } as const;

export function hasTags(message: unknown): boolean {
  const text = onlyValue(withoutGaps(message));
  return typeof text === 'string' && text.search(TAG) >= 0;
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

  constructor(private readonly run: Run) {}

  /** A message of the row as this person is to read it. */
  fill(
    message: unknown,
    row: EventRow,
    event: EventTime,
    country: string | undefined,
  ): string | TextWithGaps {
    const text = refusingAs('bad_message', () => readScalar(withoutGaps(message), FIELD)).replace(
      TAG,
      (_tag, name: string, stop: string) => {
        const words = this.#wordsFor(name.toLowerCase(), row, event, country);
        return words.endsWith('.') ? words : words + stop;
      },
    );
    const other = mergeTagsIn(text)[0] ?? TAG_LACKING_A_SIGN.exec(text)?.[0];
    // Where such a text may go, the send warns of the tag.
    if (other)
      doubtWords(
        this.run.policy.for(row).weighing(),
        `the merge tag ${other} can't be filled. This step has *|Date|* and *|Time|*; map other values from an earlier step.`,
      );
    // A gap's place only matters in the greeting, which comes before any tag.
    return message instanceof TextWithGaps ? new TextWithGaps(text, message.gaps) : text;
  }

  /** A single text's row, with its tags filled if it has an Event Time. A fault takes the place of its message. */
  inText<R extends EventRow & { message: unknown }>(
    row: R,
    country: string | undefined,
    warn: (finding: Finding) => void,
  ): R {
    if (isBlank(row.eventTime) || !hasTags(row.message)) return row;
    try {
      return {
        ...row,
        message: this.fill(row.message, row, readEvent(row, this.run, warn), country),
      };
    } catch (error) {
      if (this.run.policy.for(row).refuses('bad_message.broken'))
        return { ...row, message: toError(error) };
      // An alert goes with its tags as they are.
      warn(findingOf(error));
      return row;
    }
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

    const theirZone = reminderFields.recipientTimeZone.read(row) ?? zone;
    const isOnOurClock =
      zone === this.run.timeZone &&
      cached(this.#isHome, country, () => country !== undefined && isZoneOf(country, zone)) &&
      wallClockAt(event.instant, theirZone) === wallClock;
    const time = customs.time(wallClock);
    return isOnOurClock ? time : `${time} ${customs.zoneName(event.instant, zone)}`;
  }
}
