import { InputError } from '../../errors';
import { plural } from '../../input/values';
import {
  type Candidate,
  isText,
  type Person,
  type Rule,
  type SafeguardRow,
  withOption,
  type World,
} from './rule';

const NUMBERS_SHOWN = 100;

/** Why someone gets no text: a reason to skip them, or a fault of their row. */
export type Objection = string | Error | undefined;

/** A safeguard that looks at each person. It is written for texts and campaigns alike. */
export interface PersonRule<Setting> {
  label: string;
  read(options: SafeguardRow): Setting | undefined | false;
  /** False spares a campaign from reading its list. */
  mayObject?(setting: Setting, world: World): Promise<boolean>;
  /** Whether a campaign deletes those whom it would name, and then goes. */
  removes?(options: SafeguardRow): boolean;
  /** Equal settings are judged together. One objection for each person, in order. */
  judge(people: Person[], setting: Setting, world: World): Objection[] | Promise<Objection[]>;
  /** For a campaign: what holds for those whom it names, and the way on. */
  inCampaign(setting: Setting, first: Person): { who: string; wayOn: string };
}

export const listNumbers = (people: Pick<Person, 'recipient'>[]): string =>
  people
    .slice(0, NUMBERS_SHOWN)
    .map(({ recipient }) => recipient)
    .join(', ') +
  (people.length > NUMBERS_SHOWN ? ` and ${people.length - NUMBERS_SHOWN} more` : '');

async function judgeCampaign<Setting>(
  rule: PersonRule<Setting>,
  campaign: Candidate,
  setting: Setting,
  world: World,
): Promise<void> {
  if (rule.mayObject && !(await rule.mayObject(setting, world))) return;
  const question = JSON.stringify([rule.label, campaign.recipient, campaign.message, setting]);
  const objected = await world.once(question, async () => {
    const people = await world.peopleOf(campaign);
    const objections = await rule.judge(people, setting, world);
    return people.flatMap((person, index) =>
      objections[index] ? { person, why: objections[index] } : [],
    );
  });
  const left = objected.filter(({ person }) => !campaign.toRemove?.has(person.recipient));
  const named = left.map(({ person }) => person);
  if (!named[0]) return;
  // A fault in someone's row is no ground to delete them.
  const fault = rule.removes && left.find(({ why }) => why instanceof Error);
  if (!fault && rule.removes?.(campaign.options)) {
    campaign.toRemove = new Set(named.map(({ recipient }) => recipient));
    campaign.count -= named.length;
    return;
  }
  // A campaign that was sent is a repeat, whoever is in its list by now.
  if ((await world.skipRepeats([campaign])).free.length === 0) return;
  if (fault) throw fault.why;
  const { who, wayOn } = rule.inCampaign(setting, named[0]);
  throw new InputError(
    rule.label,
    `nothing was sent, as a campaign can't leave anyone out. ${wayOn} The list has ${plural(named.length, 'contact')} ${who}: ${listNumbers(named)}.`,
  );
}

async function judgeTexts<Setting>(
  rule: PersonRule<Setting>,
  texts: (Candidate & Person)[],
  setting: Setting,
  world: World,
): Promise<void> {
  const objections = await rule.judge(texts, setting, world);
  for (const [index, text] of texts.entries()) {
    const objection = objections[index];
    if (typeof objection === 'string') world.skip(text, objection);
    else if (objection) world.reject(text, objection);
  }
}

/** A text leaves a forbidden person out. A campaign can't, so it stops and names them. */
export function aboutPeople<Setting>(rule: PersonRule<Setting>): Rule {
  return async (sends, world) => {
    const rejectAll = (some: Candidate[]) => (error: unknown) => {
      for (const send of some) world.reject(send, error);
    };
    const groups = new Map<string, { setting: Setting; texts: (Candidate & Person)[] }>();
    let last: { setting: Setting; key: string } | undefined;
    for (const [send, setting] of withOption(sends, world, rule.read)) {
      if (!isText(send)) {
        await judgeCampaign(rule, send, setting, world).catch(rejectAll([send]));
        continue;
      }
      if (last?.setting !== setting) last = { setting, key: JSON.stringify(setting) };
      if (!groups.get(last.key)?.texts.push(send)) groups.set(last.key, { setting, texts: [send] });
    }
    for (const { setting, texts } of groups.values())
      await judgeTexts(rule, texts, setting, world).catch(rejectAll(texts));
  };
}
