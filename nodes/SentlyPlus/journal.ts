import type { IExecuteFunctions } from 'n8n-workflow';
import { fingerprint, type Journal } from '../../shared/hosted';

interface Try {
  journal: Journal;
  count: number;
}

export interface OpenJournal {
  journal: Journal;
  /** `again`: this try failed in a way that can make n8n run the node again. */
  close(again: boolean): void;
}

/**
 * What the earlier tries of this run did. n8n keeps a node's context through Retry On Fail, and
 * through retrying a failed execution. A loop's next round has another run index, and starts afresh.
 */
export function openJournal(context: IExecuteFunctions, operation: string): OpenJournal {
  const store: { tries?: Record<string, Try> } = context.getContext('node');
  const { retryOnFail, maxTries } = context.getNode();

  // Older agents call a tool outside the engine and give each try a new run index. There, a try is
  // known by its arguments, and after the last one the same arguments are a new call.
  const isInsideAgent = 'cloneWith' in context;
  const run = isInsideAgent
    ? fingerprint(JSON.stringify(context.getInputData().map(({ json }) => json)))
    : context.getWorkflowDataProxy(0).$runIndex;
  const triesInAgent = retryOnFail ? Math.min(5, Math.max(2, maxTries || 3)) : 1;

  const key = `${operation} ${String(run)}`;
  const tries = isInsideAgent ? (store.tries ??= {}) : (store.tries = pick(store.tries, key));
  const current = (tries[key] ??= { journal: {}, count: 0 });
  current.count++;
  return {
    journal: current.journal,
    close(again) {
      if (!again || (isInsideAgent && current.count >= triesInAgent)) delete tries[key];
    },
  };
}

/** Earlier rounds of a loop can't be retried, so their journals need not be saved. */
function pick(tries: Record<string, Try> | undefined, key: string): Record<string, Try> {
  return tries?.[key] ? { [key]: tries[key] } : {};
}
