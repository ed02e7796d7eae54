import type { IExecuteFunctions } from 'n8n-workflow';
import { type HostOptions, type HostStore, SentlyPlusError } from '../../shared/hosted';
import { isToolCall } from './expressions';

const ENTRIES = { mode: 'entries' } as const;

/** The node's own row in n8n's database, which keeps only a hash of each entry. */
export function storeOf(context: IExecuteFunctions): HostStore {
  const { helpers } = context;
  const workflowId = context.getWorkflow().id;
  return {
    id: `${workflowId} ${context.getNode().id}`,
    async add(entries, maxEntries) {
      if (!workflowId) throw new SentlyPlusError('Save the workflow, then run it again.');
      const added = await helpers.checkProcessedAndRecord(entries, 'node', {
        ...ENTRIES,
        maxEntries,
      });
      return added.new.map(String);
    },
    remove: (entries) => helpers.removeProcessed(entries, 'node', ENTRIES),
  };
}

/**
 * A retry of an execution, also of a crashed one, keeps the moment at which the first one began.
 * An agent's tool calls have no place in their execution that a retry would repeat.
 */
export function lineageOf(context: IExecuteFunctions): HostOptions['lineage'] {
  const mode = context.getMode();
  // Older versions of n8n keep no such moment.
  const began = context.getExecutionContext?.()?.establishedAt;
  if (!began || context.getNode().typeVersion < 2 || isToolCall(context)) return undefined;
  if (mode === 'manual' && !context.getWorkflow().id) return undefined;
  const round = String(context.getWorkflowDataProxy(0).$runIndex);
  return { id: `${began} ${round}`, isRetry: mode === 'retry' };
}
