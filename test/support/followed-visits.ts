import { DateTime } from 'luxon';
import { DAY, HOUR } from './simulated-host';

// A studio's visits and their follow-ups, judged by the manual's rules and the sandbox's record.

const AFTERS = [{ days: 0 }, { hours: 2 }, { days: 1 }, { days: 2 }, { days: 7 }];
const GO_ON = [undefined, '', 0, '0.00', 'no', false];
const STOPS = [1, '2027-03-12', 'yes'];

/** Each with the days, from Monday as 1, and the hours for which it is open. */
const HOURS = {
  '09:00-20:00': ({ hour }) => hour >= 9 && hour < 20,
  'Mon-Fri 09:00-18:00': ({ weekday, hour }) => weekday <= 5 && hour >= 9 && hour < 18,
  'Tue, Thu 10am-4pm; Sat 9am-12pm': ({ weekday, hour }) =>
    weekday === 6 ? hour >= 9 && hour < 12 : [2, 4].includes(weekday) && hour >= 10 && hour < 16,
};

export const inWords = (duration) => duration && Object.entries(duration)[0].reverse().join(' ');

function nextOpening(time, isOpen) {
  let opening = time;
  while (!isOpen(opening)) opening = opening.startOf('hour').plus({ hours: 1 });
  return opening;
}

export class FollowedVisits {
  visits = [];
  /** The runs that took place with credits. */
  runs = [];

  constructor(random, zone, numberOf) {
    Object.assign(this, { random, zone, numberOf });
  }

  at(time) {
    return DateTime.fromMillis(time, { zone: this.zone });
  }

  change(now) {
    const { oneIn, pick, below } = this.random;
    if (oneIn(70)) {
      const isAllDay = oneIn(4);
      // Some rows reach the sheet days late.
      const time = this.at(now - pick([0, 0, 0, 5 * HOUR, 4 * DAY])).startOf('minute');
      const start = isAllDay ? time.startOf('day') : time;
      const hours = pick(Object.keys(HOURS));
      const afters = AFTERS.filter((after) => oneIn(2) && !(isAllDay && after.hours));
      const texts = (afters.length > 0 ? afters : [AFTERS[2]]).map((after) => {
        const due = nextOpening(start.plus(after), HOURS[hours]);
        // One that is due in the last open hour can also go when the hours next open.
        const next = nextOpening(due.plus({ hours: 1 }).minus(1), HOURS[hours]);
        const isCutShort = next >= due.plus({ days: 3 });
        return { after, from: +due, until: +(isCutShort ? next : due).plus({ days: 3 }) };
      });
      const [id, to] = [`V-${this.visits.length}`, this.numberOf(below(30))];
      const stopWhen = pick(GO_ON);
      this.visits.push({
        id,
        to,
        start,
        isAllDay,
        hours,
        texts,
        stopWhen,
        since: now,
        stoppedAt: Infinity,
      });
    }
    const open = this.inSheet(now).filter(({ stoppedAt }) => stoppedAt > now);
    if (open.length > 0 && oneIn(200)) {
      const how = oneIn(3) ? { status: 'No-show' } : { stopWhen: pick(STOPS) };
      Object.assign(pick(open), how, { stoppedAt: now });
    }
  }

  inSheet(now) {
    return this.visits.filter(({ texts }) => now < texts.at(-1).until + HOUR);
  }

  rowsAt(now, run) {
    return this.inSheet(now).map(({ id, to, start, isAllDay, hours, texts, stopWhen, status }) => ({
      to,
      eventTime: isAllDay ? start.toISODate() : start.toISO(),
      followUps: texts.map(({ after }, index) => ({
        after: inWords(after),
        message: `${id} follow-up ${index}, wording ${run}`,
      })),
      ...{ stopWhen, bookingStatus: status ?? 'Completed', sendingHours: hours, bookingId: id },
    }));
  }

  /** Gives the broken promises, and how often each case came up. */
  judge(recorded) {
    const broken = [];
    const seen = { followedUp: 0, stopped: 0, waitedForADay: 0, passedOver: 0 };
    for (const { id, to, start, hours, texts, since, stoppedAt } of this.visits) {
      const isOpen = (time) => HOURS[hours](this.at(time));
      for (const [index, { after, from, until }] of texts.entries()) {
        const name = `${id} follow-up ${index},`;
        const got = recorded.filter(({ message }) => message.startsWith(name));
        const next = texts[index + 1]?.from ?? Infinity;
        const chance = this.runs.find(
          (now) =>
            now >= Math.max(from, since) && now < Math.min(until, next - HOUR) && isOpen(now),
        );
        const [text] = got;
        const faults = {
          twice: got.length > 1,
          'to another': text && text.to !== to,
          early: text?.sendAt < start.plus(after),
          late: text?.sendAt >= Math.min(until, next),
          'after a stop': text?.sendAt >= stoppedAt,
          'while closed': text && !isOpen(text.sendAt),
          'within an hour of the next': next - text?.sendAt < HOUR - 60_000,
          missed: chance < stoppedAt && !(text?.sendAt < chance + 5 * 60_000),
        };
        broken.push(...Object.keys(faults).flatMap((why) => (faults[why] ? `${name} ${why}` : [])));
        if (text) seen.followedUp++;
        if (text && from - start.plus(after) > DAY) seen.waitedForADay++;
        if (chance >= stoppedAt) seen.stopped++;
        if (!text && !chance && next < stoppedAt && next < this.runs.at(-1)) seen.passedOver++;
      }
    }
    return { broken, seen };
  }
}
