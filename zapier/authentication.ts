import { checkRedis, toError } from 'sentlyplus-core/hosted';
import type { Authentication, Bundle, ZObject } from 'zapier-platform-core';
import { connect } from './common/connect';
import { toZapierError } from './common/errors';
import { signIn, zapierRuntime, zapierTransport } from './common/transport';

const SENDERS_IN_LABEL = 2;

async function fetchToken(z: ZObject, bundle: Bundle): Promise<{ access_token: string }> {
  try {
    return { access_token: await signIn(bundle, zapierTransport(z), zapierRuntime()).getToken() };
  } catch (error) {
    throw toZapierError(z, error);
  }
}

/** The API has no account name, and the key is a secret, so senders tell connections apart. */
async function test(z: ZObject, bundle: Bundle): Promise<{ senders: string }> {
  try {
    const { client, lookups } = connect(z, bundle);
    const senders = await lookups.senders();
    if (client.redis) await checkRedis(client.redis);
    const names = senders.slice(0, SENDERS_IN_LABEL).map(({ name }) => name);
    return { senders: names.join(', ') || 'No senders yet' };
  } catch (error) {
    throw new z.errors.Error(toError(error).message, 'AuthenticationError', 400);
  }
}

const helpText = 'From the API settings of your account at [SentlyPlus](https://plus.sent.ly).';

export const authentication: Authentication = {
  type: 'session',
  fields: [
    { key: 'consumer_key', label: 'Consumer Key', type: 'password', required: true, helpText },
    {
      key: 'consumer_secret',
      label: 'Consumer Secret',
      type: 'password',
      required: true,
      helpText,
    },
    {
      key: 'redis_url',
      label: 'Redis URL',
      type: 'string',
      required: false,
      helpText:
        'Optional. Redis makes large sends with a Send Once Key faster, and allows a Daily Limit. Give the REST address of an [Upstash](https://upstash.com) database, or the HTTPS address of a Webdis.',
    },
    {
      key: 'redis_token',
      label: 'Redis Token',
      type: 'password',
      required: false,
      helpText:
        'The REST token from [Upstash](https://upstash.com), or `user:password` for Webdis.',
    },
    {
      key: 'redis_protocol',
      label: 'Redis Protocol',
      required: false,
      choices: { upstash: 'Upstash', webdis: 'Webdis' },
      helpText: '[Upstash](https://upstash.com) by default.',
    },
  ],
  sessionConfig: { perform: fetchToken },
  test,
  connectionLabel: '{{bundle.inputData.senders}}',
};
