import type { IExecuteFunctions } from 'n8n-workflow';
import { type Execution, fingerprint } from '../../shared/hosted';
import { isToolCall } from './tool';
import { policyOf } from './versions';

const SUB_WORKFLOW_TRIGGER = 'n8n-nodes-base.executeWorkflowTrigger';

/** Kept in the node's context, which n8n saves and restores together with the execution's progress. */
interface Rounds {
  id: string;
  runIndex: number;
  textsBefore: Record<string, number>;
  textsAfter: Record<string, number>;
}

/**
 * A retry keeps the moment at which the first try began, except in a sub-workflow that crashed.
 * That one is known by its caller's execution and by what the caller gave it.
 */
function nameOf(context: IExecuteFunctions, began: number, callerId?: string): string {
  const parents = callerId ? context.getParentNodes(context.getNode().name) : [];
  const trigger = parents.find(({ type, disabled }) => type === SUB_WORKFLOW_TRIGGER && !disabled);
  if (!trigger) return String(began);
  const input = `{{ JSON.stringify($(${JSON.stringify(trigger.name)}).all().map((item) => item.json)) }}`;
  try {
    return `${callerId} ${fingerprint(String(context.evaluateExpression(input, 0)))}`;
  } catch {
    // The workflow was started by another of its triggers.
    return String(began);
  }
}

/** An agent's tool calls have no place in their execution that a retry would repeat. */
export function executionOf(context: IExecuteFunctions): Execution | undefined {
  const [node, workflowId] = [context.getNode(), context.getWorkflow().id];
  // Older versions of n8n keep no starting time.
  const { establishedAt: began, parentExecutionId } = context.getExecutionContext?.() ?? {};
  if (!policyOf(node).has('knowsRetries') || isToolCall(context)) return undefined;
  if (!began || !workflowId) return undefined;

  // A crash can change the run index, so it only tells a loop's next round from another try.
  const runIndex = context.getWorkflowDataProxy(0).$runIndex;
  const saved: { rounds?: Rounds } = context.getContext('node');
  const rounds = (saved.rounds ??= {
    id: `${workflowId} ${node.id} ${nameOf(context, began, parentExecutionId)}`,
    runIndex,
    textsBefore: {},
    textsAfter: {},
  });
  if (rounds.runIndex !== runIndex) {
    Object.assign(rounds.textsBefore, rounds.textsAfter);
    Object.assign(rounds, { runIndex, textsAfter: {} });
  }
  const { id, textsBefore, textsAfter } = rounds;
  const isRetry = context.getMode() === 'retry';
  return { id, isRetry, beganAt: began, formerId: `${began} ${runIndex}`, textsBefore, textsAfter };
}
