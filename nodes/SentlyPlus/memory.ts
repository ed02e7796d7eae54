import type { IExecuteFunctions } from 'n8n-workflow';
import { type HostStore, SentlyPlusError } from '../../shared/hosted';
import { ProcessStores } from './process-stores';
import { isStandAlone, toolIdOf } from './stand-alone';

const ENTRIES = { mode: 'entries' } as const;

const inProcess = new ProcessStores();

/** The node's own row in n8n's database, which keeps only a hash of each entry. It needs a workflow. */
export function storeOf(context: IExecuteFunctions): HostStore {
  if (isStandAlone(context)) return inProcess.open(toolIdOf(context));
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
