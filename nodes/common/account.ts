import type { ICredentialDataDecryptedObject, IHttpRequestHelper } from 'n8n-workflow';
import {
  apiRoot,
  createAuth,
  createRedis,
  fingerprint,
  redisSettingsOf,
  type Resources,
  type SentlyPlusAuth,
} from '../../shared/hosted';
import { n8nRuntime, toTransport } from './transport';

export const CREDENTIAL = 'sentlyPlusApi';

export const baseUrlOf = ({ baseUrl }: ICredentialDataDecryptedObject): string =>
  String(baseUrl ?? '');

/** Changes when the credential is edited to sign in elsewhere, or with another secret. */
export const accountOf = (credentials: ICredentialDataDecryptedObject): string =>
  fingerprint(
    [apiRoot(baseUrlOf(credentials)), credentials.consumerKey, credentials.consumerSecret].join(
      ' ',
    ),
  );

/** n8n keeps the token when a credential is edited, and it would still reach the old account. */
export function storedToken(credentials: ICredentialDataDecryptedObject): string | undefined {
  const { accessToken, issuedFor } = credentials;
  return accessToken && issuedFor === accountOf(credentials) ? String(accessToken) : undefined;
}

/** Through the plain helper, so that the service's token never goes there. */
export function redisOf(
  { helpers }: IHttpRequestHelper,
  { redisUrl, redisToken, redisProtocol }: ICredentialDataDecryptedObject,
): Resources['redis'] {
  const settings = redisSettingsOf(redisUrl, redisToken, redisProtocol);
  const transport = toTransport((options) => helpers.httpRequest(options));
  return settings && createRedis(settings, transport, n8nRuntime());
}

/** For the two calls that take the key and secret in place of a token. */
export function signIn(
  { helpers }: IHttpRequestHelper,
  credentials: ICredentialDataDecryptedObject,
): SentlyPlusAuth {
  return createAuth({
    consumerKey: credentials.consumerKey,
    consumerSecret: credentials.consumerSecret,
    baseUrl: baseUrlOf(credentials),
    transport: toTransport((options) => helpers.httpRequest(options)),
    runtime: n8nRuntime(),
  });
}
