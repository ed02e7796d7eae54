// The readers that programs call with no run, and so with a choice of rules of their own.

import type { OnDoubt } from './errors/findings';
import { readBookingsReadAt as readAt } from './fields/reminders';
import { splitRecipients as split } from './input/phone';
import { readSendTime as readTime, type SendTimeSettings } from './input/send-time';
import type { TimeSettings } from './input/send-time/read-time';
import { Policy, type RulesChoice } from './run/policy';

type Rules = RulesChoice & { policy?: Policy; warn?(warning: string): void };

const onDoubtOf = (rules: Rules): OnDoubt =>
  (rules.policy ?? new Policy(rules)).weighing(({ message }) => rules.warn?.(message));

/** The people in an array or a separated text, each still as it was typed. */
export const splitRecipients = (value: unknown, rules: Rules = {}): unknown[] =>
  split(value, onDoubtOf(rules));

/** The instant to send at; undefined means now. */
export const readSendTime = (
  value: unknown,
  settings: SendTimeSettings & Rules,
): Date | undefined => readTime(value, { ...settings, onDoubt: onDoubtOf(settings) });

/** In epoch milliseconds. */
export const readBookingsReadAt = (
  value: unknown,
  settings: TimeSettings & Rules,
  label?: string,
): number => readAt(value, { ...settings, onDoubt: onDoubtOf(settings) }, label);
