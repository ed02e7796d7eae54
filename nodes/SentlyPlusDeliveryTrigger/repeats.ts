import type { IDataObject, IWebhookFunctions } from 'n8n-workflow';
import { fingerprint } from '../../shared/hosted';

const KEPT_IN_PROCESS = 100_000;
const KEPT_WITH_WORKFLOW = 200;

/** Callbacks that arrive together each get a copy of the stored data, so that alone is not enough. */
const seenInProcess = new Set<string>();

/** Notes the event, and says whether it was noted before. */
export function isRepeat(context: IWebhookFunctions, eventId: string): boolean {
  const key = fingerprint(`${context.getWorkflow().id} ${context.getNode().id} ${eventId}`);
  const stored: IDataObject & { seen?: string[] } = context.getWorkflowStaticData('node');
  if (seenInProcess.has(key) || stored.seen?.includes(key)) return true;

  seenInProcess.add(key);
  if (seenInProcess.size > KEPT_IN_PROCESS) {
    const [oldest = ''] = seenInProcess;
    seenInProcess.delete(oldest);
  }
  stored.seen = [...(stored.seen ?? []), key].slice(-KEPT_WITH_WORKFLOW);
  return false;
}
