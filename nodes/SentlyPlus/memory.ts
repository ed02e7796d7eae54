import type { IExecuteFunctions } from 'n8n-workflow';
import { type HostStore, SentlyPlusError } from '../../shared/hosted';
import { isStandAlone, toolIdOf } from './tool';

const MOST_ENTRIES = 200_000;
const MOST_STORES = 1_000;

/** Stores for steps that n8n keeps nothing for. They end with the process. */
export class ProcessStores {
  /** The one that was written to longest ago comes first. */
  private readonly sets = new Map<string, Set<string>>();

  constructor(private readonly mostEntries = MOST_ENTRIES) {}

  open(id: string): HostStore {
    return {
      id,
      isVolatile: true,
      add: async (entries, keepAtMost) => this.add(id, entries, keepAtMost),
      remove: async (entries) => entries.forEach((entry) => this.sets.get(id)?.delete(entry)),
      count: async () => this.sets.get(id)?.size ?? 0,
    };
  }

  private add(id: string, entries: string[], keepAtMost = Infinity): string[] {
    const set = this.sets.get(id) ?? new Set<string>();
    this.sets.delete(id);
    this.sets.set(id, set);
    const added = entries.filter((entry) => set.size < set.add(entry).size);
    dropOldest(set, set.size - keepAtMost);

    let excess = [...this.sets.values()].reduce((sum, { size }) => sum + size, -this.mostEntries);
    for (const [otherId, other] of this.sets) {
      excess -= dropOldest(other, excess);
      if (other.size === 0 || this.sets.size > MOST_STORES) this.sets.delete(otherId);
    }
    return added;
  }
}

/** Gives how many it dropped. */
function dropOldest(set: Set<string>, count: number): number {
  const { size } = set;
  for (const entry of set) {
    if (size - set.size >= count) break;
    set.delete(entry);
  }
  return size - set.size;
}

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
