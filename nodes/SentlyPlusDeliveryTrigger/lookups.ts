import type { IWebhookFunctions } from 'n8n-workflow';
import { DeliveryLookups } from '../../shared/hosted';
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
