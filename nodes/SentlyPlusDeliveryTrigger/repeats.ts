import type { IDataObject, IWebhookFunctions } from 'n8n-workflow';
import { fingerprint } from '../../shared/hosted';

const KEPT_IN_PROCESS = 100_000;
const KEPT_WITH_WORKFLOW = 200;

/** The events that have fired, so that a repeated callback starts no second run. */
export class FiredEvents {
  /** Callbacks that arrive together each get a copy of the stored data, so that alone is not enough. */
  private readonly inProcess = new Set<string>();

  /** Notes the event, and says whether it was noted before. */
  isRepeat(context: IWebhookFunctions, eventId: string): boolean {
    const key = fingerprint(`${context.getWorkflow().id} ${context.getNode().id} ${eventId}`);
    const stored: IDataObject & { seen?: string[] } = context.getWorkflowStaticData('node');
    if (this.inProcess.has(key) || stored.seen?.includes(key)) return true;

    this.inProcess.add(key);
    if (this.inProcess.size > KEPT_IN_PROCESS) {
      const [oldest = ''] = this.inProcess;
      this.inProcess.delete(oldest);
    }
    stored.seen = [...(stored.seen ?? []), key].slice(-KEPT_WITH_WORKFLOW);
    return false;
  }
}
