import type { IExecuteFunctions } from 'n8n-workflow';
import { fingerprint, type Journal } from '../../shared/hosted';

interface Tries {
  journal: Journal;
  count: number;
}

export interface OpenJournal {
  /** What the earlier tries of this run did. */
  journal: Journal;
  /** False when a failure has to be given as output, because an error would not be heard. */
  mayThrow: boolean;
  close(hasFailed: boolean): void;
}

/** n8n keeps a node's context through Retry On Fail, and through retrying a failed execution. */
const storeOf = (context: IExecuteFunctions): { runs?: Record<string, Tries> } =>
  context.getContext('node');

/** A loop's next round has another run index. It starts afresh, and the last round's journal goes. */
function openInEngine(context: IExecuteFunctions, operation: string): OpenJournal {
  const store = storeOf(context);
  const key = `${operation} ${String(context.getWorkflowDataProxy(0).$runIndex)}`;
  const tries = store.runs?.[key] ?? { journal: {}, count: 0 };
  store.runs = { [key]: tries };
  return {
    journal: tries.journal,
    mayThrow: !context.continueOnFail(),
    close(hasFailed) {
      if (!hasFailed) store.runs = {};
    },
  };
}

/**
 * Agents before version 3 call a tool themselves, and give each try a new run index, so a try is
 * known by its arguments. They also hide the last error from the model, which might then send again.
 */
function openInAgent(context: IExecuteFunctions): OpenJournal {
  const { retryOnFail, maxTries = 3 } = context.getNode();
  const runs = (storeOf(context).runs ??= {});
  const key = fingerprint(JSON.stringify(context.getInputData().map(({ json }) => json)));
  const tries = (runs[key] ??= { journal: {}, count: 0 });
  const isTriedAgain = retryOnFail === true && ++tries.count < Math.min(5, Math.max(2, maxTries));
  return {
    journal: tries.journal,
    mayThrow: isTriedAgain,
    close(hasFailed) {
      if (!hasFailed || !isTriedAgain) delete runs[key];
    },
  };
}

export const openJournal = (context: IExecuteFunctions, operation: string): OpenJournal =>
  'cloneWith' in context ? openInAgent(context) : openInEngine(context, operation);
