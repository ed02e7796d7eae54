import { fields, outputs, sendFollowUps } from 'sentlyplus-core/hosted';
import { type Field, keyOf, toInputField } from '../common/fields';
import { createMany } from '../common/line-items';
import { gapFinder } from '../common/mappings';
import { sendLines } from './reminders';
import { expectResultsFit } from './sms';

const ROWS = { key: 'bookings', label: 'Rows' };

/** Zapier has no list of pairs, and each line needs its own words, so the pairs are numbered fields of a line. */
const PLACES = [1, 2, 3, 4, 5];

const { after, message } = fields.followUpParts;

const keyAt = (part: fields.Field, place: number): string =>
  place === 1 ? keyOf(part) : `${keyOf(part)}_${place}`;

const pairs = PLACES.flatMap((place) =>
  [after, message].map((part): Field => ({
    ...toInputField({ ...part, required: false, help: place === 1 ? part.help : undefined }),
    key: keyAt(part, place),
    label: place === 1 ? part.label : `${part.label} ${place}`,
  })),
);

export const sendFollowUpsStep = createMany({
  key: 'send_follow_ups',
  noun: 'Follow-Up',
  label: 'Send Follow-Ups',
  description:
    'Texts people after a visit, a due date or a sign-up, or on their birthday, once each. Run it on a schedule, with all your rows as line items.',
  form: fields.followUpForm,
  lineItems: {
    ...ROWS,
    fields: [
      'to',
      'eventTime',
      'stopWhen',
      'bookingStatus',
      'allDay',
      'bookingId',
      'reference',
      'recipientTimeZone',
    ],
    more: pairs,
    moreAfter: 'eventTime',
    mayBeEmpty: true,
  },
  replace: { followUps: [] },
  lockedBy: fields.followUpForm.sender,
  sample: outputs.sampleOf(outputs.reminderRun),
  async perform(run, given, { lines, bundle }) {
    const finders = PLACES.map((place) => gapFinder(bundle.inputDataRaw, keyAt(message, place)));
    const rows = given.map((row, index) => {
      const valueAt = (part: fields.Field, place: number): unknown =>
        lines[index]?.[keyAt(part, place)];
      const followUps = PLACES.map((place) => ({
        after: valueAt(after, place),
        message: finders[place - 1]?.(valueAt(message, place)),
      }));
      return { ...row, followUps };
    });
    // A result holds one of its row's texts.
    const lengthOf = (words: unknown): number => JSON.stringify(words ?? '').length;
    const longest = rows.map(({ to, reference, followUps }) => ({
      to,
      reference,
      message: followUps.map((one) => one.message).sort((a, b) => lengthOf(b) - lengthOf(a))[0],
    }));
    expectResultsFit(longest, ROWS.label);
    return sendLines(run, rows, sendFollowUps, fields.followUpForm.bookingsReadAt.label);
  },
});
