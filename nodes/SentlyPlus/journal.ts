import type { IExecuteFunctions } from 'n8n-workflow';
import { fingerprint, type Journal } from '../../shared/hosted';
import { isStandAlone, toolIdOf } from './tool';

interface Tries {
  journal: Journal;
  count: number;
}

export interface OpenJournal {
  /** What the earlier tries of this run did. */
  journal: Journal;
  /** False when a failure has to be given as output, because an error would not be heard. */
  mayThrow: boolean;
  /** Whether Retry On Fail would run the node again after this try. */
  hasTriesLeft: boolean;
  close(hasFailed: boolean): void;
}

/** Counts this try, within n8n's bounds for Max. Tries. After the last one, the count starts again. */
function countTry(context: IExecuteFunctions, tries: Tries): { hasTriesLeft: boolean } {
  const { retryOnFail, maxTries } = context.getNode();
  const most = retryOnFail === true ? Math.min(5, Math.max(2, maxTries || 3)) : 1;
  tries.count = tries.count + 1 < most ? tries.count + 1 : 0;
  return { hasTriesLeft: tries.count > 0 };
}

/** n8n keeps a node's context through Retry On Fail, and through retrying a failed execution. */
const storeOf = (context: IExecuteFunctions): { runs?: Record<string, Tries> } =>
  context.getContext('node');

const argumentsOf = (context: IExecuteFunctions): string =>
  fingerprint(JSON.stringify(context.getInputData().map(({ json }) => json)));

/** A loop's next round has another run index. It starts afresh, and the last round's journal goes. */
function openInEngine(context: IExecuteFunctions, operation: string): OpenJournal {
  const store = storeOf(context);
  const key = `${operation} ${String(context.getWorkflowDataProxy(0).$runIndex)}`;
  const tries = store.runs?.[key] ?? { journal: {}, count: 0 };
  store.runs = { [key]: tries };
  return {
    journal: tries.journal,
    mayThrow: !context.continueOnFail(),
    ...countTry(context, tries),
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
  const runs = (storeOf(context).runs ??= {});
  const key = argumentsOf(context);
  const tries = (runs[key] ??= { journal: {}, count: 0 });
  const { hasTriesLeft } = countTry(context, tries);
  return {
    journal: tries.journal,
    mayThrow: hasTriesLeft,
    hasTriesLeft,
    close(hasFailed) {
      if (!hasFailed || !hasTriesLeft) delete runs[key];
    },
  };
}

const FAILED_CALLS = { most: 200, keptMs: 10 * 60_000 };

/** The journals of stand-alone tool calls that failed part-way, oldest first. */
const failedCalls = new Map<string, { journal: Journal; failedAt: number }>();

/** A stand-alone Agent has no Retry On Fail: its model tries again, with the same arguments. */
function openInProcess(context: IExecuteFunctions): OpenJournal {
  const key = `${toolIdOf(context)} ${argumentsOf(context)}`;
  for (const [other, { failedAt }] of failedCalls) {
    const isOld = Date.now() - failedAt > FAILED_CALLS.keptMs;
    if (isOld || failedCalls.size > FAILED_CALLS.most) failedCalls.delete(other);
  }
  const journal = failedCalls.get(key)?.journal ?? {};
  return {
    journal,
    mayThrow: true,
    hasTriesLeft: false,
    close(hasFailed) {
      failedCalls.delete(key);
      if (hasFailed && Object.keys(journal).length > 0)
        failedCalls.set(key, { journal, failedAt: Date.now() });
    },
  };
}

export function openJournal(context: IExecuteFunctions, operation: string): OpenJournal {
  if (isStandAlone(context)) return openInProcess(context);
  return 'cloneWith' in context ? openInAgent(context) : openInEngine(context, operation);
}
