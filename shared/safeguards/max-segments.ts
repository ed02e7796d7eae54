import { InputError } from '../errors';
import { safeguardFields } from '../fields/safeguards';
import { measureText, type TextMeasure } from '../input/text-length';
import { plural } from '../input/values';
import { aboutPeople } from './about-people';

const { label, read } = safeguardFields.maxSegments;

function wayOn({ unicodeCharacters }: TextMeasure): string {
  const causes = unicodeCharacters.slice(0, 10).join(' ');
  const hint = causes && ` These characters cut a segment from 160 to 70 places: ${causes}`;
  return `Shorten the text, or raise the maximum.${hint}`;
}

export function segmentsRefusal(message: string, max: number): InputError | undefined {
  const measure = measureText(message);
  if (measure.segments <= max) return undefined;
  const problem = `this text takes ${plural(measure.segments, 'segment')}, and ${label} is ${max}.`;
  return new InputError('Message', `${problem} ${wayOn(measure)}`);
}

export const maxSegments = aboutPeople({
  label,
  read,
  judge(people, max) {
    // Measuring is slow, and most texts of a run have the same words.
    const messages = [...new Set(people.map(({ message }) => message))];
    const refusals = new Map(messages.map((message) => [message, segmentsRefusal(message, max)]));
    return people.map(({ message }) => refusals.get(message));
  },
  inCampaign: (max, { message }) => ({
    who: `whose text takes more than ${plural(max, 'segment')}`,
    wayOn: wayOn(measureText(message)),
  }),
});
