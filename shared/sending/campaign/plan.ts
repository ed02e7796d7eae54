import { toError } from '../../errors';
import { scheduleFields } from '../../fields/campaigns';
import { type Row, rowOf } from '../../fields/define';
import { plural } from '../../input/values';
import type { Column } from '../../model/column';
import { idKey, withPlus } from '../../model/keys';
import { expectListOfPeople } from '../../model/list-kinds';
import { listsOf, type Place, reachOfRemoval } from '../../opt-outs/removal';
import type { RowContext } from '../../run/run-rows';
import { gapWarnings } from '../audience';
import { Gate } from '../gate';
import { listNumbers } from '../safeguards/rule';
import { warnIfMoved } from '../safeguards/sending-hours';
import { Send } from '../send';
import { readSendSettings } from '../settings';

export type ScheduleInput = Row<typeof scheduleFields>;

export interface Plan {
  gate: Gate;
  send: Send;
  /** The contacts that Remove Opted-Out Contacts deletes first, in each list that holds them. */
  removals: Place[];
}

/** Where a campaign's list and words come from. */
interface Source {
  listId: string;
  readWords(columns: Column[]): string;
  /** What the action has found wrong with the row. */
  fault?: Error;
}

export function describeRemoval({ send, removals }: Plan): string {
  const numbers = [...(send.toRemove ?? [])];
  return `${plural(numbers.length, 'contact')} who said no to texts from ${listsOf(removals).join(', ')}: ${listNumbers(numbers)}.`;
}

function nobodyToText(key?: string): string {
  const warning =
    'This list has no subscribed contact, so the campaign reaches nobody unless some are added before it starts.';
  return key ? `${warning} Sending it uses up its Send Once Key all the same.` : warning;
}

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
  const contacts = (await context.lookups.contacts(send.recipient)).all.filter(
    ({ phoneNumber, isUnsubscribed }) =>
      !isUnsubscribed && send.toRemove?.has(withPlus(phoneNumber)),
  );
  // A repeat deletes nobody, so nothing about the removal can be its fault.
  if ((await gate.withoutRepeats([send])).length === 0) return;
  plan.removals = await reachOfRemoval(context, contacts, scheduleFields.removeOptedOut.label);
}

/** Reads when a campaign is to go, and applies the safeguards. `send.obstacle` says if one stopped it. */
export async function planCampaign(
  context: RowContext,
  input: ScheduleInput,
  { listId, readWords, fault }: Source,
): Promise<Plan> {
  const { lookups, timeZone, row = 1, sentBefore = [] } = context;
  const list = await lookups.list(listId);
  expectListOfPeople(list.columns);
  const given: Record<string, unknown> = input;
  const options = rowOf(scheduleFields, ({ key }) => given[key]);
  const settings = readSendSettings(context, options, () => readWords(list.columns), fault);
  const send = new Send(row, idKey(listId), settings, row);
  send.count = list.contactCount - list.unsubscribedCount;
  send.warnings = settings.warnings;
  const gate = new Gate(context, sentBefore, 1, { whom: 'list' });
  const plan: Plan = { gate, send, removals: [] };

  await gate.admit([send]);
  if (!send.obstacle) await lookUnderRowNumber(plan);
  if (!send.obstacle && send.toRemove)
    await planRemovals(context, plan).catch((error: unknown) => send.hold(toError(error)));
  // It is no error, as a list may be filled between now and a Send At.
  if (send.count === 0) send.warn('empty', nobodyToText(settings.remembering.key));
  warnIfMoved(send, timeZone);
  // Only a preview has time to read a large list for this.
  if (context.dryRun && !settings.fault)
    send.warnings.push(...(await gapWarnings(context, listId, send.message)));
  if (context.dryRun && plan.removals.length > 0)
    send.warn('contacts_deleted', `Would delete ${describeRemoval(plan)}`);
  return plan;
}
