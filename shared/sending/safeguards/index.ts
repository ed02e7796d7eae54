import { InputError } from '../../errors';
import { waysOut } from '../../errors/ways-out';
import { safeguardFields } from '../../fields/safeguards';
import { duplicates } from './duplicates';
import { allowedCountries, maxSegments, mobileOnly } from './each-text';
import { mergeGaps } from './merge-gaps';
import { monthEnd } from './month-end';
import { type Rule, withOption } from './rule';
import { doNotText, unsubscribedInList } from './said-no';
import { sendingHours } from './sending-hours';

const rowFaults: Rule = (sends) => {
  for (const send of sends) if (send.settings.fault) send.fault ??= send.settings.fault;
};

const ifSound =
  (rule: Rule): Rule =>
  (sends, context) =>
    rule(
      sends.filter(({ fault }) => !fault),
      context,
    );

/** A sheet keeps yesterday's rows. One that was sent is a repeat, whatever is wrong with it by now. */
const rejectUnlessSent: Rule = async (sends, context) => {
  for (const send of await context.withoutRepeats(sends.filter(({ fault }) => fault)))
    if (send.fault) send.hold(send.fault);
};

const { label, read } = safeguardFields.maxRecipients;

const total = (sends: { count: number }[]): number =>
  sends.reduce((sum, { count }) => sum + count, 0);

/** The lowest limit that any row names holds for the whole run. Repeats don't count, as they don't go. */
const maxRecipients: Rule = async (sends, context) => {
  let limit = Infinity;
  for (const [, own] of withOption(sends, read)) limit = Math.min(limit, own);
  if (total(sends) + total(context.sentBefore) <= limit) return;
  const free = await context.withoutRepeats(sends);
  // What an earlier try of this execution sent is part of this run. Each campaign is counted alone.
  const triedBefore = sends.filter((one) => one.phone && one.earlier?.identity.kind === 'retry');
  const count = total(free) + total(triedBefore) + total(context.sentBefore);
  if (count <= limit) return;
  const error = new InputError(
    label,
    `this ${free.every(({ phone }) => phone) ? 'run' : 'campaign'} has ${count} recipients, and the limit is ${limit}, so it sends nothing. Check the input${waysOut.raiseLimit}.`,
    'too_many',
  );
  for (const send of free) send.hold(error);
};

/**
 * The gate's order. A no outranks an earlier send, and both outrank a fault. So the rules in the
 * middle only note a fault, and a sound send meets the memory later, when it is reserved.
 */
export const RULES = {
  doNotText,
  unsubscribedInList,
  rowFaults,
  maxSegments: ifSound(maxSegments.rule),
  allowedCountries: ifSound(allowedCountries.rule),
  mobileOnly: ifSound(mobileOnly.rule),
  // After the others that may read a campaign's list.
  mergeGaps: ifSound(mergeGaps),
  // Duplicates are told by their final time.
  sendingHours: ifSound(sendingHours),
  monthEnd: ifSound(monthEnd),
  duplicates,
  rejectUnlessSent,
  // Only what is left is counted.
  maxRecipients,
} satisfies Record<string, Rule>;
