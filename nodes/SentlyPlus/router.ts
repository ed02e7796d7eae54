import type { IExecuteFunctions, INode, INodeExecutionData } from 'n8n-workflow';
import {
  failAll,
  fields,
  type HostOptions,
  InputError,
  type Journal,
  RunError,
  type RunOptions,
} from '../../shared/hosted';
import { connect } from '../common/connect';
import { toNodeError } from '../common/errors';
import { operationsIn, RESOURCES } from './actions';
import { bannersOf, previewNote, showBanners, type StepFacts } from './banners';
import { executionOf } from './execution';
import { openJournal } from './journal';
import { storeOf } from './memory';
import type { Item, Operation, Result } from './operation';
import { toOutputs } from './output';
import { readItems } from './parameters';
import { forModel, isToolCall } from './tool';
import { rulesOf, versionOf } from './versions';
import { howToSetZone, zoneOf } from './zone';

type Outcome = { results: Result[]; problem?: unknown };

function findOperation(node: INode): Operation | undefined {
  const { resource, operation } = node.parameters;
  return RESOURCES.filter(({ option }) => option.value === resource)
    .flatMap((chosen) => operationsIn(chosen, versionOf(node)))
    .find(({ value }) => value === operation);
}

const NO_OPERATION =
  'choose one from the dropdown. For a custom call, use the HTTP Request node with this credential.';

/** Fills in `step` as it goes, so that an error can tell what is known by then. */
async function runOperation(
  context: IExecuteFunctions,
  journal: Journal,
  step: StepFacts,
): Promise<Outcome> {
  const operation = findOperation(context.getNode());
  if (!operation) throw new InputError('Operation', NO_OPERATION);
  const items = readItems(context, operation, (words) => step.formWarnings.push(words));
  const first = items.find(
    (item): item is Item =>
      !(item instanceof Error) &&
      !Object.keys(fields.runFields).some((key) => item.values[key] instanceof Error),
  );
  const { concurrency, dryRun } = fields.rowOf(fields.runFields, ({ key }) => first?.values[key]);
  const options: RunOptions & HostOptions & { signal?: AbortSignal } = {
    journal,
    stopOnError: !context.continueOnFail(),
    concurrency,
    dryRun: operation.isPreview ?? dryRun,
    ...rulesOf(context.getNode()),
    timeZone: zoneOf(context),
    howToSetZone: howToSetZone(context),
    signal: context.getExecutionCancelSignal(),
    store: storeOf(context),
    execution: executionOf(context),
  };
  const run = await connect(context, options);
  if (operation.isPreview) step.preview = 'operation';
  else if (run.dryRun) step.preview = 'switch';
  return operation.execute(run, items);
}

export async function route(context: IExecuteFunctions): Promise<INodeExecutionData[][]> {
  const node = context.getNode();
  const { resource, operation } = node.parameters;
  const { journal, mayThrow, hasTriesLeft, close } = openJournal(
    context,
    `${String(resource)}.${String(operation)}`,
  );
  const isRetry = Object.keys(journal).length > 0;
  const step: StepFacts = { formWarnings: [] };
  const { results, problem } = await runOperation(context, journal, step).catch(
    (error: unknown) => ({
      problem: error,
      results: failAll(context.getInputData().length, error, Object.keys(journal).length > 0),
    }),
  );
  close(problem !== undefined);
  const isForModel = isToolCall(context);
  const zone = context.getTimezone();
  const foreseen =
    mayThrow && problem instanceof RunError && problem.forecast ? problem : undefined;
  if (problem && mayThrow && !foreseen) {
    const notes = [...previewNote(step), ...step.formWarnings];
    throw toNodeError(node, problem, { isRetry, isForModel, zone, notes });
  }
  showBanners(context, bannersOf(results, Date.now(), zone, { ...step, foreseen }));
  const shown = isForModel ? results.map(forModel) : results;
  const twoOutputs = findOperation(node)?.twoOutputs;
  return toOutputs(context, shown, twoOutputs, hasTriesLeft, foreseen?.forecast);
}
