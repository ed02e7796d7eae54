import { randomUUID } from 'node:crypto';
import type { Resources } from '../resources';
import { collect } from '../resources/paging';
import type { Findings } from './findings';

/** From the range that Australia sets aside for fiction. */
export const NOBODY = '+61491570006';

/** What the check makes in the account. Every name holds `tag`, so nothing else is mistaken for it. */
export class Scratch {
  readonly tag = `Check${randomUUID().slice(0, 6)}`;
  listId?: string;
  triedList = false;
  triedCampaign = false;
  triedSender = false;
  senderId?: string;

  constructor(
    readonly client: Resources,
    readonly findings: Findings,
  ) {}

  /** Looks things up by their tag, as a write can succeed with its answer lost. Gives what is left. */
  async remove(): Promise<string[]> {
    const leftovers: string[] = [];
    const parts: [what: string, tried: boolean, remove: () => Promise<boolean>][] = [
      ['campaign', this.triedCampaign, () => this.removeCampaign()],
      ['list', this.triedList, () => this.removeList()],
      ['sender', this.triedSender, () => this.removeSender()],
    ];
    for (const [what, tried, remove] of parts) {
      if (tried && !(await remove().catch(() => false)))
        leftovers.push(`the ${what} "${this.tag}"`);
    }
    return leftovers;
  }

  private async removeCampaign(): Promise<boolean> {
    const { campaigns, jobs } = this.client;
    const own = (await campaigns.getAll()).find(({ name }) => name.includes(this.tag));
    if (!own) return true;
    for (const job of await jobs.getAll()) {
      if (job.campaignId !== own.campaignId || job.status !== 'pending') continue;
      await this.findings.always('DELETE campaignjob/{id}', () => jobs.cancel(job.jobId));
    }
    await this.findings.always('DELETE campaign/{id}', () => campaigns.delete(own.campaignId));
    return !(await campaigns.getAll()).some(({ campaignId }) => campaignId === own.campaignId);
  }

  private async removeList(): Promise<boolean> {
    const { lists, contacts } = this.client;
    const listId =
      this.listId ??
      (await lists.getAll()).find(({ columns }) =>
        columns.some(({ name }) => name.includes(this.tag)),
      )?.listId;
    if (!listId) return true;
    for (const { customId } of await collect(contacts.iterate(listId)).catch(() => [])) {
      await this.findings.always('DELETE listitem/{id}', () => contacts.delete(customId));
    }
    await this.findings.always('DELETE list/{id}', () => lists.delete(listId));
    return !(await lists.getAll()).some((list) => list.listId === listId);
  }

  private async removeSender(): Promise<boolean> {
    const { senders } = this.client;
    const isOwn = ({ senderId, name }: { senderId: string; name: string }): boolean =>
      senderId === this.senderId || name.includes(this.tag.slice(-6));
    for (const { senderId } of (await senders.getAll()).filter(isOwn)) {
      await this.findings.always('DELETE identity/{id}', () => senders.delete(senderId));
    }
    return !(await senders.getAll()).some(isOwn);
  }
}
