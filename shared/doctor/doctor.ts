import type { Client } from '../client';
import { checkDoNotText, checkMarks, checkWaitingJob } from './do-not-text-checks';
import {
  type Assumptions,
  type Finding,
  Findings,
  formatAssumptions,
  formatReadings,
  type Readings,
} from './findings';
import { checkColumns, checkContact, checkList } from './list-checks';
import { tryReads, tryWrites } from './reading-checks';
import { NOBODY, Scratch } from './scratch';
import { checkCampaign, checkSchedule, checkSenderWrites, checkSms } from './sending-checks';

export interface DoctorOptions {
  /** In E.164. Without it, nothing is sent or scheduled. */
  sendTo?: string;
  senderWrites?: boolean;
  revokeToken?: boolean;
  /** Stops the checks; the cleaning up still runs. */
  signal?: AbortSignal;
}

export interface Diagnosis {
  findings: Finding[];
  readings: Readings;
  doNotText: Assumptions;
  /** What was made and could not be removed. */
  leftovers: string[];
  passed: boolean;
}

async function runChecks(scratch: Scratch, { sendTo, senderWrites }: DoctorOptions): Promise<void> {
  const { client, findings } = scratch;
  const senders = await findings.check('GET identity', () => client.senders.getAll());
  const senderId = senders?.find(({ isApproved }) => isApproved)?.senderId;
  await findings.check('GET campaign', () => client.campaigns.getAll());
  await findings.check('GET campaignjob', () => client.jobs.getAll());
  if (senderWrites) await checkSenderWrites(scratch);

  await checkList(scratch);
  const { listId } = scratch;
  if (listId) for (const step of [checkColumns, tryReads, tryWrites]) await step(scratch, listId);
  const holdsOnlyOurs = listId && (await checkContact(scratch, listId, sendTo ?? NOBODY));
  if (!senderId) {
    return findings.skip(
      'The account has no approved sender.',
      'GET identity/{id}',
      'POST campaign',
      'POST sms',
    );
  }
  await findings.check('GET identity/{id}', () => client.senders.get(senderId));
  const campaignId = listId ? await checkCampaign(scratch, listId, senderId) : undefined;
  if (!sendTo) return;
  const jobId = holdsOnlyOurs && campaignId && (await checkSchedule(scratch, campaignId));
  if (jobId) await checkWaitingJob(scratch, jobId);
  await checkSms(scratch, senderId, sendTo);
}

/** Tries the API's endpoints on scratch data, reads each write back, and removes what it made. */
export async function diagnose(client: Client, options: DoctorOptions = {}): Promise<Diagnosis> {
  const findings = new Findings(options.signal);
  const scratch = new Scratch(client, findings);
  if (!options.sendTo) {
    findings.skip(
      'Needs --send-to.',
      'POST sms',
      'POST campaignjob',
      'GET campaignjob/{id}',
      'DELETE campaignjob/{id}',
      'GET failedmessages/{id}',
    );
  }
  if (!options.senderWrites) {
    findings.skip(
      'Needs --sender-writes.',
      'POST identity',
      'PUT identity',
      'DELETE identity/{id}',
    );
  }
  if (!options.revokeToken) findings.skip('Needs --revoke-token.', 'POST invalidate_token');

  let leftovers: string[] = [];
  if (await findings.check('POST token', () => client.auth.getToken())) {
    await runChecks(scratch, options).finally(async () => (leftovers = await scratch.remove()));
    const lookAlike = new Scratch(client, findings);
    await checkDoNotText(lookAlike);
    await checkMarks(lookAlike);
    leftovers.push(...(await lookAlike.remove()));
    if (options.revokeToken)
      await findings.check('POST invalidate_token', () => client.revokeToken());
  }
  const all = findings.all();
  const isClean = leftovers.length === 0 && !findings.interrupted;
  return {
    findings: all,
    readings: findings.readings,
    doNotText: findings.assumptions,
    leftovers,
    passed:
      isClean &&
      Object.values(findings.assumptions).every(Boolean) &&
      !all.some(({ verdict }) => verdict === 'mismatch'),
  };
}

export function formatDiagnosis(diagnosis: Diagnosis): string {
  const { findings, readings, doNotText, leftovers, passed } = diagnosis;
  const count = (wanted: Finding['verdict']): string =>
    `${findings.filter(({ verdict }) => verdict === wanted).length} ${wanted}`;
  return [
    ...findings.map(({ endpoint, verdict, key, note }) =>
      `${endpoint.padEnd(29)}${verdict.padEnd(11)}${key ? `key "${key}"` : (note ?? '')}`.trimEnd(),
    ),
    '',
    ...formatAssumptions(doNotText),
    '',
    ...formatReadings(readings),
    '',
    `${passed ? 'Passed' : 'Failed'}: ${count('confirmed')}, ${count('mismatch')}, ${count('not tried')}.`,
    'The API never shows a callback URL, so the key "callbackUrl" is not checked.',
    leftovers.length > 0
      ? `Could not remove ${leftovers.join(' and ')}. Delete that on the SentlyPlus website.`
      : 'No scratch data is left.',
  ].join('\n');
}
