import type { IExecuteFunctions } from 'n8n-workflow';
import { type HostStore, SentlyPlusError } from '../../shared/hosted';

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
    count: async () => (workflowId ? helpers.getProcessedDataCount('node', ENTRIES) : 0),
  };
}
