import type { Memories } from '../../memory';
import type { Run } from '../run';
import { HostOptOuts } from './host-opt-outs';
import { ListOptOuts } from './list-opt-outs';
import type { OptOutMemory } from './types';

/** The opt-outs in that list, or else in the host's store if it has one. */
export function storedIn(run: Run, memories: Memories, listId?: string): OptOutMemory | undefined {
  const { account, api } = run.client;
  if (listId !== undefined) return new ListOptOuts(memories.list(listId).rows, api.runtime);
  const { host } = memories;
  if (!host) return undefined;
  return new HostOptOuts(host.set, host.upkeep, account, async (phoneNumbers, work) => {
    const endTurn = await run.process.takeTurn(`${host.memory.scope} opt-outs`, phoneNumbers);
    return work().finally(endTurn);
  });
}
