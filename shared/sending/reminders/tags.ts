import { DateTime } from 'luxon';
import { InputError, refusingAs } from '../../errors';
import { reminderFields } from '../../fields/reminders';
import { mergeTagsIn } from '../../input/merge-tags';
import { doubtWords, replaceLookalikes } from '../../input/message';
import type { EventTime } from '../../input/send-time';
import { onlyValue, readScalar } from '../../input/values';
import { DAY_MS, isZone, wallClockAt } from '../../model/time';
import type { Run } from '../../run/run';
import { isZoneOf } from '../safeguards/open-hours';
import { cached, type DatedRow } from './row';

const FIELD = reminderFields.message.label;

/** With the full stop that may follow, which "9:30 a.m." brings itself. */
const TAG = /\*\| *(date|time) *\|\*(\.?)/gi;
const TAG_LACKING_A_SIGN = /\*?\|(?:date|time)(?:\|\*|\*)|\*\|?(?:date|time)\|/i;

const DATE = { weekday: 'long', day: 'numeric', month: 'long' } as const;

export function hasTags(message: unknown): boolean {
  const text = onlyValue(message);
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
  fill(message: unknown, row: DatedRow, event: EventTime, country: string | undefined): string {
    const text = refusingAs('bad_message', () => readScalar(message, FIELD)).replace(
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
    return text;
  }

  #wordsFor(name: string, row: DatedRow, event: EventTime, country?: string): string {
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
