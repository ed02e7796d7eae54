import type { IDataObject, IWebhookFunctions } from 'n8n-workflow';
import { DeliveryLookups, fingerprint } from '../../shared/hosted';
import { CREDENTIAL } from '../common/account';

const KEPT_MS = 60_000;

/** A campaign's callbacks come in a burst, and share what they read of its job and its list. */
export class RecentLookups {
  private readonly kept = new Map<string, { lookups: DeliveryLookups; since: number }>();

  of(context: IWebhookFunctions): DeliveryLookups {
    const now = Date.now();
    for (const [key, { since }] of this.kept) if (now - since > KEPT_MS) this.kept.delete(key);

    const { id, credentials } = context.getNode();
    const key = `${context.getWorkflow().id} ${id} ${credentials?.[CREDENTIAL]?.id}`;
    const entry = this.kept.get(key) ?? { lookups: new DeliveryLookups(), since: now };
    this.kept.set(key, entry);
    return entry.lookups;
  }
}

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
