import { z } from 'zod/v3';
import { onCode, SentlyPlusError } from '../errors';
import { BAD_VALUES, INTERNAL_PROBLEM, NO_SUCH } from '../errors/codes';
import { wireObject } from '../http/wire';
import { mobileColumn } from '../model/column';
import { pathSegment } from '../model/keys';
import type { Fields } from '../outputs/shape';
import { campaignBody, type CampaignSettings } from '../resources/campaigns';
import { itemsPath } from '../resources/contact-pages';
import type { Job } from '../resources/jobs';
import { collect } from '../resources/paging';
import type { Scratch } from './scratch';

/** None is ever texted: they leave the list before anything is scheduled. */
const NUMBERS = ['+525555550100', '+61491570110', '+61491570313', '+61491570737'] as const;
const ODD_ENDINGS = ['/a', '@example.com', ':a', '.'];
const COUNTING: Record<number, string> = {
  0: 'missing',
  2: 'fromZero',
  3: 'fromOne',
  4: 'fromTwo',
};

/** Gives the data, or the refusal. A fault that says nothing about the service's rules is thrown. */
function answerTo({ client }: Scratch, path: string): Promise<unknown> {
  return client.api
    .call({ method: 'GET', path, reply: z.unknown(), noRetryOn: [INTERNAL_PROBLEM] })
    .catch((error: unknown) => {
      if (error instanceof SentlyPlusError && error.httpStatus && !error.transient) return error;
      throw error;
    });
}

/** Takes a list with no contacts. */
export async function tryReads(scratch: Scratch, listId: string): Promise<void> {
  const { findings, tag } = scratch;
  const items = itemsPath(listId);
  await findings.settle('emptyAs', async () => {
    const answer = await answerTo(scratch, `${items}?take=1&skip=1`);
    if (answer instanceof SentlyPlusError) return answer.code ? 'notFound' : undefined;
    return answer ? 'array' : 'null';
  });
  await findings.settle('absentContactCode', async () => {
    const answer = await answerTo(scratch, `${items}/${tag}`);
    return answer instanceof SentlyPlusError ? (answer.code ?? `HTTP ${answer.httpStatus}`) : 0;
  });
  await findings.settle('oddIdStatus', async () => {
    for (const ending of ODD_ENDINGS) {
      const answer = await answerTo(scratch, `${items}/${pathSegment(tag + ending, 'Custom ID')}`);
      if (answer instanceof SentlyPlusError && !answer.code) return answer.httpStatus;
    }
    return 200;
  });
}

/** Takes a list with no contacts, and empties it again. */
export async function tryWrites({ client, findings, tag }: Scratch, listId: string): Promise<void> {
  const { api, contacts } = client;
  const columns = await findings.check('GET listschema/{id}', () => client.columns.getAll(listId));
  if (!columns?.some(({ name }) => name === tag)) return;
  const rowOf = (number: string): Fields =>
    Object.fromEntries(
      columns.map((each) => [each.name, each === mobileColumn(columns) ? number : 1]),
    );

  const [mexican, second, ...others] = NUMBERS;
  const customId = `${tag}-First`;
  const saved = await findings.attempt(() =>
    contacts.add(listId, [
      { customId, fields: rowOf(mexican) },
      { customId: `${tag}-Second`, fields: rowOf(second) },
    ]),
  );
  const first = saved?.find((row) => row.customId === customId);
  if (first) {
    await findings.settle('respellNumbers', async () => first.phoneNumber !== mexican);
    await findings.settle('reorderRows', async () => first !== saved?.[0]);
    await findings.settle('caseSensitiveIds', () =>
      contacts
        .get(listId, customId.toUpperCase(), columns)
        .then(() => false, onCode([NO_SUCH.contact], true)),
    );
    await findings.settle('rowNumbers', async () => {
      const listItems = [...others, 'not a number'].map((number) => ({ rowData: rowOf(number) }));
      // `contacts.add` would correct the service's row numbers, which are what is asked for here.
      const body = (): unknown => ({ listId, listItems });
      try {
        await api.call({ method: 'POST', path: 'listitem', body, reply: wireObject({}) });
        return undefined;
      } catch (error) {
        if (!(error instanceof SentlyPlusError) || error.code !== BAD_VALUES) throw error;
        return COUNTING[error.rowErrors[0]?.row ?? 0];
      }
    });
  }
  for (const contact of (await findings.attempt(() =>
    collect(contacts.iterate(listId, { columns })),
  )) ?? [])
    await findings.always('DELETE listitem/{id}', () => contacts.delete(contact.customId));
}

/** The two keys disagree here, so the campaign shows which one was read. */
export async function tryLinkKey(
  { client, findings }: Scratch,
  campaignId: number,
  settings: CampaignSettings,
): Promise<void> {
  await findings.settle('campaignLinkKey', async () => {
    const body = (): unknown => ({
      id: campaignId,
      ...campaignBody({ ...settings, unsubscribeLink: true }),
      isUnsubscribeEnabled: false,
    });
    await client.api.call({ method: 'PUT', path: 'campaign', body, reply: z.unknown() });
    const { unsubscribeLink } = await client.campaigns.get(campaignId);
    return unsubscribeLink ? 'suppressUnsubscribe' : 'isUnsubscribeEnabled';
  });
}

/** Takes the job of a direct send. */
export async function tryListings({ client, findings }: Scratch, job: Job): Promise<void> {
  await findings.settle('smsFormOnly', async () => client.sms.takesOnlyForms);
  await findings.settle('listTemporary', async () =>
    (await client.campaigns.getAll()).some(({ campaignId }) => campaignId === job.campaignId),
  );
  await findings.settle('hideDirectJobs', async () =>
    (await client.jobs.getAll()).every(({ jobId }) => jobId !== job.jobId),
  );
}
