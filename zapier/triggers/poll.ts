import {
  fields,
  InputError,
  outputs,
  type Run,
  type TriggerEvent,
  type Watcher,
} from 'sentlyplus-core/hosted';
import { type Bundle, defineTrigger, type Trigger } from 'zapier-platform-core';
import { withRun } from '../common/connect';
import { type FormStep, headOf, operationOf } from '../common/define';
import { readRow } from '../common/input';
import { bytesOf, megabytes, ZAPIER_BYTES } from '../common/size';

type AnyWatcher = Watcher<TriggerEvent, unknown>;

const SAMPLE_SIZE = 3;

/** Zapier keeps no state for an app. It fires for each `id` that it has not seen in an earlier poll. */
async function poll(run: Run, watcher: AnyWatcher, { meta }: Bundle): Promise<{ id: string }[]> {
  const isSample = meta?.isLoadingSample;
  // This poll starts no Zap, so the IDs are enough, and many more of them fit.
  if (meta?.isPopulatingDedupe && !isSample && watcher.pastEventIds)
    return (await watcher.pastEventIds(run)).map((id) => ({ id }));
  const events = await watcher.recent(run, isSample);
  return events
    .slice(0, isSample ? SAMPLE_SIZE : undefined)
    .map((event) => ({ id: event.eventId, ...event }));
}

/** A poll that left some out could hide a new event, or replay an old one later. */
function expectAllFit(events: object[], form: fields.Form): void {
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

export function polling<F extends fields.Form>(
  step: Omit<FormStep<F>, 'sample'> & {
    shape: outputs.Shape;
    watch: (row: NoInfer<fields.Row<F>>) => AnyWatcher;
  },
): Trigger {
  const event = outputs.sampleOf(step.shape);
  const withSample = { ...step, sample: { id: event.eventId, ...event } };
  return defineTrigger({
    ...headOf(withSample),
    operation: {
      type: 'polling',
      ...operationOf<F>(withSample),
      perform: (z, bundle) =>
        withRun(z, bundle, async (run) => {
          const events = await poll(run, step.watch(readRow(step.form, bundle)), bundle);
          expectAllFit(events, step.form);
          return events;
        }),
    },
  });
}
