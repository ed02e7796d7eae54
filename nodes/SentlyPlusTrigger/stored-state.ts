import type { IDataObject, IPollFunctions } from 'n8n-workflow';
import type { PollState } from '../../shared/hosted';

interface Stored {
  state?: PollState;
  /** When the baseline that the state grew from was taken, in epoch milliseconds. */
  baselineAt?: number;
}

/**
 * The trigger's state between polls. With durable cursors, n8n drops the node's data after a poll at
 * activation that has no events, and a baseline never has any. It does save the workflow's data
 * then, so a baseline has a copy there until the node's own data has caught up.
 */
export function openState(context: IPollFunctions): {
  state?: PollState;
  save(state: PollState, isBaseline: boolean): void;
} {
  const own: IDataObject & Stored = context.getWorkflowStaticData('node');
  const workflow = context.getWorkflowStaticData('global');
  const key = `sentlyPlusBaseline ${context.getNode().id}`;
  const copy = workflow[key] as Stored | undefined;
  const latest = copy && (copy.baselineAt ?? 0) > (own.baselineAt ?? 0) ? copy : own;
  return {
    state: latest.state,
    save(state, isBaseline) {
      const { baselineAt = 0 } = latest;
      // A new baseline has to count as later, even if this machine's clock is behind another's.
      const next = {
        state,
        baselineAt: isBaseline ? Math.max(Date.now(), baselineAt + 1) : baselineAt,
      };
      Object.assign(own, next);
      if (isBaseline) workflow[key] = next;
      else if (copy && latest === own) delete workflow[key];
    },
  };
}
