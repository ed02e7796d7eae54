import type { IDataObject, IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';
import { hasFailed, isRetryable, skippedOutput, withForecast } from '../../shared/hosted';
import { isToolCall } from './expressions';
import type { Result, TwoOutputs } from './operation';

function itemsOf(result: Result): INodeExecutionData[] {
  const { outputs, ...own } = result;
  const pairedItem = { item: result.row - 1 };
  // n8n routes an item to the error output only if it has no other keys than these.
  if (hasFailed(result)) return [{ json: { error: result.reason, details: own }, pairedItem }];
  const isDoneBefore = result.status === 'skipped' && outputs?.length === 0;
  return (isDoneBefore ? [skippedOutput(result)] : (outputs ?? [own])).map((json) => ({
    json: json as IDataObject,
    pairedItem,
  }));
}

/** `forRetry`: n8n tries a node again only when its first item is an error. */
function toItems(results: Result[], forRetry: boolean): INodeExecutionData[] {
  const first = forRetry ? results.find(isRetryable) : undefined;
  const ordered = first ? [first, ...results.filter((result) => result !== first)] : results;
  return ordered.flatMap(itemsOf);
}

/** The items of each output. */
export function toOutputs(
  context: IExecuteFunctions,
  results: Result[],
  twoOutputs: TwoOutputs | undefined,
  hasTriesLeft: boolean,
): INodeExecutionData[][] {
  const { retryOnFail = false, onError } = context.getNode();
  // An agent reads the first output only.
  if (!twoOutputs || isToolCall(context)) return [toItems(results, retryOnFail)];
  // n8n looks for failures in the first output only: to move them to the error output, or to drop
  // this try's items and try again.
  const isFirst = (result: Result): boolean =>
    hasFailed(result)
      ? onError === 'continueErrorOutput' || (hasTriesLeft && isRetryable(result))
      : twoOutputs.isFirst(result);
  return [
    toItems(results.filter(isFirst), retryOnFail),
    toItems(
      results.filter((result) => !isFirst(result)),
      false,
    ),
  ];
}

/** For a preview that foresees a failure. Its bad rows are no errors, so they have the columns of the others. */
export function toPreviewOutputs(
  context: IExecuteFunctions,
  results: Result[],
  twoOutputs: TwoOutputs | undefined,
  forecast: string,
): INodeExecutionData[][] {
  function plainItemsOf(result: Result): INodeExecutionData[] {
    const { outputs, ...own } = result;
    return hasFailed(result)
      ? [{ json: withForecast(own, forecast), pairedItem: { item: result.row - 1 } }]
      : itemsOf(result);
  }
  if (!twoOutputs || isToolCall(context)) return [results.flatMap(plainItemsOf)];
  return [true, false].map((isFirst) =>
    results.filter((result) => twoOutputs.isFirst(result) === isFirst).flatMap(plainItemsOf),
  );
}
