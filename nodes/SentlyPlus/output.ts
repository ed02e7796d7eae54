import type { IDataObject, INodeExecutionData } from 'n8n-workflow';
import { hasFailed, isRetryable, skippedOutput } from '../../shared/hosted';
import type { Result } from './operation';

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
export function toItems(results: Result[], forRetry: boolean): INodeExecutionData[] {
  const first = forRetry ? results.find(isRetryable) : undefined;
  const ordered = first ? [first, ...results.filter((result) => result !== first)] : results;
  return ordered.flatMap(itemsOf);
}
