import type { IDataObject, IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';
import { hasFailed, isRetryable, skippedOutput, withForecast } from '../../shared/hosted';
import type { Result, TwoOutputs } from './operation';
import { isToolCall } from './tool';

function itemsOf(result: Result, forecast?: string): INodeExecutionData[] {
  const { outputs, ...own } = result;
  const pairedItem = { item: result.row - 1 };
  if (hasFailed(result)) {
    if (forecast) return [{ json: withForecast(own, forecast), pairedItem }];
    // n8n routes an item to the error output only if it has no other keys than these.
    return [{ json: { error: result.reason, details: own }, pairedItem }];
  }
  const isDoneBefore = result.status === 'skipped' && outputs?.length === 0;
  return (isDoneBefore ? [skippedOutput(result)] : (outputs ?? [own])).map((json) => ({
    json: json as IDataObject,
    pairedItem,
  }));
}

/** n8n tries a node again only when its first item is an error. */
function retryableFirst(results: Result[]): Result[] {
  const first = results.find(isRetryable);
  return first ? [first, ...results.filter((result) => result !== first)] : results;
}

/**
 * The items of each output. `forecast` is set for a preview that foresees a failure. Its bad rows
 * are no errors, so they have the columns of the others.
 */
export function toOutputs(
  context: IExecuteFunctions,
  results: Result[],
  twoOutputs: TwoOutputs | undefined,
  hasTriesLeft: boolean,
  forecast?: string,
): INodeExecutionData[][] {
  const { retryOnFail, onError } = context.getNode();
  const toItems = (rows: Result[]): INodeExecutionData[] =>
    rows.flatMap((result) => itemsOf(result, forecast));
  const toFirstItems = (rows: Result[]): INodeExecutionData[] =>
    toItems(retryOnFail && !forecast ? retryableFirst(rows) : rows);
  // An agent reads the first output only.
  if (!twoOutputs || isToolCall(context)) return [toFirstItems(results)];
  // n8n looks for failures in the first output only: to move them to the error output, or to drop
  // this try's items and try again.
  const isFirst = (result: Result): boolean =>
    hasFailed(result) && !forecast
      ? onError === 'continueErrorOutput' || (hasTriesLeft && isRetryable(result))
      : twoOutputs.isFirst(result);
  return [
    toFirstItems(results.filter(isFirst)),
    toItems(results.filter((result) => !isFirst(result))),
  ];
}
