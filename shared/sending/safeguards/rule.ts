import type { scheduleFields } from '../../fields/campaigns';
import type { Row } from '../../fields/define';
import type { safeguardFields } from '../../fields/safeguards';
import type { sendFields } from '../../fields/send';
import type { PhoneFacts } from '../../input/phone';
import type { Likeness } from './duplicates';

/** The safeguards of a send, and the options that bear on them, as a form delivers them. */
export type SafeguardRow = Row<
  typeof safeguardFields &
    Pick<typeof sendFields, 'unsubscribeLink' | 'separateJobs'> &
    Pick<typeof scheduleFields, 'removeOptedOut'>
>;

/** Someone who would get a text, and its words for them. */
export interface Person {
  recipient: string;
  phone: PhoneFacts;
  message: string;
}

/** A text to one person, or a campaign to a list, that no rule has stopped yet. */
export interface Candidate {
  row: number;
  /** One object for neighbouring rows that differ only in their recipients. */
  options: SafeguardRow;
  /** A phone number, or a list's ID. */
  recipient: string;
  /** A campaign has none. */
  phone?: PhoneFacts;
  /** How many people it would reach. */
  count: number;
  message: string;
  /** A rule may put it off. */
  sendAt?: Date;
  /** Why it can't go at the time that it asks for. */
  timeFault?: Error;
  /** How many copies of it the run sends before this one. */
  copy: number;
  /** The row of this run that it repeats, if it was skipped for that. */
  duplicateOf?: number;
  /** The numbers whose contacts a campaign deletes before it goes. */
  toRemove?: Set<string>;
}

export const isText = (send: Candidate): send is Candidate & Person => send.phone !== undefined;

export interface EarlierSend extends Likeness {
  row: number;
  /** What it counts for in this run's Max Recipients. */
  count: number;
}

export interface OptOutCheck {
  skipsOptedOut: boolean;
  /** The step's Remember In list, in which an earlier release may have stored opt-outs. */
  listId?: string;
}

/** An error means that nobody can tell. */
export type HeldBack = 'asked' | 'optedOut' | Error;

/** What a rule can ask and do. */
export interface World<Send extends Candidate = Candidate> {
  now: number;
  timeZone?: string;
  howToSetZone?: string;
  /** What earlier tries or rows of this run sent, or may have. */
  sentBefore: EarlierSend[];
  /** Those whom the service would text in a campaign. */
  peopleOf(campaign: Candidate): Promise<Person[]>;
  /** Answers a question once for the whole run, whose rows may all name one large list. */
  once<T>(question: string, answer: () => Promise<T>): Promise<T>;
  isUnsubscribedIn(listId: string, phoneNumber: string): Promise<boolean>;
  mayHoldBack(check: OptOutCheck): Promise<boolean>;
  heldBack(phoneNumbers: string[], check: OptOutCheck): Promise<Map<string, HeldBack>>;
  /** Stops those that an earlier run has sent. `triedBefore` counts those of this same execution. */
  skipRepeats(sends: Send[]): Promise<{ free: Send[]; triedBefore: number }>;
  skip(send: Send, reason: string): void;
  reject(send: Send, error: unknown): void;
}

/** Sees the whole run's sends in input order, and stops or puts off some of them. */
export type Rule = (sends: Candidate[], world: World) => void | Promise<void>;

/** The sends that have an option set, each with its value. One whose value is unreadable is rejected. */
export function* withOption<T>(
  sends: Candidate[],
  world: World,
  read: (options: SafeguardRow) => T | undefined | false,
): Generator<[Candidate, T]> {
  let last: { options: SafeguardRow; value: ReturnType<typeof read> } | undefined;
  for (const send of sends) {
    try {
      if (last?.options !== send.options)
        last = { options: send.options, value: read(send.options) };
    } catch (error) {
      world.reject(send, error);
      continue;
    }
    if (last.value !== undefined && last.value !== false) yield [send, last.value];
  }
}
