import { findingOf, InputError, SentlyPlusError, toError } from '../../errors';
import type { SafeguardRow } from '../../fields/campaigns';
import { plural } from '../../input/values';
import type { Memories } from '../../memory/memories';
import { cached } from '../../model/cache';
import type { Obstacle } from '../../run/ledger';
import type { Run } from '../../run/run';
import type { EarlierSend } from '../../run/run-rows';
import { audienceOf, type Person } from '../audience';
import { reusingLast } from '../reuse';
import type { Send } from '../send';

/** What a rule can ask. */
export interface RuleContext {
  run: Run;
  memories: Memories;
  /** What earlier tries or rows of this run sent, or may have. */
  sentBefore: EarlierSend[];
  /** Holds back those that an earlier run has sent, and gives the others. It records nothing. */
  withoutRepeats<S extends Send>(sends: S[]): Promise<S[]>;
}

/** Sees the whole run's sends in input order, and holds back or puts off some of them. */
export type Rule = (sends: Send[], context: RuleContext) => void | Promise<void>;

/** The sends that have an option set, each with its value. One whose value is unreadable has a fault. */
export function* withOption<T>(
  sends: Send[],
  read: (options: SafeguardRow) => T | undefined | false,
): Generator<[Send, T]> {
  const valueIn = reusingLast(read);
  for (const send of sends) {
    try {
      const value = valueIn(send.settings.options);
      if (value !== undefined && value !== false) yield [send, value];
    } catch (error) {
      send.refuse(error);
    }
  }
}

const NUMBERS_SHOWN = 100;

/** Undefined lets the person's text go. */
type Objection = Obstacle | undefined;

/** A safeguard that looks at each person. It is written for texts and campaigns alike. */
export interface PersonRule<Setting> {
  label: string;
  read(options: SafeguardRow): Setting | undefined | false;
  /** False spares a campaign from reading its list. */
  mayObject?(run: Run, setting: Setting): Promise<boolean>;
  /** Whether a campaign deletes those whom it would name, and then goes. */
  removes?(options: SafeguardRow): boolean;
  /** Equal settings are judged together. One objection for each person, in order. */
  judge(
    people: Person[],
    setting: Setting,
    context: RuleContext,
  ): Objection[] | Promise<Objection[]>;
  /** For a campaign: what holds for those whom it names, and the way on. */
  inCampaign(setting: Setting, first: Person): { who: string; wayOn: string };
}

export const listNumbers = (numbers: string[]): string =>
  numbers.slice(0, NUMBERS_SHOWN).join(', ') +
  (numbers.length > NUMBERS_SHOWN ? ` and ${numbers.length - NUMBERS_SHOWN} more` : '');

async function judgeCampaign<Setting>(
  rule: PersonRule<Setting>,
  campaign: Send,
  setting: Setting,
  context: RuleContext,
): Promise<void> {
  const { run } = context;
  if (rule.mayObject && !(await rule.mayObject(run, setting))) return;
  const { recipient, message, settings } = campaign;
  // A run's rows may all name one large list.
  const question = JSON.stringify([rule.label, recipient, message, setting]);
  const objected = await run.lookups.answer(question, async () => {
    const people = await audienceOf(run, recipient, message);
    const objections = await rule.judge(people, setting, context);
    return people.flatMap((person, index) =>
      objections[index] ? { person, why: objections[index] } : [],
    );
  });
  const left = objected.filter(({ person }) => !campaign.toRemove?.has(person.recipient));
  const numbers = left.map(({ person }) => person.recipient);
  if (!left[0]) return;
  // A fault in someone's row is no ground to delete them.
  const fault = rule.removes && left.find(({ why }) => why instanceof Error);
  if (!fault && rule.removes?.(settings.options)) {
    const unchecked = left.filter(({ why }) => !(why instanceof Error) && why.caveat);
    if (unchecked.length > 0) {
      // As a fault, it waits for the memory: a repeat would delete nobody anyway.
      campaign.fault = new SentlyPlusError(
        `Nobody was deleted and nothing was sent, as the step could not find out whether these people have subscribed again: ${listNumbers(unchecked.map(({ person }) => person.recipient))}. Run it again. If this goes on, remove them from the list on the SentlyPlus website, or use a list without them.`,
      );
      return;
    }
    campaign.toRemove = new Set(numbers);
    campaign.count -= numbers.length;
    return;
  }
  if (fault) throw fault.why;
  const { person, why } = left[0];
  const { who, wayOn } = rule.inCampaign(setting, person);
  throw new InputError(
    rule.label,
    `nothing was sent, as a campaign can't leave anyone out. ${wayOn} The list has ${plural(numbers.length, 'contact')} ${who}: ${listNumbers(numbers)}.`,
    (why instanceof Error ? findingOf(why) : why).code,
  );
}

const isText = (send: Send): send is Send & Person => send.phone !== undefined;

/** A text leaves a forbidden person out. A campaign can't, so it stops and names them. */
export function aboutPeople<Setting>(rule: PersonRule<Setting>): Rule {
  return async (sends, context) => {
    const groups = new Map<string, { setting: Setting; texts: (Send & Person)[] }>();
    const keyOf = reusingLast((setting: Setting) => JSON.stringify(setting));
    for (const [send, setting] of withOption(sends, rule.read)) {
      if (isText(send))
        cached(groups, keyOf(setting), () => ({ setting, texts: [] })).texts.push(send);
      else await judgeCampaign(rule, send, setting, context).catch((error) => send.refuse(error));
    }
    for (const { setting, texts } of groups.values()) {
      const objections = await Promise.resolve(rule.judge(texts, setting, context)).catch(
        (error: unknown) => texts.map(() => toError(error)),
      );
      for (const [index, objection] of objections.entries())
        if (objection instanceof Error) texts[index]?.refuse(objection);
        else if (objection) texts[index]?.hold(objection);
    }
  };
}
