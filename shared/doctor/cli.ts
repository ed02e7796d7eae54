#!/usr/bin/env node
import { parseArgs } from 'node:util';
import { createClient } from '../client';
import { toError } from '../errors';
import { normalizePhone } from '../input/phone';
import { diagnose, formatDiagnosis } from './doctor';

const USAGE = `Checks this connector's requests against a SentlyPlus account, on scratch data that it removes.

Set SENTLYPLUS_CONSUMER_KEY and SENTLYPLUS_CONSUMER_SECRET, and SENTLYPLUS_BASE_URL for the sandbox.

  --send-to NUMBER   Send one text to this number (with +), wait up to a minute for its
                     delivery, and schedule and cancel another
  --sender-writes    Create, rename and delete a scratch sender
  --revoke-token     Revoke the account's token at the end`;

async function main(): Promise<number> {
  const { values } = parseArgs({
    options: {
      'send-to': { type: 'string' },
      'sender-writes': { type: 'boolean' },
      'revoke-token': { type: 'boolean' },
      help: { type: 'boolean', short: 'h' },
    },
  });
  const { SENTLYPLUS_CONSUMER_KEY: consumerKey, SENTLYPLUS_CONSUMER_SECRET: consumerSecret } =
    process.env;
  if (values.help || !consumerKey || !consumerSecret) {
    console.log(USAGE);
    return values.help ? 0 : 2;
  }
  const to = values['send-to'];
  const sendTo = to === undefined ? undefined : normalizePhone(to, { field: '--send-to' });
  const cancel = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => cancel.abort());

  const client = createClient({
    consumerKey,
    consumerSecret,
    baseUrl: process.env.SENTLYPLUS_BASE_URL,
  });
  const diagnosis = await diagnose(client, {
    sendTo,
    senderWrites: values['sender-writes'],
    revokeToken: values['revoke-token'],
    signal: cancel.signal,
  });
  console.log(formatDiagnosis(diagnosis));
  return diagnosis.passed ? 0 : 1;
}

main().then(
  (code) => (process.exitCode = code),
  (error: unknown) => {
    console.error(`${toError(error).message}\n\n${USAGE}`);
    process.exitCode = 2;
  },
);
