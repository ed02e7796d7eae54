import type { IDataObject, IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';
import { hasFailed, isRetryable, skippedOutput } from '../../shared/hosted';
import { escapeHtml } from '../common/errors';
import type { Result } from './operation';

const NAMES_SHOWN = 12;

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

/** Brings what is easy to miss in a long output to the top of the output pane. */
export function addHints(context: IExecuteFunctions, items: INodeExecutionData[]): void {
  const distinct = (key: string): string[] => [
    ...new Set(items.flatMap(({ json }) => (json[key] ?? []) as string | string[])),
  ];
  const skipped = items.filter(({ json }) => json.status === 'skipped').length;
  const ignored = distinct('ignoredFields');
  const more = ignored.length > NAMES_SHOWN ? ' and more' : '';
  const hints = [
    ...distinct('warning').slice(0, 1),
    skipped > 0 && `Skipped: ${skipped}. Each item's "reason" says why.`,
    ignored.length > 0 &&
      `These fields match no column and were not saved: ${ignored.slice(0, NAMES_SHOWN).join(', ')}${more}.`,
  ];
  for (const hint of hints) {
    if (hint) {
      context.addExecutionHints({
        message: escapeHtml(hint),
        type: 'warning',
        location: 'outputPane',
      });
    }
  }
}
