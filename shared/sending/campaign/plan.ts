import { toError } from '../../errors';
import type { OnDoubt } from '../../errors/findings';
import { scheduleFields } from '../../fields/campaigns';
import { pick, type Row, rowOf } from '../../fields/define';
import { sendFields } from '../../fields/send';
import { measureText } from '../../input/text-length';
import { expectEvaluated, failureIn, plural } from '../../input/values';
import { idKey } from '../../model/keys';
import { expectListOfPeople } from '../../model/list-kinds';
import { skipsOptedOut } from '../../opt-outs/held-back';
import { listsOf, type Place, reachOfRemoval } from '../../opt-outs/removal';
import type { personalText } from '../../outputs/sending';
import type { Output } from '../../outputs/shape';
import type { RowContext } from '../../run/run-rows';
import { audienceOf } from '../audience';
import { Gate } from '../gate';
import { listNumbers } from '../safeguards/rule';
import { warnIfMoved } from '../safeguards/sending-hours';
import { Send } from '../send';
import { readSendSettings, warnOfNoReplies, withPurpose } from '../settings';
import { oneAtATime } from './one-at-a-time';
import type { WordsReader } from './settings';

const OPTIONS = {
  ...scheduleFields,
  ...pick(sendFields, 'purpose', 'unsubscribeLink', 'replaceLookalikes'),
};

export interface ScheduleInput extends Row<typeof OPTIONS> {
  /** Set by a host: the names of the input's fields that are mapped into the message. */
  mappedFields?: readonly string[];
}

/** The context and the row as the campaign's purpose makes them. */
export function asCampaign<
  Input extends ScheduleInput & { listId?: unknown; campaignId?: unknown },
>(
  run: RowContext,
  given: Input,
  kind: 'campaign' | 'savedCampaign',
): { context: RowContext; input: Input } {
  // Without these, nothing tells whether the campaign would be a repeat.
  expectEvaluated([given.listId, given.campaignId]);
  const input = withPurpose(run, given, kind);
  const policy = run.policy.for(input);
  const movesToList = run.store !== undefined && policy.has('keepsCampaignsInList');
  const hasAutomaticList = run.hasAutomaticList || movesToList;
  return { context: { ...run, policy, hasAutomaticList }, input };
}

export interface Plan {
  gate: Gate;
  send: Send;
  /** The contacts that Remove Opted-Out Contacts deletes first, in each list that holds them. */
  removals: Place[];
  /** Compares it with the run's other campaigns, once all are planned. It may throw. */
  check(): void;
}

/** Where a campaign's list and words come from. */
interface Source {
  listId: string;
  readWords: WordsReader;
  /** Its name or ID, if the campaign has one yet. */
  sender?: string;
  /** What the action has found wrong with the row. */
  fault?: Error;
}

export function describeRemoval({ send, removals }: Plan): string {
  const numbers = [...(send.toRemove ?? [])];
  return `${plural(numbers.length, 'contact')} who said no to texts from ${listsOf(removals).join(', ')}: ${listNumbers(numbers)}.`;
}

type PersonalText = Output<typeof personalText>;

/** The text that each contact would get. */
export async function textsOf(context: RowContext, { send }: Plan): Promise<PersonalText[]> {
  const people = await audienceOf(context, send.recipient, send.message);
  return people.flatMap(({ recipient, contact: { customId, phoneNumber }, message }) =>
    send.toRemove?.has(recipient)
      ? []
      : { customId, phoneNumber, message, ...measureText(message) },
  );
}

function nobodyToText(key?: string): string {
  const warning =
    'This list has no subscribed contact, so the campaign reaches nobody unless some are added before it starts.';
  return key ? `${warning} Sending it uses up its Send Once Key all the same.` : warning;
}

const leftOut = (count: number): string =>
  `SentlyPlus leaves the ${plural(count, 'contact')} who unsubscribed in this list out of every campaign. If they need this text, use Send SMS.`;

/** Version 0.3 numbered a campaign's copies by their rows, and memories may still hold it so. */
async function lookUnderRowNumber({ gate, send }: Plan): Promise<void> {
  const { copy, row } = send;
  const { options, remembering } = send.settings;
  if (copy === row - 1 || !remembering.windowMs || !scheduleFields.allowDuplicates.read(options))
    return;
  const { reservation } = send;
  send.copy = row - 1;
  await gate.withoutRepeats([send]);
  Object.assign(send, { copy, reservation });
}

async function planRemovals(context: RowContext, plan: Plan): Promise<void> {
  const { gate, send } = plan;
  const people = await audienceOf(context, send.recipient, send.message);
  const contacts = people
    .filter(({ recipient }) => send.toRemove?.has(recipient))
    .map(({ contact }) => contact);
  // A repeat deletes nobody, so nothing about the removal can be its fault.
  if ((await gate.withoutRepeats([send])).length === 0) return;
  plan.removals = await reachOfRemoval(context, contacts, scheduleFields.removeOptedOut.label);
}

/** Reads when a campaign is to go, and applies the safeguards. `send.obstacle` says if one stopped it. */
export async function planCampaign(
  context: RowContext,
  input: ScheduleInput,
  { listId, readWords, sender, fault }: Source,
): Promise<Plan> {
  const { lookups, timeZone, row = 1, sentBefore = [] } = context;
  const list = await lookups.list(listId);
  expectListOfPeople(list.columns);
  const given: Record<string, unknown> = { ...input };
  const options = rowOf(OPTIONS, ({ key }) => given[key]);
  const words = (onDoubt: OnDoubt): string => readWords(list.columns, onDoubt);
  const settings = readSendSettings(
    context,
    options,
    words,
    failureIn(Object.values(given)) ?? fault,
  );
  if (sender) await warnOfNoReplies(context, settings, sender);
  const send = new Send(row, idKey(listId), settings, row);
  send.count = list.contactCount - list.unsubscribedCount;
  context.ifFails?.(settings.warnings);
  const gate = new Gate(context, sentBefore, 1);
  const check = await oneAtATime(context, send, list.columns, input.mappedFields);
  const plan: Plan = { gate, send, removals: [], check };

  await gate.admit([send]);
  if (!send.obstacle) await lookUnderRowNumber(plan);
  if (!send.obstacle && send.toRemove)
    await planRemovals(context, plan).catch((error: unknown) => send.hold(toError(error)));
  // It is no error, as a list may be filled between now and a Send At.
  if (send.count === 0) send.warn('empty', nobodyToText(settings.remembering.key));
  if (options.purpose && !settings.fault && !skipsOptedOut(options) && list.unsubscribedCount > 0)
    send.warn('opted_out', leftOut(list.unsubscribedCount));
  warnIfMoved(send, timeZone);
  if (context.dryRun && plan.removals.length > 0)
    send.warn('contacts_deleted', `Would delete ${describeRemoval(plan)}`);
  return plan;
}
