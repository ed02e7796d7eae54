import type { IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';
import {
  failAll,
  fields,
  type HostOptions,
  InputError,
  type Journal,
  type RunOptions,
} from '../../shared/hosted';
import { connect } from '../common/connect';
import { toNodeError } from '../common/errors';
import { operationsIn, RESOURCES } from './actions';
import { showBanners } from './banners';
import { executionOf } from './execution';
import { isToolCall } from './expressions';
import { openJournal } from './journal';
import { storeOf } from './memory';
import type { Item, Operation, Result } from './operation';
import { toOutputs } from './output';
import { readItems } from './parameters';
import { forModel } from './tool';
import { rulesOf, versionOf } from './versions';
import { howToSetZone, zoneOf } from './zone';

type Outcome = { results: Result[]; problem?: unknown };

function findOperation(context: IExecuteFunctions): Operation | undefined {
  const node = context.getNode();
  const { resource, operation } = node.parameters;
  return RESOURCES.filter(({ option }) => option.value === resource)
    .flatMap((chosen) => operationsIn(chosen, versionOf(node)))
    .find(({ value }) => value === operation);
}

function chosenOperation(context: IExecuteFunctions): Operation {
  const found = findOperation(context);
  if (found) return found;
  throw new InputError(
    'Operation',
    'choose one from the dropdown. For a custom call, use the HTTP Request node with this credential.',
  );
}

async function runOperation(context: IExecuteFunctions, journal: Journal): Promise<Outcome> {
  const operation = chosenOperation(context);
  const items = readItems(context, operation);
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
    dryRun,
    ...rulesOf(context.getNode()),
    timeZone: zoneOf(context),
    howToSetZone: howToSetZone(context),
    signal: context.getExecutionCancelSignal(),
    store: storeOf(context),
    execution: executionOf(context),
  };
  return operation.execute(await connect(context, options), items);
}

export async function route(context: IExecuteFunctions): Promise<INodeExecutionData[][]> {
  const node = context.getNode();
  const { resource, operation } = node.parameters;
  const { journal, mayThrow, hasTriesLeft, close } = openJournal(
    context,
    `${String(resource)}.${String(operation)}`,
  );
  const isRetry = Object.keys(journal).length > 0;
  const { results, problem } = await runOperation(context, journal).catch((error: unknown) => ({
    problem: error,
    results: failAll(context.getInputData().length, error, Object.keys(journal).length > 0),
  }));
  close(problem !== undefined);
  const isForModel = isToolCall(context);
  const zone = context.getTimezone();
  if (problem && mayThrow) throw toNodeError(node, problem, { isRetry, isForModel, zone });
  showBanners(context, results);
  const shown = isForModel ? results.map(forModel) : results;
  return toOutputs(context, shown, findOperation(context)?.twoOutputs, hasTriesLeft);
}
