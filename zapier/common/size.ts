// What fits through Zapier.

import { fields, InputError, ReplyError } from 'sentlyplus-core/hosted';
import type { ZObject } from 'zapier-platform-core';

const MB = 1_000_000;

/** The most that Zapier takes from a step, and from a reply to one of its requests. */
export const ZAPIER_BYTES = 20 * MB;

export const bytesOf = (output: unknown): number => Buffer.byteLength(JSON.stringify(output) ?? '');

export const megabytes = (bytes: number): string => `${Math.ceil(bytes / MB)} MB`;

/** Call it before the first write: an output that Zapier refuses afterwards would invite a replay. */
export function expectFitsZapier(bytes: number, field: string): void {
  if (bytes <= ZAPIER_BYTES) return;
  throw new InputError(
    field,
    `the result would take about ${megabytes(bytes)}, and Zapier allows ${megabytes(ZAPIER_BYTES)}. Nothing was sent or changed. Split the rows over several steps.`,
    'too_many',
  );
}

/** The last check. Steps that write many rows estimate first, with `expectFitsZapier`. */
export function expectOutputFits(z: ZObject, output: unknown, hasChanged: boolean): void {
  const bytes = bytesOf(output);
  if (bytes <= ZAPIER_BYTES) return;
  const problem = `result takes ${megabytes(bytes)}, and Zapier allows ${megabytes(ZAPIER_BYTES)}.`;
  // Zapier's own refusal would be an error, and a replay would repeat the work.
  if (hasChanged)
    throw new z.errors.HaltedError(`The step is done: do not replay it. Its ${problem}`);
  throw new ReplyError(
    `Nothing was sent or changed. The ${problem} Set a lower Limit, or use fewer rows.`,
  );
}

/** A poll that left some out could hide a new event, or replay an old one later. */
export function expectAllFit(events: object[], form: fields.Form): void {
  const bytes = bytesOf(events);
  if (bytes <= ZAPIER_BYTES) return;
  const fit = Math.floor((events.length * ZAPIER_BYTES) / bytes);
  const { listId, campaignId } = fields.common;
  const [{ label }, remedy] =
    listId.key in form ? [listId, 'Split the list'] : [campaignId, 'Follow fewer texts'];
  throw new InputError(
    label,
    `${events.length} records match, and about ${fit} fit into the ${megabytes(ZAPIER_BYTES)} that Zapier takes from a poll. ${remedy}.`,
  );
}
