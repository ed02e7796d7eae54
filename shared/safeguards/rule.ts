import type { Row } from '../fields/define';
import type { safeguardFields } from '../fields/safeguards';
import type { sendFields } from '../fields/send';
import type { PhoneFacts } from '../input/phone';

/** The safeguards of a send, and the options that bear on them, as a form delivers them. */
export type SafeguardRow = Row<
  typeof safeguardFields & Pick<typeof sendFields, 'unsubscribeLink' | 'separateJobs'>
>;

/** A text to one person that no rule has stopped yet. */
export interface Candidate {
  row: number;
  /** One object for neighbouring rows that differ only in their recipients. */
  options: SafeguardRow;
  phone: PhoneFacts;
  message: string;
  /** A rule may put it off. */
  sendAt?: Date;
  /** Why it can't go at the time that it asks for. */
  timeFault?: Error;
  /** How many copies of it the run sends before this one. */
  copy: number;
}

export interface SentText {
  row: number;
  phoneNumber: string;
  message: string;
  sendAt?: Date;
}

/** What a rule can ask and do. */
export interface World<Text extends Candidate = Candidate> {
  now: number;
  timeZone?: string;
  /** What earlier tries of this run sent, or may have sent. */
  sentBefore: SentText[];
  isUnsubscribedIn(listId: string, phoneNumber: string): Promise<boolean>;
  optedOutAmong(phoneNumbers: string[], rememberIn?: string): Promise<Set<string>>;
  /** Stops those that an earlier run has sent. `triedBefore` counts those of this same execution. */
  skipRepeats(texts: Text[]): Promise<{ free: Text[]; triedBefore: number }>;
  skip(text: Text, reason: string): void;
  reject(text: Text, error: unknown): void;
}

/** Sees the whole run's texts in input order, and stops or puts off some of them. */
export type Rule = (texts: Candidate[], world: World) => void | Promise<void>;

/** The texts that have an option set, each with its value. One whose value is unreadable is rejected. */
export function* withOption<T>(
  texts: Candidate[],
  world: World,
  read: (options: SafeguardRow) => T | undefined | false,
): Generator<[Candidate, T]> {
  let last: { options: SafeguardRow; value: ReturnType<typeof read> } | undefined;
  for (const text of texts) {
    try {
      if (last?.options !== text.options)
        last = { options: text.options, value: read(text.options) };
    } catch (error) {
      world.reject(text, error);
      continue;
    }
    if (last.value !== undefined && last.value !== false) yield [text, last.value];
  }
}
