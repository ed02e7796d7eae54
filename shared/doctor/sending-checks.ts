import { onCode } from '../errors';
import { NO_CAMPAIGN_NAME, NO_NUMBERS, NO_SUCH, NO_TEXT } from '../errors/codes';
import { type CampaignSettings, expectCampaign } from '../resources/campaigns';
import { expectStored } from '../resources/echo';
import type { Job } from '../resources/jobs';
import { collect } from '../resources/paging';
import { tryLinkKey, tryListings } from './reading-checks';
import type { Scratch } from './scratch';

const PAUSE_MS = 2_000;
const MOST_LOOKS = 30;

/** Takes the job of a direct send to one person, and waits up to a minute for its report. */
async function tryDelivery({ client, findings }: Scratch, sent: Job): Promise<void> {
  const { jobId, listId } = sent;
  await findings.settle(
    'hideDirectLists',
    async () => !listId || client.lists.get(listId).then(() => false, onCode([NO_SUCH.list], true)),
  );

  let job: Job | undefined = sent;
  const hasNoReport = ({ status, deliveredCount, failedCount }: Job): boolean =>
    status !== 'failed' && deliveredCount + failedCount === 0;
  for (let looks = 0; job && hasNoReport(job) && looks < MOST_LOOKS; looks++) {
    await client.api.runtime.sleep(PAUSE_MS);
    job = await findings.attempt(() => client.jobs.get(jobId));
  }
  if (job?.deliveredCount) findings.readings.sentCountsReported = job.sentCount > 0;
}

const TEXT = 'This text checks a SentlyPlus connection.';
const HOUR_MS = 3_600_000;
const CAMPAIGN_KEYS = {
  [NO_SUCH.list]: 'listId',
  [NO_SUCH.sender]: 'senderId',
  [NO_SUCH.campaign]: 'id',
  [NO_CAMPAIGN_NAME]: 'campaignName',
  [NO_TEXT]: 'text',
};

/** Gives the campaign's ID if it was stored exactly as sent. */
export async function checkCampaign(
  scratch: Scratch,
  listId: string,
  senderId: string,
): Promise<number | undefined> {
  const { client, findings, tag } = scratch;
  const { campaigns } = client;
  const first: CampaignSettings = {
    name: tag,
    message: TEXT,
    listId,
    senderId,
    unsubscribeLink: false,
    header: false,
  };
  const campaignId = await findings.check(
    'POST campaign',
    () => {
      scratch.triedCampaign = true;
      return campaigns.create(first);
    },
    CAMPAIGN_KEYS,
  );
  if (campaignId === undefined) return undefined;
  const stored = await findings.check('GET campaign/{id}', () => campaigns.get(campaignId));
  if (!stored) return undefined;
  // A campaign is the only place that shows a list's name.
  if (stored.listName === `${tag} before`) {
    await findings.check('PUT list', async () => expectStored('listName', tag, stored.listName));
  }
  if (!(await findings.check('POST campaign', async () => expectCampaign(first, stored))))
    return undefined;

  const second = {
    ...first,
    name: `${tag} changed`,
    message: `${TEXT}.`,
    unsubscribeLink: true,
    header: true,
  };
  const checked = await findings.check(
    'PUT campaign',
    async () => {
      // The second update restores the first settings, so each switch is tried both on and off.
      for (const settings of [second, first]) {
        await campaigns.update(campaignId, settings);
        expectCampaign(settings, await campaigns.get(campaignId));
      }
      return campaignId;
    },
    CAMPAIGN_KEYS,
  );
  if (checked !== undefined) await tryLinkKey(scratch, campaignId, first);
  return checked;
}

/** Schedules an hour ahead. Cleaning up cancels it. Gives the job's ID. */
export async function checkSchedule(
  { client, findings }: Scratch,
  campaignId: number,
): Promise<number | undefined> {
  const sendAt = new Date(client.api.runtime.now() + HOUR_MS);
  return findings.check(
    'POST campaignjob',
    async () => {
      const { jobId, scheduledAt } = await client.jobs.schedule(campaignId, sendAt);
      const isOnTime = Math.abs(Date.parse(scheduledAt ?? '') - sendAt.getTime()) < HOUR_MS / 4;
      expectStored('sendWhenMilliseconds', true, isOnTime);
      return jobId;
    },
    { [NO_SUCH.campaign]: 'campaignId' },
  );
}

export async function checkSms(scratch: Scratch, senderId: string, to: string): Promise<void> {
  const { client, findings, tag } = scratch;
  const receipt = await findings.check(
    'POST sms',
    () =>
      client.sms.send({
        phoneNumbers: [to],
        message: TEXT,
        senderId,
        description: `SMS ${tag.slice(-6)}`,
      }),
    { [NO_SUCH.sender]: 'senderId', [NO_TEXT]: 'message', [NO_NUMBERS]: 'phoneNumbers' },
  );
  const job =
    receipt && (await findings.check('GET campaignjob/{id}', () => client.jobs.get(receipt.jobId)));
  if (!job) return;
  await tryListings(scratch, job);
  await findings.check('POST sms', async () => {
    const campaign = await client.campaigns
      .get(job.campaignId)
      .catch(onCode([NO_SUCH.campaign], null));
    if (campaign) expectStored('message', TEXT, campaign.message);
  });
  await tryDelivery(scratch, job);
  await findings.check('GET failedmessages/{id}', () =>
    collect(client.failedMessages.iterate(job.jobId)),
  );
}

export async function checkSenderWrites(scratch: Scratch): Promise<void> {
  const { client, findings, tag } = scratch;
  const { senders } = client;
  const before = await findings.check('GET identity', () => senders.getAll());
  if (!before) return;
  await findings.check('POST identity', async () => {
    scratch.triedSender = true;
    try {
      await senders.create(tag);
    } finally {
      // With a wrong key, the new sender has no name to be found by.
      const isNew = (id: string): boolean => !before.some(({ senderId }) => senderId === id);
      const made = (await senders.getAll()).find(
        ({ senderId, name }) => isNew(senderId) && [tag, ''].includes(name),
      );
      scratch.senderId = made?.senderId;
    }
  });
  const { senderId } = scratch;
  if (senderId) {
    await findings.check('PUT identity', () => senders.rename(senderId, `New${tag.slice(-6)}`), {
      [NO_SUCH.sender]: 'senderId',
    });
  }
}
